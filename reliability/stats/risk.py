"""Which vehicles fail next: signs in each one's record, weighted as the fleet's own past shows.

A month's failures are shared in proportion to exposure·exp(Σ weight·sign). The weights are those
that best foretold who failed in past months, from the signs as they stood when each month began.
"""

from dataclasses import dataclass

import numpy as np

from reliability.stats.arrays import Floats
from reliability.stats.forecast import TINY, YEAR, discounted
from reliability.stats.shares import SCORED_MONTHS, at_common_rate, proneness

# The cause that each sign stands for. Until the past says otherwise, only the first counts.
CAUSES = ("often", "often", "season", "silence", "age", "age")
USUAL_WEIGHTS = np.array([1.0, 0, 0, 0, 0, 0])
# The precision of that belief, against Poisson counts.
RIDGE = 5.0
STEPS = 5
# Half-lives in months: of what is recent, of what a season has shown, and of being new.
RECENT, SEASON_MEMORY, NEW = 6.0, 24.0, 6.0
PRIOR_FAILURES = 2.0
SPREADS = np.array([0.001, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0, 1.5, 2.0])
# The log-likelihood that a spread must gain, for each unit of it.
SPREAD_PENALTY = 2.0


@dataclass(frozen=True)
class Risk:
    """`ratio[vehicle, coming month]` scales its exposure; `causes` are the first month's factors.

    `spread` is the c² of one vehicle's month: failures that come in runs hit fewer vehicles.
    """

    ratio: Floats
    causes: dict[str, Floats]
    spread: float


def vehicle_risk(counts: Floats, exposure: Floats, age: Floats) -> Risk:
    """From [vehicle, month] arrays, and each vehicle's months in service by their end."""
    months = counts.shape[1]
    scored = min(months, SCORED_MONTHS)
    signs = _signs(counts, exposure, age, np.arange(months - scored, months + YEAR))
    # A vehicle that its first failure brought into the records had not been foreseen.
    known = age > np.arange(scored, 0, -1)[:, None]
    failed, exposed = counts[:, -scored:].T * known, exposure[:, -scored:].T * known
    weights, expected = _fit(signs[:scored], failed, exposed)
    present = exposure[:, -1] + TINY
    effects = (signs[scored:] - (present @ signs[scored:] / present.sum())[:, None]) * weights
    causes = {c: np.exp(effects[0] @ (np.array(CAUSES) == c)) for c in dict.fromkeys(CAUSES)}
    return Risk(np.exp(effects.sum(axis=2)).T, causes, _spread(failed, expected))


def _signs(counts: Floats, exposure: Floats, age: Floats, wanted: np.ndarray) -> Floats:
    """[wanted month, vehicle, sign], as known when it began; for a coming month, as known now."""
    months = counts.shape[1]
    common, prone = at_common_rate(counts, exposure), proneness(counts, exposure)
    origin = np.minimum(wanted, months)

    def beyond_its_usual(memory: Floats) -> Floats:
        usual = common @ memory * prone[:, origin]
        return np.asarray(np.log((PRIOR_FAILURES + counts @ memory) / (PRIOR_FAILURES + usual)))

    ago = wanted - np.arange(months)[:, None]
    in_season = (ago >= YEAR - 1) & ((ago + 1) % YEAR <= 2)
    watched = discounted(exposure > 0, np.inf)
    last_failed = np.maximum.accumulate(watched * np.c_[np.ones(len(counts)), counts > 0], axis=1)
    then = np.maximum(age[:, None] + wanted - months, 0.0)
    signs = (
        np.log(prone[:, origin]),
        beyond_its_usual(discounted(np.eye(months), RECENT)[:, origin]),
        beyond_its_usual(in_season * 2.0 ** (-ago / SEASON_MEMORY)),
        np.minimum((watched - last_failed)[:, origin] / YEAR, 1.0),
        np.log1p(then / YEAR),
        2.0 ** (-then / NEW),
    )
    return np.ascontiguousarray(np.transpose(signs))


def _fit(signs: Floats, failed: Floats, exposed: Floats) -> tuple[Floats, Floats]:
    """Newton's steps on the multinomial likelihood: the weights, and the failures they imply."""
    weights, totals = USUAL_WEIGHTS.copy(), failed.sum(axis=1)
    flat = signs.reshape(-1, len(weights))
    for _step in range(STEPS):
        shares = exposed * np.exp(signs @ weights)
        shares /= np.maximum(shares.sum(axis=1, keepdims=True), TINY)
        expected, means = shares * totals[:, None], (shares[:, None] @ signs)[:, 0]
        # Counts that scatter more than Poisson's are that much weaker evidence.
        ridge = RIDGE * max(((failed - expected) ** 2).sum() / max(totals.sum(), 1.0), 1.0)
        slope = (failed - expected).ravel() @ flat - ridge * (weights - USUAL_WEIGHTS)
        curve = (flat.T * expected.ravel()) @ flat - (means.T * totals) @ means
        step = np.linalg.solve(curve + ridge * np.eye(len(weights)), slope)
        weights += step / max(np.abs(step).max(), 1.0)
    return weights, expected


def _spread(failed: Floats, expected: Floats) -> float:
    """The c² under which 1 − (1 + c²μ)^(−1/c²) best told the months with a failure."""
    mean, any_failure = expected[expected > 0], failed[expected > 0] > 0
    log_none = -np.log1p(SPREADS[:, None] * mean) / SPREADS[:, None]
    fits = log_none @ ~any_failure + np.log(-np.expm1(log_none[:, any_failure])).sum(axis=1)
    return float(SPREADS[np.argmax(fits - SPREAD_PENALTY * SPREADS)])
