"""The settings of the maintenance plan, as tables that can be imported, posted and exported."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of
from maintenance.models.plan import Season
from maintenance.models.strategies import Policy, ServiceLevel, SupplierOffer
from maintenance.models.supply import Stock, Workshop
from maintenance.writes.strategies import OfferWriter, PolicyWriter, ServiceLevelWriter
from maintenance.writes.supply import SeasonWriter, StockWriter, WorkshopWriter


def _required(table: Any, **examples: Any) -> tuple[Column, ...]:
    return tuple(
        Column.of(table, name, required=True, example=example) for name, example in examples.items()
    )


register(
    Kind(
        "service-levels",
        _("Service levels"),
        ServiceLevel,
        (
            *_required(ServiceLevel, model="T1"),
            Column.of(ServiceLevel, "level", "code", required=True, example="A"),
            *_required(ServiceLevel, period=15000.0),
            *columns_of(ServiceLevel, "labour_hours", "overhaul"),
        ),
        ServiceLevelWriter,
    )
)
register(
    Kind(
        "strategies",
        _("Strategies"),
        Policy,
        (
            *_required(Policy, model="T1", component="PUMP"),
            Column.of(Policy, "strategy", example="scheduled"),
            Column.of(Policy, "interval", example=120000.0),
            *columns_of(Policy, "criticality", "rule", "required_reliability", "damage_cost"),
        ),
        PolicyWriter,
    )
)
register(
    Kind(
        "supplier-offers",
        _("Suppliers' offers"),
        SupplierOffer,
        (
            *_required(SupplierOffer, model="T1", component="PUMP", supplier="Northern Parts"),
            *columns_of(SupplierOffer, "preventive_cost", "repair_cost"),
            *columns_of(SupplierOffer, "mean_life", "life_deviation"),
        ),
        OfferWriter,
    )
)
register(
    Kind(
        "seasons",
        _("Seasons of remote work"),
        Season,
        (
            *_required(Season, depot="North", name="Winter road"),
            *_required(Season, starts_on="2025-01-10", ends_on="2025-04-10"),
            *columns_of(Season, "margin_days", "model"),
        ),
        SeasonWriter,
    )
)
register(
    Kind(
        "stock",
        _("Stock of spares"),
        Stock,
        (
            *_required(Stock, depot="North", component="PUMP"),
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
        _required(Workshop, depot="North", hours_per_month=640.0),
        WorkshopWriter,
    )
)
