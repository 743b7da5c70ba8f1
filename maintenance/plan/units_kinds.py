"""The usages that people type, which follow a change of unit."""

from fleet.writes.typed_usage import TYPED, Typed
from maintenance.models.strategies import Decision, Policy, ServiceLevel, SupplierOffer

TYPED += [
    Typed(ServiceLevel, "period"),
    Typed(Policy, "interval", component="component"),
    Typed(Decision, "interval", "policy__model", "policy__component", past=True),
    Typed(SupplierOffer, "mean_life", component="component"),
    Typed(SupplierOffer, "life_deviation", component="component"),
]
