from reliability.models.blocks import Block
from reliability.models.conditions import Condition, ConditionFactor, MonthlyTemperature
from reliability.models.laws import LawChoice
from reliability.models.measures import Measure, MeasureKind
from reliability.models.norms import Norm
from reliability.models.results import Attempt, Result, Run
from reliability.models.sorting import KeywordRule, SortingStep
from reliability.models.studies import Enrolment, Plan, Study
from reliability.models.warnings import Acknowledgement, Mailing

__all__ = [
    "Acknowledgement",
    "Attempt",
    "Block",
    "Condition",
    "ConditionFactor",
    "Enrolment",
    "KeywordRule",
    "LawChoice",
    "Mailing",
    "Measure",
    "MeasureKind",
    "MonthlyTemperature",
    "Norm",
    "Plan",
    "Result",
    "Run",
    "SortingStep",
    "Study",
]
