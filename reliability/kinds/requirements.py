"""Norms, and the blocks of a model's diagram."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of
from reliability.models.blocks import Block
from reliability.models.norms import Norm
from reliability.writes.blocks import BlockWriter
from reliability.writes.norms import NormWriter

register(
    Kind(
        "norms",
        _("Norms"),
        Norm,
        (
            Column.of(Norm, "model", required=True, example="T1"),
            Column.of(Norm, "component"),
            Column.of(Norm, "mtbf", example=25_000),
            Column.of(Norm, "availability", example=0.97),
            Column.of(Norm, "cost_per_1000"),
        ),
        NormWriter,
    )
)
register(
    Kind(
        "blocks",
        _("Block diagrams"),
        Block,
        (
            Column.of(Block, "model", required=True, example="T1"),
            Column.of(Block, "component", required=True, example="pump"),
            *columns_of(Block, "positions_needed", "parts_needed", "down_hours"),
            *columns_of(Block, "mean_life", "shape"),
        ),
        BlockWriter,
    )
)
