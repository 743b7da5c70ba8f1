"""How a vehicle's running cost grows with its age, and how much each vehicle differs.

A vehicle's cost in year t of its age is exposure · factor · M(t). ln M is smooth in t, and the
factors scatter about 1. Both come from the quasi-Poisson equations of that model.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from reliability.stats.arrays import Floats

# How much the yearly rise of ln M may change from one year to the next, beyond its smooth shape.
BEND = 0.04
# The prior spread of the smooth shape's two terms, which only keeps a short record solvable.
SHAPE = 2.0
# Vehicles are compared with themselves alone once that changes the rise by so many standard errors.
SELECTED = 2.5
WITHIN_PRIOR_YEARS = 0.02
YOUNG_SHARE = 0.3
MOST_STEPS = 40


@dataclass(frozen=True)
class RunningCosts:
    """`costs` and `exposure` have a row for each vehicle and a column for each year of age.

    `prior` is the expected cost at which a vehicle's own record counts for half. `noise` is the
    variance of a cost over its mean. `influence` is each vehicle's pull on the coefficients.
    `level` is the factor to expect of a vehicle, given that it was kept until its records begin.
    """

    costs: Floats
    exposure: Floats
    coefficients: Floats
    prior: float | Floats
    noise: float
    influence: Floats
    level: float | Floats = 1.0

    @property
    def yearly(self) -> Floats:
        """M(1), M(2), … of a usual vehicle."""
        return np.exp(_terms(self.costs.shape[1]) @ self.coefficients)

    @property
    def factors(self) -> Floats:
        """Each vehicle's costs over the usual, shrunk toward its level."""
        expected = self.exposure @ self.yearly
        return (self.costs.sum(1) + self.prior) / (expected + self.prior / self.level)

    def resampled(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """M from one resample of the vehicles, to first order, and factors that may be true."""
        weights = rng.multinomial(size := len(self.influence), np.full(size, 1 / size))
        other = replace(self, coefficients=self.coefficients + (weights - 1) @ self.influence)
        shape = np.maximum(self.costs.sum(1) + self.prior, 1e-9) / self.noise
        return other.yearly, other.factors * rng.gamma(shape, 1 / shape)


def fit_running_costs(
    costs: Floats, exposure: Floats, sold: NDArray[np.bool_] | None = None
) -> RunningCosts:
    """Old vehicles are often the good ones that were kept, which hides the rise of costs.

    Those that were `sold` within the records show by how much. The records may lack them, so the
    rise is also estimated within vehicles alone. That is less exact, and is used where it
    disagrees with the estimate that compares vehicles of different ages too.
    """
    mean = float(costs.sum() / exposure.sum())
    start = np.zeros(_terms(costs.shape[1]).shape[1])
    start[0] = np.log(mean)
    fit = _solve(RunningCosts(costs, exposure, start, mean, mean, np.zeros(0)))
    for _ in range(2):
        fit = _solve(_with_spread(fit, mean))
    if sold is not None and sold.any():
        for _ in range(2):
            fit = _allow_for_sales(_with_spread(fit, mean), sold)
    # The level is then that of the vehicles first seen when young, which nobody had yet picked.
    entry, seen = (exposure > 0).argmax(1), exposure.any(1)
    young = seen & (entry <= np.quantile(entry[seen], YOUNG_SHARE))
    prior = WITHIN_PRIOR_YEARS * mean * np.where(young, 1, 1e-4)
    within = _solve(replace(fit, prior=prior))
    terms, weight = _terms(costs.shape[1]), exposure.sum(0)
    years = np.arange(len(weight))
    rise = (weight * (years - np.average(years, weights=weight))) @ terms
    gap = (within.coefficients - fit.coefficients) @ rise
    if abs(gap) > SELECTED * np.linalg.norm((within.influence - fit.influence) @ rise):
        return _with_spread(within, mean)
    return fit


def _allow_for_sales(fit: RunningCosts, sold: NDArray[np.bool_]) -> RunningCosts:
    """Each age's sales multiply the level by the costs so far of those kept over those of all."""
    seen = fit.exposure > 0
    kept = seen[:, :-1] & seen[:, 1:]
    spent, usual = (each.cumsum(1)[:, :-1] for each in (fit.costs, fit.exposure * fit.yearly))
    faced = kept | (seen[:, :-1] & sold[:, None] & (kept * spent).any(0))

    def log_factor(group: NDArray[np.bool_]) -> tuple[Floats, Floats]:
        """By age, with each vehicle's pull on it."""
        over, under = ((group * each).sum(0) + 1e-9 for each in (spent, usual))
        return np.log(over / under), group * (spent / over - usual / under)

    steps, pulls = map(np.subtract, log_factor(kept), log_factor(faced))
    passed = np.arange(len(steps)) < seen.argmax(1)[:, None]
    return _solve(replace(fit, level=np.exp(passed @ steps)), pulls, passed)


def _terms(years: int) -> Floats:
    """A level, ln t, t, and a bend at each year."""
    t = np.arange(1.0, years + 1)
    bends = np.maximum(t[:, None] - t[1:-1], 0)
    return np.column_stack([np.ones(years), np.log(t), t, bends])


def _solve(
    fit: RunningCosts, on_steps: Floats | None = None, passed: NDArray[np.bool_] | None = None
) -> RunningCosts:
    """`on_steps` is each vehicle's pull on the level's steps, and `passed` the steps in its own."""
    terms = _terms(fit.costs.shape[1])
    penalty = fit.noise * np.r_[0, SHAPE**-2, SHAPE**-2, np.full(terms.shape[1] - 3, BEND**-2)]
    for _ in range(MOST_STEPS):
        usual, factors = fit.exposure * fit.yearly, np.maximum(fit.factors, 1e-9)
        scores, pulls = (fit.costs - factors[:, None] * usual) @ terms, usual @ terms
        shared = factors / (usual.sum(1) + fit.prior / fit.level)
        information = (terms.T * (factors @ usual)) @ terms - (pulls.T * shared) @ pulls
        inverse = np.linalg.pinv(information + np.diag(penalty), hermitian=True, rcond=1e-13)
        step = inverse @ (scores.sum(0) - penalty * fit.coefficients)
        largest = float(np.abs(terms @ step).max())
        coefficients = fit.coefficients + step / max(largest, 1.0)
        if on_steps is not None and passed is not None:
            scores -= on_steps @ ((passed.T * shared * fit.prior / fit.level) @ pulls)
        fit = replace(fit, coefficients=coefficients, influence=scores @ inverse)
        if largest < 1e-5:
            break
    return fit


def _with_spread(fit: RunningCosts, mean: float) -> RunningCosts:
    """By moments: the noise from within vehicles, and the factors' variance from between them."""
    usual = fit.exposure * fit.yearly
    expected, spent = usual.sum(1) * fit.level, fit.costs.sum(1)
    share = usual / np.maximum(usual.sum(1), 1e-300)[:, None]
    own = share * spent[:, None]
    freedom = float((own * (1 - share)).sum())
    if freedom > 1e-3 * spent.sum():
        noise = float(((fit.costs - own) ** 2).sum()) / freedom
    else:
        noise = float(((spent - expected) ** 2).sum() / expected.sum())
    noise = max(noise, 1e-6 * mean)
    variance = (((spent - expected) ** 2).sum() - noise * expected.sum()) / (expected**2).sum()
    return replace(fit, noise=noise, prior=noise / max(float(variance), 1e-4))
