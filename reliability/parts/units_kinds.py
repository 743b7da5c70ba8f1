"""The usages that people type, which follow a change of unit."""

from fleet.writes.typed_usage import TYPED, Typed
from reliability.models.blocks import Block
from reliability.models.norms import Norm
from reliability.models.studies import Enrolment, Study

TYPED += [
    Typed(Block, "mean_life"),
    Typed(Norm, "mtbf"),
    Typed(Norm, "cost_per_1000", power=-1),
    Typed(Study, "usage_per_failure"),
    Typed(Study, "usage_per_year"),
    Typed(Enrolment, "usage_limit", "study__model"),
]
