"""The law that a forecast follows for a part that is shown to wear out."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from maintenance.stats.lifetimes import AICC_APART, FAILURES_APART, Lifetimes
from reliability.stats import Exponential, Lives, NoFit, Weibull
from reliability.stats.fitting import Fitter
from reliability.stats.laws import LAWS

# Half of χ²(0.95; 1): the gain in log-likelihood at which the shape's bounds leave out 1.
SHOWN = 1.92


def wearing_lifetimes(
    lives: Lives, first: NDArray[np.bool_], pinned: str | None = None
) -> Lifetimes | None:
    """Weibull or the pinned law; None where the hazard is not shown to rise.

    No other law is tried: this is fitted again for each past quarter that is replayed.
    """
    fitter = Fitter(lives)
    try:
        fit = fitter.fit(Weibull)
    except NoFit:
        return None
    at_random = lives.failures * (np.log(lives.failures / lives.exposure) - 1)
    if fit.law.shape <= 1 or fit.loglik - at_random < SHOWN or pinned == Exponential.name:
        return None
    pooled = Lifetimes.fitted(fit)
    with suppress(NoFit):
        if pinned:
            return Lifetimes.fitted(fitter.fit(LAWS[pinned]))
        on_first = int((lives.failed & first).sum())
        if min(on_first, lives.failures - on_first) >= FAILURES_APART:
            one, rest = (Weibull.fit(lives.select(rows)) for rows in (first, ~first))
            if one.aicc + rest.aicc <= fit.aicc - AICC_APART:
                return replace(pooled, first=one.law, later=rest.law)
    return pooled
