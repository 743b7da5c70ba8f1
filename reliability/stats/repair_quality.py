"""How long the parts that each depot fits last against the fleet's, and whether that is luck."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from reliability.stats import NoFit
from reliability.stats.arrays import Floats
from reliability.stats.life_model import LifeModel, numbered, shared_luck
from reliability.stats.multiplicity import FALSE_FINDING_RATE
from reliability.stats.regression import Indices
from reliability.stats.text import gettext_noop

ONE_DEPOT = gettext_noop("Only one depot has fitted this part, so there is nothing to compare.")
TOO_FEW = gettext_noop("Too few of the parts fitted at depots have failed. At least five must.")
LEAST_LATER_FAILURES = 5
# Student priors on ln(life), as (scale, degrees of freedom). Their long tails shrink a depot
# with few repairs toward the fleet, yet leave a well-attested difference nearly whole.
WORKMANSHIP_PRIOR = (0.2, 4.0)
SURROUNDINGS_PRIOR = (0.04, 1.5)
GRID = np.linspace(-1, 1, 301)

# poor: later lives short, beyond what first lives explain. harsh: first lives are short as well.
# unconfirmed: later lives short, and first lives too few to say why.
Verdict = Literal["usual", "good", "poor", "harsh", "unconfirmed"]


@dataclass(frozen=True)
class Effects:
    """Each depot's ln(life ratio) with its variance, which is infinite where nothing is known."""

    value: Floats
    variance: Floats

    def against(self, others: NDArray[np.bool_]) -> Floats:
        """Each depot's z against the mean of the `others`, itself left out."""
        weight = others / self.variance
        rest = weight.sum() - weight
        known = (rest > 1e-12) & np.isfinite(self.variance)
        rest = np.where(known, rest, 1.0)
        mean = (weight @ self.value - weight * self.value) / rest
        return np.where(known, (self.value - mean) / np.sqrt(self.variance + 1 / rest), 0.0)


@dataclass(frozen=True)
class Evidence:
    """What first and later lives say of each depot; `gap` is the later effect less the first."""

    depots: Indices
    repairs: Floats
    failures: Floats
    later: Effects
    first: Effects
    gap: Effects


@dataclass(frozen=True)
class DepotQuality:
    """A depot's later lives over the fleet's, under like conditions. Under 1 is worse."""

    depot: int
    value: float
    lower: float
    upper: float
    repairs: int
    failures: int
    verdict: Verdict = "usual"


@dataclass(frozen=True)
class Judgement:
    """`reasons` says why a component is not among `components`."""

    overall: list[DepotQuality]
    components: dict[int, list[DepotQuality]]
    reasons: dict[int, str]


def weigh_depots(model: LifeModel) -> Evidence:
    """Observed against expected failures by depot. Raises NoFit with nothing to compare."""
    sample = model.sample
    later = ~sample.first
    failures = (sample.lives.failed * sample.lives.count).astype(float)
    if failures[later].sum() < LEAST_LATER_FAILURES:
        raise NoFit(TOO_FEW)
    if not np.ptp(sample.depot[later]):
        raise NoFit(ONE_DEPOT)
    depots, index = numbered(sample.depot)

    def total(values: Floats) -> Floats:
        return np.bincount(index, values, len(depots)).astype(float)

    def effects(stage: NDArray[np.bool_]) -> Effects:
        observed, expected = total(failures * stage), total(model.expected * stage)
        shape = model.shape[stage][0] if stage.any() else 1.0
        o, e = observed + 0.5, expected + 0.5
        # With this variance the z of ln(o/e) is close to the signed root of the Poisson
        # deviance, which keeps to the normal law in the tails even for a few failures.
        variance = model.dispersion / (o ** (2 / 3) * e ** (1 / 3) * shape**2)
        return Effects(np.log(e / o) / shape, np.where(observed + expected > 0.1, variance, np.inf))

    fitted, original = effects(later), effects(sample.first)
    gap = Effects(fitted.value - original.value, fitted.variance + original.variance)
    if model.terms:
        # The allowance for conditions is itself an estimate: add its variance.
        weight = model.expected * later
        sums = np.column_stack([total(weight * column) for column in model.indicators().T])
        unusual = sums / np.maximum(total(weight), 1e-300)[:, None] - sums.sum(0) / weight.sum()
        allowance = np.einsum("di,ij,dj->d", unusual, model.covariance, unusual)
        fitted = Effects(fitted.value, fitted.variance + allowance)
    repairs = total((later & (sample.lives.entry == 0)) * sample.lives.count)
    return Evidence(depots, repairs, total(failures * later), fitted, original, gap)


def depot_ratios(evidence: Evidence) -> list[DepotQuality]:
    """Shrunk ratios with 95% bounds, for each depot that has fitted the part."""
    later, first = _against_fleet(evidence.later), _against_fleet(evidence.first)
    shown = (evidence.repairs > 0) | (evidence.failures > 0)
    value, variance = later.value[shown], later.variance[shown]
    # First lives reveal conditions that nobody recorded.
    seen = np.isfinite(first.variance[shown])
    grid, mass = _posterior(
        first.value[shown][seen], first.variance[shown][seen], SURROUNDINGS_PRIOR
    )
    surroundings = np.sum(mass * grid, axis=1)
    value[seen] -= surroundings
    variance[seen] += np.sum(mass * grid**2, axis=1) - surroundings**2
    grid, mass = _posterior(value, variance, WORKMANSHIP_PRIOR)
    below = np.cumsum(mass, axis=1) - mass / 2
    ratios = []
    for i, points, shares in zip(np.flatnonzero(shown), grid, below, strict=True):
        middle, lower, upper = np.exp(np.interp([0.5, 0.025, 0.975], shares, points)).tolist()
        counts = int(evidence.repairs[i]), int(evidence.failures[i])
        ratios.append(DepotQuality(int(evidence.depots[i]), middle, lower, upper, *counts))
    return ratios


def judge_depots(models: Mapping[int, LifeModel], rate: float = FALSE_FINDING_RATE) -> Judgement:
    """Name the depots that stand out, on one component or on all together.

    Where all depots work alike, the chance of blaming any is at most `rate`: half of it is spent
    on the components one by one, and half on their mean.
    """
    evidence, reasons = {}, {}
    for key, model in models.items():
        try:
            evidence[key] = weigh_depots(model)
        except NoFit as error:
            reasons[key] = error.reason
    if not evidence:
        return Judgement([], {}, reasons)
    pooled = _pool(list(evidence.values()), shared_luck([models[key] for key in evidence]))
    if len(evidence) == 1:
        [only] = _verdicts([pooled], rate)
        return Judgement(only, dict.fromkeys(evidence, only), reasons)
    [overall] = _verdicts([pooled], rate / 2)
    # Saying on which parts a depot already named falls short accuses nobody new.
    named = {row.depot for row in overall if row.verdict == "poor"}
    components = {
        key: [replace(r, verdict="poor") if r.depot in named and r.upper < 1 else r for r in rows]
        for key, rows in zip(evidence, _verdicts(list(evidence.values()), rate / 2), strict=True)
    }
    return Judgement(overall, components, reasons)


def _verdicts(family: list[Evidence], rate: float) -> list[list[DepotQuality]]:
    tests = sum(np.isfinite(evidence.later.variance).sum() for evidence in family)
    signs = [_outliers(evidence.later, -ndtri(rate / max(tests, 1))) for evidence in family]
    # A second hurdle, for those few alone: first lives must not tell the same story.
    hurdle = -ndtri(rate / max(sum(np.count_nonzero(sign) for sign in signs), 1))
    judged = []
    for evidence, sign in zip(family, signs, strict=True):
        gap, first = evidence.gap.against(sign == 0), evidence.first.against(sign == 0)
        rows = []
        for ratio in depot_ratios(evidence):
            i = np.searchsorted(evidence.depots, ratio.depot)
            verdict: Verdict = "usual"
            if sign[i] > 0 and gap[i] > hurdle and ratio.lower > 1:
                verdict = "good"
            elif sign[i] < 0 and gap[i] < -hurdle and ratio.upper < 1:
                verdict = "poor"
            elif sign[i] < 0:
                verdict = "harsh" if first[i] < ndtri(0.025) else "unconfirmed"
            rows.append(replace(ratio, verdict=verdict))
        judged.append(rows)
    return judged


def _outliers(effects: Effects, threshold: float) -> Indices:
    """−1 or +1 for each depot that stands out.

    The most extreme is set aside before the next is tried, so that one excellent depot does not
    make all the others look poor. Of the last two, it is the worse that stands out.
    """
    sign = np.zeros(len(effects.value), dtype=np.intp)
    while True:
        remaining = (sign == 0) & np.isfinite(effects.variance)
        z = effects.against(remaining) * remaining
        extreme = np.argmax(np.abs(z)) if remaining.sum() > 2 else np.argmin(z)
        if abs(z[extreme]) <= threshold:
            return sign
        sign[extreme] = np.sign(z[extreme])


def _pool(family: list[Evidence], inflation: float) -> Evidence:
    """The precision-weighted mean over components."""
    depots = np.unique(np.concatenate([evidence.depots for evidence in family]))
    index = np.concatenate([np.searchsorted(depots, evidence.depots) for evidence in family])

    def total(parts: list[Floats]) -> Floats:
        return np.bincount(index, np.concatenate(parts)).astype(float)

    def mean(parts: list[Effects]) -> Effects:
        precision = total([1 / part.variance for part in parts])
        variance = np.divide(1, precision, where=precision > 0, out=np.full(len(depots), np.inf))
        weighted = total([part.value / part.variance for part in parts])
        return Effects(weighted / np.where(precision > 0, precision, 1), variance * inflation)

    return Evidence(
        depots,
        total([evidence.repairs for evidence in family]),
        total([evidence.failures for evidence in family]),
        mean([evidence.later for evidence in family]),
        mean([evidence.first for evidence in family]),
        mean([evidence.gap for evidence in family]),
    )


def _against_fleet(effects: Effects) -> Effects:
    """A depot is part of the fleet that it is measured by, which takes some variance off."""
    precision = np.sum(1 / effects.variance)
    if not precision:
        return effects
    return Effects(effects.value, np.maximum(effects.variance - 1 / precision, 1e-10))


def _posterior(
    value: Floats, variance: Floats, prior: tuple[float, float]
) -> tuple[Floats, Floats]:
    """For each depot, a row of values of ln(ratio) and a row of their probabilities."""
    scale, degrees = prior
    away = np.outer(np.minimum(6 * np.sqrt(variance), 3.0), GRID)
    grid = value[:, None] + away
    log_mass = -(away**2) / (2 * variance[:, None])
    log_mass -= (degrees + 1) / 2 * np.log1p((grid / scale) ** 2 / degrees)
    mass = np.exp(log_mass)
    return grid, mass / mass.sum(axis=1, keepdims=True)
