"""Service levels, strategies and suppliers' offers."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of, required_columns
from maintenance.intervals.writes import OfferWriter, PolicyWriter, ServiceLevelWriter
from maintenance.models.strategies import Policy, ServiceLevel, SupplierOffer

register(
    Kind(
        "service-levels",
        _("Service levels"),
        ServiceLevel,
        (
            *required_columns(ServiceLevel, model="T1"),
            Column.of(ServiceLevel, "level", "code", required=True, example="A"),
            *required_columns(ServiceLevel, period=15000.0),
            *columns_of(ServiceLevel, "labour_hours", "overhaul", "period_hours", "period_months"),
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
            *required_columns(Policy, model="T1", component="PUMP"),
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
            *required_columns(
                SupplierOffer, model="T1", component="PUMP", supplier="Northern Parts"
            ),
            *columns_of(SupplierOffer, "preventive_cost", "repair_cost"),
            *columns_of(SupplierOffer, "mean_life", "life_deviation"),
        ),
        OfferWriter,
    )
)
