"""V(t): the probability that a repair is finished within t hours."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats.arrays import floats
from reliability.stats.curves import Estimate, column, curve
from reliability.stats.fit import NoFit
from reliability.stats.laws import Lognormal
from reliability.stats.lives import Lives
from reliability.stats.rates import NO_RESTORATIONS
from reliability.stats.survival import kaplan_meier
from reliability.stats.text import gettext_noop

# A repair entered as 0 hours took some time all the same.
SHORTEST = 1 / 60
NO_LAW = gettext_noop("A lognormal law needs at least 3 finished repairs of different lengths.")


def restoration_curve(
    hours: ArrayLike, finished: ArrayLike | None = None, level: float = 0.95
) -> dict[str, Any]:
    """V(t), empirical and lognormal. An open repair is censored at the hours it has run so far.

    Repairs whose hours are NaN are left out.
    """
    times = floats(hours)
    known = np.isfinite(times)
    done = known if finished is None else np.asarray(finished, dtype=bool)
    repairs = Lives(np.maximum(times[known], SHORTEST), done[known])
    still_down = kaplan_meier(repairs)
    ages = column(still_down.curve(points=80), "age")
    lower, upper = still_down.bounds(ages, level)
    result: dict[str, Any] = {
        "finished": repairs.failures,
        "open": repairs.suspensions,
        "empirical": curve(ages, 1 - still_down(ages), 1 - upper, 1 - lower),
        "median": still_down.median,
        "lognormal": None,
        "reason": None,
    }
    try:
        fit = Lognormal.fit(repairs)
    except NoFit:
        return {**result, "reason": NO_LAW if repairs.failures else NO_RESTORATIONS}
    result["lognormal"] = {
        **fit.law.parameters,
        "mean": Estimate(fit.law.mean, *fit.bounds(level, wald=True)["mean"]).to_dict(),
        "within_90": float(fit.law.quantile(0.9)),
    }
    return result
