from maintenance.models.condition import Method, WearRule
from maintenance.models.life_sets import LifeSet
from maintenance.models.plan import CalendarLink, PlannedWork, Season
from maintenance.models.sheets import Section, Sheet, SheetLine, WorkClass
from maintenance.models.strategies import (
    Criticality,
    Decision,
    Policy,
    Rule,
    ServiceLevel,
    Strategy,
    SupplierOffer,
)
from maintenance.models.supply import Stock, Workshop

__all__ = [
    "CalendarLink",
    "Criticality",
    "Decision",
    "LifeSet",
    "Method",
    "PlannedWork",
    "Policy",
    "Rule",
    "Season",
    "Section",
    "ServiceLevel",
    "Sheet",
    "SheetLine",
    "Stock",
    "Strategy",
    "SupplierOffer",
    "WearRule",
    "WorkClass",
    "Workshop",
]
