"""Each depot's stock, and its workshop's hours."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of, required_columns
from maintenance.models.supply import Stock, Workshop
from maintenance.spares.writes import StockWriter, WorkshopWriter

register(
    Kind(
        "stock",
        _("Stock of spares"),
        Stock,
        (
            *required_columns(Stock, depot="North", component="PUMP"),
            Column.of(Stock, "on_hand", example=4),
            *columns_of(Stock, "on_order", "lead_days"),
        ),
        StockWriter,
    )
)
register(
    Kind(
        "workshops",
        _("Workshops"),
        Workshop,
        required_columns(Workshop, depot="North", hours_per_month=640.0),
        WorkshopWriter,
    )
)
