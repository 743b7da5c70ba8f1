"""How much more often than its fellows a vehicle, or a depot, is going to fail."""

import numpy as np
from scipy.special import xlogy

from reliability.stats.arrays import Floats
from reliability.stats.forecast import TINY, discounted

PRIORS = (32.0, 16.0, 8.0, 4.0, 2.0, 1.0, 0.5, 0.25)
HALF_LIVES = (24.0, 12.0, 6.0, 3.0)
SCORED_MONTHS = 24
# Members are taken to be alike unless telling them apart gains this much log-likelihood.
EVIDENCE = 2.0


def at_common_rate(counts: Floats, exposure: Floats) -> Floats:
    """Each month's failures, shared among the rows by their exposure."""
    return np.asarray(exposure * counts.sum(axis=0) / np.maximum(exposure.sum(axis=0), TINY))


def proneness(counts: Floats, exposure: Floats) -> Floats:
    """[member, origin]: (a + S(failures)) / (a + S(expected)), from a row of months to each.

    The prior a and the half-life of S are those that best foretold who failed in past months.
    """
    expected = at_common_rate(counts, exposure)
    recent = slice(-SCORED_MONTHS, None)
    scored, usual = counts[:, recent], expected[:, recent]
    failed, totals = np.nonzero(scored), scored.sum(axis=0)
    best, found = EVIDENCE, np.ones((len(counts), counts.shape[1] + 1))
    for half_life in HALF_LIVES:
        own, common = discounted(counts, half_life), discounted(expected, half_life)
        own_then, common_then = own[:, :-1][:, recent], common[:, :-1][:, recent]
        for prior in PRIORS:
            ratio = (prior + own_then) / (prior + common_then)
            mean = (ratio * usual).sum(axis=0) / np.maximum(totals, TINY)
            gain = scored[failed] @ np.log(ratio[failed]) - xlogy(totals, mean + TINY).sum()
            if gain > best:
                best, found = gain, (prior + own) / (prior + common)
    return found
