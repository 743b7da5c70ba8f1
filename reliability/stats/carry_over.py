"""Keeps the fits of lives that have hardly changed.

One card moves its vehicle's meter, and so lengthens a running life of every component. Among
hundreds of lives that moves no fit by anything that could be shown. The Weibull fit takes a small
part of the time of all laws and bounds, so it is made anew to tell how far they would move.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats.analysis import AICC_MARGIN, RULED_OUT
from reliability.stats.fit import NoFit
from reliability.stats.lives import Lives
from reliability.stats.weibull import fit_weibull

# Weibull's and the chosen law's figures and bounds are within this share of fresh ones.
TOLERANCE = 1e-4
# How far log-likelihoods may be from fresh ones.
LOGLIK_TOLERANCE = 0.1
# Spares and depots' ratios are within this share of fresh ones.
DERIVED_TOLERANCE = 1e-3
FEWEST_LIVES = 200


def hardly_moved(then: ArrayLike, now: ArrayLike) -> bool:
    """For sums on which a figure depends by no more than their fifth power."""
    old, new = np.asarray(then, dtype=float), np.asarray(now, dtype=float)
    return old.shape == new.shape and bool((abs(new - old) <= DERIVED_TOLERANCE / 5 * old).all())


def carried_over(life: dict[str, Any], lives: Lives) -> bool:
    """Whether `life`'s fits hold for lives that differ from its own only in suspensions' ages.

    The fits are always compared with those that are kept, so that small changes cannot add up.
    """
    fits = life["fits"]
    if lives.size < FEWEST_LIVES or not life["best"] or "exponential" not in fits:
        return False
    try:
        fresh = fit_weibull(lives)
    except NoFit:
        return False
    pairs = [
        (lives.exposure / lives.failures, fits["exponential"]["scale"]),
        *((getattr(fresh.law, n), fits["weibull"][n]) for n in ("shape", "scale", "b10", "mean")),
    ]
    close = all(kept and math.isclose(new, kept, rel_tol=TOLERANCE / 2) for new, kept in pairs)
    moved = abs(fresh.loglik - fits["weibull"]["loglik"])
    return close and moved <= LOGLIK_TOLERANCE / 2 and not _on_an_edge(life, moved)


def _on_an_edge(life: dict[str, Any], moved: float) -> bool:
    """Whether so small a change might yet alter the choice of law, or what the shape shows."""
    weibull, chosen = life["fits"]["weibull"], life["fits"][life["best"]]
    scores = {
        name: fit["aicc"] - AICC_MARGIN * (name == "weibull") for name, fit in life["fits"].items()
    }
    first, second, *_ = sorted(scores.values())
    shapes = [*weibull["bounds"]["shape"], (life["own_shape"] or {}).get("upper")]
    return (
        second - first < 4 * moved
        or abs(chosen["loglik"] - weibull["loglik"] - RULED_OUT) < 2 * moved
        or any(end and abs(end - 1) < 10 * TOLERANCE for end in shapes)
    )
