"""What each operating condition does to life, as a factor against a reference level."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from reliability.stats import NoFit
from reliability.stats.arrays import Floats, floats
from reliability.stats.life_model import LifeModel, condition_terms, indicator_columns, shared_luck
from reliability.stats.regression import Indices, clustered_dispersion, poisson_regression
from reliability.stats.text import gettext_noop

TOO_FEW = gettext_noop("Too few failures under this condition. At least three are needed.")
THIN_REFERENCE = gettext_noop("Too few failures under the reference condition to compare with.")
ENTANGLED = gettext_noop(
    "This condition always comes with another, so their effects cannot be told apart."
)
TOO_SHORT = gettext_noop("The records must span at least a year to show the effect of the weather.")
LEAST_FAILURES = 3
LEAST_MONTHS = 12
MONTHS_PER_KNOT = 24
LOOSE_SD = 5.0


@dataclass(frozen=True)
class Factor:
    """Usage per failure under a condition over that under the reference. Under 1 is harsher."""

    failures: int
    value: float | None = None
    lower: float | None = None
    upper: float | None = None
    p_value: float | None = None
    reason: str | None = None

    @classmethod
    def of(cls, failures: int, effect: float, variance: float, degrees: float) -> "Factor":
        error = np.sqrt(variance)
        reach = stdtrit(degrees, 0.975) * error
        value, lower, upper = np.exp([effect, effect - reach, effect + reach]).tolist()
        return cls(failures, value, lower, upper, float(2 * stdtr(degrees, -abs(effect) / error)))


@dataclass(frozen=True)
class Months:
    """A row for each depot and month with any usage. `month` is 12 · year + (0 for January)."""

    depot: Indices
    month: Indices
    exposure: Floats
    failures: Floats


def life_factors(model: LifeModel) -> dict[tuple[str, int], Factor]:
    """The accelerated-life factor of each level of each condition, for one component."""
    sample = model.sample
    failures = sample.lives.failed * sample.lives.count
    indicators = model.indicators()
    entangled = _entangled(np.column_stack([indicators, sample.first, ~sample.first]))
    return {
        (name, level): _factor(
            int(failures @ indicators[:, i]),
            failures[sample.conditions[name] == 0].sum(),
            entangled[i],
            (model.effects[i], model.covariance[i, i], model.degrees),
        )
        for i, (name, level) in enumerate(model.terms)
    }


def mean_life_factors(models: list[LifeModel]) -> dict[tuple[str, int], Factor]:
    """Each factor's precision-weighted mean over the components that have it."""
    by_term: dict[tuple[str, int], list[tuple[LifeModel, Factor]]] = {}
    for model in models:
        for term, factor in life_factors(model).items():
            by_term.setdefault(term, []).append((model, factor))
    means = {}
    for term, found in by_term.items():
        count = sum(factor.failures for _, factor in found)
        usable = [model for model, factor in found if factor.value is not None]
        if not usable:
            best = max((factor for _, factor in found), key=lambda factor: factor.failures)
            means[term] = Factor(count, reason=best.reason)
            continue
        places = [(model, model.terms.index(term)) for model in usable]
        weights = np.array([1 / model.covariance[i, i] for model, i in places])
        effect = weights @ [model.effects[i] for model, i in places] / weights.sum()
        variance = shared_luck(usable) / weights.sum()
        means[term] = Factor.of(count, effect, variance, max(model.degrees for model in usable))
    return means


def vehicle_factors(
    exposure: Floats, failures: Floats, conditions: Mapping[str, Indices]
) -> dict[tuple[str, int], Factor]:
    """Factors from each vehicle's failure rate, for records that give no lives."""
    seen = exposure > 0
    exposure, failures = exposure[seen], failures[seen]
    conditions = {name: levels[seen] for name, levels in conditions.items()}
    terms = condition_terms(conditions)
    design = np.hstack([indicator_columns(conditions, terms, seen.sum()), np.ones((seen.sum(), 1))])
    counts = [int(count) for count in failures @ design[:, :-1]]
    degrees = len(exposure) - design.shape[1]
    if degrees < 2 or not failures.any():
        return {term: Factor(n, reason=TOO_FEW) for term, n in zip(terms, counts, strict=True)}
    prior_sd = np.append(np.full(len(terms), LOOSE_SD), np.inf)
    fit = poisson_regression(failures, exposure, design, prior_sd=prior_sd)
    expected = exposure * np.exp(design @ fit.coefficients)
    dispersion = clustered_dispersion(failures, expected, design.shape[1])
    entangled = _entangled(design)
    return {
        (name, level): _factor(
            counts[i],
            failures[conditions[name] == 0].sum(),
            entangled[i],
            (-fit.coefficients[i], fit.covariance[i, i] * dispersion, degrees),
        )
        for i, (name, level) in enumerate(terms)
    }


def rate_factors(months: Months, level: Indices, reference: int) -> dict[int, Factor]:
    """Factors of a condition that changes from month to month, such as season or temperature.

    A Poisson regression gives each depot its own rate and follows the fleet's slow drift, so
    neither a cold depot's other troubles nor ageing is put down to the weather. Rows whose level
    is negative are unknown, and left out.
    """
    known = level >= 0
    level, month = level[known], months.month[known]
    failures, exposure = months.failures[known], months.exposure[known]
    others = [int(value) for value in np.unique(level) if value != reference]
    counts = [int(failures[level == value].sum()) for value in others]

    def withheld(reason: str) -> dict[int, Factor]:
        return {value: Factor(n, reason=reason) for value, n in zip(others, counts, strict=True)}

    calendar, period = np.unique(month, return_inverse=True)
    if not others or len(calendar) < LEAST_MONTHS:
        return withheld(TOO_SHORT)
    depot = months.depot[known]
    tested = level[:, None] == np.array(others)
    background = np.hstack([depot[:, None] == np.unique(depot)[1:], _drift(month)])
    design = np.hstack([tested, background, np.ones((len(level), 1))])
    try:
        prior_sd = np.append(np.full(design.shape[1] - 1, LOOSE_SD), np.inf)
        fit = poisson_regression(failures, exposure, design, prior_sd=prior_sd)
    except NoFit as error:
        return withheld(error.reason)
    degrees = len(calendar) - len(others) - _drift(calendar).shape[1] - 1
    if degrees < 2:
        return withheld(TOO_SHORT)
    expected = exposure * np.exp(design @ fit.coefficients)
    # A hard month strikes all depots together, so the scatter of monthly totals counts too.
    dispersion = max(
        1.0,
        _pearson(failures, expected, len(level) - design.shape[1]),
        _pearson(
            floats(np.bincount(period, failures)), floats(np.bincount(period, expected)), degrees
        ),
    )
    entangled = _entangled(design)
    return {
        value: _factor(
            counts[i],
            failures[level == reference].sum(),
            entangled[i],
            (-fit.coefficients[i], fit.covariance[i, i] * dispersion, degrees),
        )
        for i, value in enumerate(others)
    }


def reduced_usage(
    exposure: Floats, levels: Mapping[str, Indices], factors: Mapping[tuple[str, int], float]
) -> Floats:
    """The usage under reference conditions that wears a vehicle as much: exposure / Π factors."""
    reduced = exposure.astype(float)
    for (name, level), factor in factors.items():
        if name in levels:
            reduced[levels[name] == level] /= factor
    return reduced


def _factor(
    failures: int, reference_failures: float, entangled: bool, fit: tuple[float, float, int]
) -> Factor:
    """The factor from a fit's effect, variance and degrees of freedom, or why it is withheld."""
    if failures < LEAST_FAILURES:
        return Factor(failures, reason=TOO_FEW)
    if reference_failures < LEAST_FAILURES:
        return Factor(failures, reason=THIN_REFERENCE)
    return Factor(failures, reason=ENTANGLED) if entangled else Factor.of(failures, *fit)


def _entangled(design: Floats) -> list[bool]:
    """For each column, whether other columns can stand in for it."""
    values, axes = np.linalg.eigh(design.T @ design)
    return (np.sum(axes[:, values < 1e-10 * values.max()] ** 2, axis=1) > 1e-8).tolist()


def _drift(month: Indices) -> Floats:
    """A broken line through time, with knots too far apart to follow the seasons."""
    span = int(np.ptp(month))
    knots = np.linspace(month.min(), month.max(), max(span // MONTHS_PER_KNOT, 1) + 1)
    return np.column_stack([np.interp(month, knots, peak) for peak in np.eye(len(knots))[1:]])


def _pearson(observed: Floats, expected: Floats, degrees: int) -> float:
    """Pearson's dispersion. The floor keeps one failure in a near-empty month from ruling it."""
    return float(np.sum((observed - expected) ** 2 / np.maximum(expected, 0.5)) / max(degrees, 1))
