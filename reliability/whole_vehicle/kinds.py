"""The blocks of a model's diagram."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of
from reliability.models.blocks import Block
from reliability.whole_vehicle.writes import BlockWriter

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
