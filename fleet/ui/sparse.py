"""Tables leave out what they have nothing to show for."""

from typing import Any

from fleet.ui import formats
from fleet.ui.columns import Column, is_estimate


def filled(columns: list[Column], rows: list[Any]) -> list[Column]:
    """Without the columns in which no row has a figure."""
    return [
        column for column in columns if not rows or any(_is_known(column.get(row)) for row in rows)
    ]


def _is_known(cell: Any) -> bool:
    return (formats.part(cell, "value") if is_estimate(cell) else cell) is not None
