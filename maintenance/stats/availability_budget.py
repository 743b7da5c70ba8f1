"""Sharing a required availability among components in series. All times are in hours."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from reliability.stats.text import gettext_noop

REQUIRED_OUT_OF_RANGE = gettext_noop(
    "The required availability must lie between 0 and 1, both excluded: for 98 in 100 give 0.98."
)


@dataclass(frozen=True)
class Element:
    """A component in series: T₀, and T_r where it is known."""

    mtbf_hours: float
    restoration_hours: float | None

    def __post_init__(self) -> None:
        if not 0 < self.mtbf_hours < math.inf:
            raise ValueError("The MTBF must be a finite number of hours above zero.")
        if self.restoration_hours is not None and not 0 <= self.restoration_hours < math.inf:
            raise ValueError("The restoration time must be a finite number of hours, 0 or more.")


@dataclass(frozen=True)
class Allowance:
    """An element's part of the budget. What needs its actual time is None without that time."""

    allowed_hours: float
    over_budget: bool | None
    availability_gain: float | None
    sufficient_mtbf_hours: float | None


@dataclass(frozen=True)
class Budget:
    """The whole vehicle against a required availability, and each element in the order given.

    Where some restoration times are unknown, `availability` leaves them out and so is a ceiling:
    `complete` is false, and `met` is None unless even that ceiling falls short.
    """

    required: float
    availability: float | None
    complete: bool
    met: bool | None
    mtbf_hours: float
    restoration_hours: float | None
    allowed_hours: float
    allowances: tuple[Allowance, ...]


def check_required(required: float) -> float:
    if not 0 < required < 1:
        raise ValueError(REQUIRED_OUT_OF_RANGE)
    return required


def allowed_hours(mtbf_hours: float, required: float, elements: int = 1) -> float:
    """Equal influence: T_r,i ≤ (1 − K)·T₀,i / (K·n)."""
    return (1 - check_required(required)) * mtbf_hours / (required * elements)


def availability_budget(elements: Sequence[Element], required: float) -> Budget:
    check_required(required)
    if not elements:
        raise ValueError("A budget needs at least one element.")
    loads = [
        element.restoration_hours / element.mtbf_hours
        for element in elements
        if element.restoration_hours is not None
    ]
    load = math.fsum(loads)
    complete = len(loads) == len(elements)
    availability = 1 / (1 + load)
    enough = not _exceeds(required, availability)
    mtbf_hours = 1 / math.fsum(1 / element.mtbf_hours for element in elements)
    return Budget(
        required=required,
        availability=availability if loads else None,
        complete=complete,
        met=enough if complete or not enough else None,
        mtbf_hours=mtbf_hours,
        # Σ (λᵢ / λ)·T_r,i = T₀·Σ uᵢ
        restoration_hours=mtbf_hours * load if complete else None,
        allowed_hours=allowed_hours(mtbf_hours, required),
        allowances=tuple(_allowance(e, required, len(elements), load) for e in elements),
    )


def _allowance(element: Element, required: float, count: int, load: float) -> Allowance:
    allowed = allowed_hours(element.mtbf_hours, required, count)
    actual = element.restoration_hours
    if actual is None:
        return Allowance(allowed, None, None, None)
    over = _exceeds(actual, allowed)
    excess = (actual - allowed) / element.mtbf_hours if over else 0.0
    return Allowance(
        allowed_hours=allowed,
        over_budget=over,
        availability_gain=1 / (1 + load - excess) - 1 / (1 + load),
        sufficient_mtbf_hours=actual * required * count / (1 - required),
    )


def _exceeds(value: float, limit: float) -> bool:
    """A value exactly on its limit must not be put over it by rounding."""
    return value > limit and not math.isclose(value, limit, rel_tol=1e-12)
