from maintenance.models.condition import Method, WearRule
from maintenance.models.decisions import Advice, Response, WeeklyMail
from maintenance.models.economics import VehicleCost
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
    "Advice",
    "CalendarLink",
    "Criticality",
    "Decision",
    "LifeSet",
    "Method",
    "PlannedWork",
    "Policy",
    "Response",
    "Rule",
    "Season",
    "Section",
    "ServiceLevel",
    "Sheet",
    "SheetLine",
    "Stock",
    "Strategy",
    "SupplierOffer",
    "VehicleCost",
    "WearRule",
    "WeeklyMail",
    "WorkClass",
    "Workshop",
]
