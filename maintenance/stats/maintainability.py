"""Indicators of how much work a design takes to service and to repair."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reliability.stats.text import gettext_noop

NO_OPERATIONS = gettext_noop("The sheet lists no work of this kind yet.")
NO_LABOUR = gettext_noop("The work listed takes no labour, so it has no shares.")
NO_MAIN_PARAMETER = gettext_noop("Give the main parameter, such as payload or power.")
NO_FLUIDS = gettext_noop("The sheet lists no fuels, lubricants or fluids yet.")
NO_TOOLS = gettext_noop("The sheet lists no tools yet.")
NO_STANDARD_PARTS = gettext_noop("The sheet lists no standard parts yet.")

PER_USAGE = 1000


@dataclass(frozen=True)
class Work:
    """`count` like operations, each done once in `period`. Labour is that of one, in hours."""

    name: str
    period: float
    main: float
    additional: float = 0.0
    complexity: float = 1.0
    count: float = 1

    def __post_init__(self) -> None:
        if not 0 < self.period < math.inf:
            raise ValueError(f"The period of {self.name!r} must be above zero.")
        if not all(0 <= v < math.inf for v in (self.main, self.additional, self.count)):
            raise ValueError(f"The labour and count of {self.name!r} cannot be negative.")
        if not 0 < self.complexity < math.inf:
            raise ValueError(f"The complexity of {self.name!r} must be above zero.")

    @property
    def frequency(self) -> float:
        return self.count / self.period


@dataclass(frozen=True)
class Contributor:
    name: str
    share: float


@dataclass(frozen=True)
class Indicator:
    """A value, or the reason why there is none, with what weighs on it most, largest first."""

    value: float | None
    contributors: tuple[Contributor, ...] = ()
    reason: str | None = None


def withheld(reason: str) -> Indicator:
    return Indicator(None, reason=reason)


def ranked(amounts: Iterable[tuple[str, float]]) -> tuple[Contributor, ...]:
    """Shares of the total by name, largest first."""
    totals = _totals(amounts)
    whole = math.fsum(totals.values())
    order = sorted(totals.items(), key=lambda item: (-item[1], item[0]))
    return tuple(Contributor(name, amount / whole) for name, amount in order if amount > 0)


def service_labour(work: Sequence[Work], main_parameter: float | None) -> Indicator:
    """(1000 / N)·Σ β·T / l."""
    hours = [(w.name, w.complexity * (w.main + w.additional) * w.frequency) for w in work]
    return _specific(hours, main_parameter)


def repair_labour(work: Sequence[Work], main_parameter: float | None) -> Indicator:
    """(1000 / N)·Σ labour / usage. The hours are those really spent, so β does not enter."""
    return _specific(
        [(w.name, (w.main + w.additional) * w.frequency) for w in work], main_parameter
    )


def operation_count(work: Sequence[Work], main_parameter: float | None) -> Indicator:
    """(1000 / N)·Σ n / l."""
    return _specific([(w.name, w.frequency) for w in work], main_parameter)


def adaptability(work: Sequence[Work]) -> Indicator:
    """Σ β·T_main / Σ β·(T_main + T_additional) over a cycle; contributors are additional work.

    A cycle of length C holds an operation C / l times, and C cancels.
    """
    if not work:
        return withheld(NO_OPERATIONS)
    main = math.fsum(w.complexity * w.main * w.frequency for w in work)
    additional = [(w.name, w.complexity * w.additional * w.frequency) for w in work]
    whole = main + math.fsum(hours for _, hours in additional)
    return Indicator(main / whole, ranked(additional)) if whole else withheld(NO_LABOUR)


def fluid_grades(grades: Sequence[str]) -> Indicator:
    """The number of different grades; one prescribed in several places counts once."""
    if not grades:
        return withheld(NO_FLUIDS)
    places = ranked((grade, 1.0) for grade in grades)
    return Indicator(float(len(places)), places)


def tool_use(tools: Sequence[tuple[str, int]]) -> Indicator:
    """Tools / the points they serve. The tools that serve the fewest points weigh most."""
    points = _counts(tools)
    if not points:
        return withheld(NO_TOOLS)
    return Indicator(len(points) / sum(points.values()), _rarest(points))


def repeatability(parts: Sequence[tuple[str, int]]) -> Indicator:
    """1 − sizes / all standard parts. The sizes used least weigh most."""
    counts = _counts(parts)
    if not counts:
        return withheld(NO_STANDARD_PARTS)
    return Indicator(1 - len(counts) / sum(counts.values()), _rarest(counts))


@dataclass(frozen=True)
class Comparison:
    """`verdict` is "better", "worse" or "same"; there is no ratio against a base of zero."""

    ratio: float | None
    verdict: str


def against_base(new: float, base: float, *, higher_is_better: bool) -> Comparison:
    ratio = new / base if base else None
    # Half a percent is within the rounding of typed labour norms.
    if math.isclose(new, base, rel_tol=0.005):
        return Comparison(ratio, "same")
    return Comparison(ratio, "better" if (new > base) == higher_is_better else "worse")


def _specific(rates: Sequence[tuple[str, float]], main_parameter: float | None) -> Indicator:
    if not rates:
        return withheld(NO_OPERATIONS)
    if main_parameter is None:
        return withheld(NO_MAIN_PARAMETER)
    if not 0 < main_parameter < math.inf:
        raise ValueError("The main parameter must be above zero.")
    total = math.fsum(rate for _, rate in rates)
    return Indicator(PER_USAGE / main_parameter * total, ranked(rates))


def _totals(amounts: Iterable[tuple[str, float]]) -> dict[str, float]:
    """Sums by name, whatever its case and spacing, under the first spelling met."""
    spelling: dict[str, str] = {}
    totals: dict[str, float] = defaultdict(float)
    for name, amount in amounts:
        totals[spelling.setdefault("".join(name.casefold().split()), name)] += amount
    return totals


def _counts(items: Sequence[tuple[str, int]]) -> dict[str, float]:
    for name, count in items:
        if count < 1:
            raise ValueError(f"The count of {name!r} must be at least 1.")
    return _totals(items)


def _rarest(counts: dict[str, float]) -> tuple[Contributor, ...]:
    return ranked((name, 1 / count) for name, count in counts.items())
