"""What stands beside a fit: probability plot, histogram and hazard, summary, checks and modes."""

import itertools
import math
from collections import Counter
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats.analysis import analyse_lives
from reliability.stats.arrays import Floats
from reliability.stats.curves import Curve, curve
from reliability.stats.fit import Fit
from reliability.stats.goodness import goodness_of_fit
from reliability.stats.lives import Lives
from reliability.stats.rates import failure_rate
from reliability.stats.recurrent import band_of, round_edges
from reliability.stats.summary import summarise
from reliability.stats.survival import KaplanMeier, kaplan_meier

MOST_BANDS = 40
MOST_MODES = 12


def diagnose(lives: Lives, life: dict[str, Any], *, every_law: bool = True) -> dict[str, Any]:
    """For lives and their analysis. Without `every_law`, only the chosen law is checked."""
    survival = kaplan_meier(lives)
    return {
        "probability_plot": plotting_positions(survival, banded=lives.banded),
        "bands": age_bands(lives, survival, life["level"]),
        "summary": summarise(lives, life),
        "goodness": {
            name: asdict(goodness_of_fit(Fit.from_dict(name, stored), lives))
            for name, stored in life["fits"].items()
            if every_law or name == life["best"]
        },
    }


def plotting_positions(survival: KaplanMeier, *, banded: bool = False, points: int = 120) -> Curve:
    """F at each failure: the middle of the Kaplan–Meier step, or its top at the end of a band."""
    after = survival.survival
    failed = 1 - (after if banded else (after + np.concatenate([[1.0], after])[:-1]) / 2)
    shown = (failed > 0) & (failed < 1)
    ages, failed = survival.age[shown], failed[shown]
    if len(ages) > points:  # thin evenly on the plot's own scale, which keeps both tails
        height = np.log(failed / (1 - failed))
        keep = np.unique(np.searchsorted(height, np.linspace(height[0], height[-1], points)))
        ages, failed = ages[keep], failed[keep]
    return curve(ages, failed)


def age_bands(lives: Lives, survival: KaplanMeier, level: float = 0.95) -> list[dict[str, Any]]:
    """The histogram and the observed hazard.

    Density is the fall of the survival curve over the band's width, so it allows for suspensions;
    in a complete sample it is n / (N·width).
    """
    if not lives.failures:
        return []
    edges = _edges(lives.informative())
    band = band_of(edges, lives.midpoint[lives.failed])
    failures = np.bincount(band, lives.count[lives.failed], len(edges) - 1)
    left = survival(edges)
    rows = []
    for index, (low, high) in enumerate(itertools.pairwise(edges)):
        usage = np.clip(lives.midpoint, low, high) - np.clip(lives.entry, low, high)
        hazard = failure_rate(float(usage @ lives.count), failures[index], level=level)
        rows.append(
            {
                "from": float(low),
                "to": float(high),
                "failures": int(failures[index]),
                "density": float(((left[index] if index else 1) - left[index + 1]) / (high - low)),
                "survival": float(left[index + 1]),
                "hazard": hazard.to_dict(),
            }
        )
    return rows


def _edges(lives: Lives) -> Floats:
    """The bands that the counts came in, or else about as many round ones as Sturges advises."""
    starts, ends = lives.age[lives.failed], lives.end[lives.failed]
    if (ends > starts).all():
        edges = np.unique(np.concatenate([starts, ends]))
        single = np.searchsorted(edges, ends) - np.searchsorted(edges, starts) == 1
        if single.all() and len(edges) <= MOST_BANDS + 1:
            return edges
    bands = min(math.ceil(math.log2(lives.failures)) + 1, 15)
    first, last = float(starts.min()), float(ends.max())
    # Failures at one age span no range, so their bands start from 0.
    return round_edges(first * (1 - 1e-9) if first < last * (1 - 1e-6) else 0.0, last, bands)


def analyse_modes(lives: Lives, modes: ArrayLike, level: float = 0.95) -> list[dict[str, Any]]:
    """A Weibull fit for each mode of failure, commonest first; other modes count as suspensions.

    `modes` has a name for each row. Failures with a blank one are a mode too, if any has a name.
    """
    names = np.asarray(modes, dtype=object)
    counts: Counter[str] = Counter()
    for name, count in zip(names[lives.failed], lives.count[lives.failed].tolist(), strict=True):
        counts[name] += int(count)
    if not any(counts):
        return []
    keep = ("failures", "suspensions", "best", "reason", "weak", "wears_out", "fits")
    found = []
    for name in sorted(counts, key=lambda name: (-counts[name], name))[:MOST_MODES]:
        life = analyse_lives(lives.only_failures(names == name), laws=(), level=level)
        found.append({"mode": name, **{key: life[key] for key in keep}})
    return found
