"""Does a fitted law agree with its lives? A chi-square check that censoring does not upset."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.stats.arrays import Floats, floats
from reliability.stats.fit import Fit
from reliability.stats.law import Law
from reliability.stats.lives import Lives
from reliability.stats.survival import at_risk, kaplan_meier
from reliability.stats.text import gettext_noop

FEWEST_FAILURES = 15
FEWEST_EXPECTED = 3.0
REJECT_BELOW = 0.05

TOO_FEW = gettext_noop("The check of the fit needs at least 15 failures.")
TOO_FEW_BANDS = gettext_noop("The failures lie in too few bands to check the fit.")
OVERLAPPING = gettext_noop(
    "The fit cannot be checked where bands overlap one another or other ages."
)


@dataclass(frozen=True)
class Goodness:
    statistic: float | None = None
    freedom: int | None = None
    p_value: float | None = None
    rejected: bool | None = None
    reason: str | None = None


@np.errstate(all="ignore")
def goodness_of_fit(fit: Fit[Law], lives: Lives) -> Goodness:
    """Failures seen against failures expected of the lives at risk, in classes of age."""
    lives = lives.informative()
    if lives.failures < FEWEST_FAILURES:
        return Goodness(reason=TOO_FEW)
    if lives.banded and not _disjoint(lives):
        return Goodness(reason=OVERLAPPING)
    statistic, freedom = _pearson(fit.law, lives) if lives.banded else _hjort(fit, lives)
    if freedom < 1 or not np.isfinite(statistic):
        return Goodness(reason=TOO_FEW_BANDS)
    p_value = float(special.chdtrc(freedom, statistic))
    return Goodness(statistic, freedom, p_value, p_value < REJECT_BELOW)


def _disjoint(lives: Lives) -> bool:
    return bool((lives.end > lives.age)[lives.failed].all()) and kaplan_meier(lives).exact


def _cells(lives: Lives, edges: Floats) -> tuple[Floats, Floats]:
    """Lives at risk in, and failures in, each cell between edges that begin at 0."""
    cell = np.searchsorted(edges, lives.end[lives.failed]) - 1
    seen = np.bincount(cell, lives.count[lives.failed], len(edges) - 1)
    return at_risk(lives, edges[1:]), floats(seen)


def _hjort(fit: Fit[Law], lives: Lives) -> tuple[float, int]:
    """Hjort's (1990) statistic, whose covariance allows for the parameters having been fitted."""
    law, longest = fit.law, lives.age.max()
    # Fine cells, on each of which the number at risk is constant.
    filler = law.quantile(law.cdf(longest) * np.linspace(0, 1, 200)[1:-1])
    edges = np.unique(np.concatenate([[0.0], lives.age, lives.entry, filler.clip(0, longest)]))
    risk, seen = _cells(lives, edges)
    expected = np.maximum(-risk * np.diff(law.log_sf(edges)), 0.0)
    slopes = np.array(
        [risk * np.diff(down.log_sf(edges) - up.log_sf(edges)) for down, up, _ in fit.neighbours()]
    )
    classes = int(np.clip(lives.failures // 5, 3, min(2 * lives.failures**0.25 + 1, 10)))
    # A cell's class depends only on what came before it, so failures cannot choose their class.
    before = np.cumsum(expected) - expected
    member = np.minimum(before * classes // expected.sum(), classes - 1).astype(np.intp)
    total = np.bincount(member, expected, classes)
    used, root = total > 0, np.sqrt(total)
    residual = ((np.bincount(member, seen, classes) - total) / root)[used]
    reach = np.array([(np.bincount(member, slope, classes) / root)[used] for slope in slopes])
    information = np.where(expected > 1e-12, slopes / expected, 0.0) @ slopes.T
    if not np.isfinite(information).all():
        return np.nan, 0
    explained = reach.T @ np.linalg.pinv(information, rcond=1e-9, hermitian=True) @ reach
    variances, axes = np.linalg.eigh(np.eye(len(residual)) - explained)
    # The fit leaves no freedom along the other axes, as in the total for a Weibull law.
    free = variances > 0.05
    return float(((residual @ axes)[free] ** 2 / variances[free]).sum()), int(free.sum())


def _pearson(law: Law, lives: Lives) -> tuple[float, int]:
    """Grouped counts are binomial in each band. Thin bands are joined to their neighbours."""
    edges = np.unique(np.concatenate([[0.0], lives.age, lives.end, lives.entry]))
    risk, seen = _cells(lives, edges)
    chance = -np.expm1(np.diff(law.log_sf(edges)))
    classes, current = [], np.zeros(2)
    for cell in np.column_stack([seen - risk * chance, risk * chance * (1 - chance)]):
        current = current + cell
        if current[1] >= FEWEST_EXPECTED:
            classes.append(current)
            current = np.zeros(2)
    if not classes:
        return np.nan, 0
    classes[-1] = classes[-1] + current
    excess, variance = np.transpose(classes)
    return float((excess**2 / variance).sum()), len(classes) - len(law.domains)
