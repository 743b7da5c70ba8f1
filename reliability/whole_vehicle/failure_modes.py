"""Divides a part's expected failures among its modes of failure, which compete."""

from collections import Counter
from contextlib import suppress

import numpy as np
from scipy.special import softmax

from fleet.usage.arrays import Floats
from reliability.engine.renewals import Process
from reliability.stats import Lives, Weibull
from reliability.stats.fit import NoFit

AGE_STEPS = 600


def mode_shares(
    process: Process, horizon: float, lives: Lives, modes: np.ndarray, failures: Counter[str]
) -> dict[str, float]:
    """Each mode's share of H(horizon). `modes` has a name for each life; `failures` counts cards.

    A failure at age a is of mode m with the chance hₘ(a) / Σh(a). A mode whose lives give no
    hazard keeps its share of the cards.
    """
    shares = {mode: count / failures.total() for mode, count in failures.items()}
    if process.law is None or len(shares) < 2:
        return shares
    laws = {}
    for mode in shares:
        with suppress(NoFit):
            laws[mode] = Weibull.fit(lives.only_failures(modes == mode)).law
    ages, expected = _failures_by_age(process, horizon)
    if not laws or not expected.any():
        return shares
    shape, scale = np.array([(law.shape, law.scale) for law in laws.values()]).T[:, :, None]
    chances = softmax(np.log(shape / scale) + (shape - 1) * np.log(ages / scale), axis=0)
    fitted = sum(shares[mode] for mode in laws) * (chances @ expected) / expected.sum()
    return shares | dict(zip(laws, fitted.tolist(), strict=True))


def _failures_by_age(process: Process, horizon: float) -> tuple[Floats, Floats]:
    """Ages of the part, and the failures expected at each: dF₁(a) + H(l − a)·dF(a)."""
    assert process.law
    # Finer near zero, for steep starts and for lives that are short beside the horizon.
    edges = horizon * np.linspace(0, 1, AGE_STEPS + 1) ** 3
    ages = (edges[:-1] + edges[1:]) / 2
    first, later = (
        np.diff(law.for_planning().cdf(edges))
        for law in (process.first or process.law, process.law)
    )
    return ages, first + later * process.renewal(horizon - ages)
