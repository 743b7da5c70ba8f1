"""The Kaplan–Meier estimate of R, with delayed entry; Turnbull's where failures lie in bands."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats.arrays import Floats, floats
from reliability.stats.curves import MAX_POINTS, Curve, curve, thin, z_score
from reliability.stats.lives import Lives


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """A step function: `survival[i]` holds from `age[i]` on. Call it with ages."""

    age: Floats
    at_risk: Floats
    failures: Floats
    survival: Floats
    # The longest life observed; the estimate says nothing beyond it.
    last_age: float
    # False where overlapping bands leave the failures at each age uncertain: then Greenwood's
    # formula would be too sure, and there are no bounds.
    exact: bool = True

    def __call__(self, ages: ArrayLike) -> Floats:
        return self._at(self.survival, ages, 1.0)

    def _at(self, steps: Floats, ages: ArrayLike, before: float) -> Floats:
        if not len(steps):
            return np.full(np.shape(ages), before)
        index = np.searchsorted(self.age, floats(ages), side="right")
        return np.where(index > 0, steps[index - 1], before)[()]

    @cached_property
    @np.errstate(all="ignore")
    def _greenwood(self) -> Floats:
        terms = self.failures / (self.at_risk * (self.at_risk - self.failures))
        return np.sqrt(np.cumsum(terms)) if self.exact else np.full(len(terms), np.nan)

    @np.errstate(all="ignore")
    def standard_error(self, ages: ArrayLike) -> Floats:
        return self(ages) * self._at(self._greenwood, ages, 0.0)

    @np.errstate(all="ignore")
    def bounds(self, ages: ArrayLike, level: float = 0.95) -> tuple[Floats, Floats]:
        """Log-log Greenwood bounds; NaN where the estimate is 0 or 1, which has none."""
        log = np.log(self(ages))
        spread = np.exp(z_score(level) * self._at(self._greenwood, ages, 0.0) / log)
        return np.exp(log / spread), np.exp(log * spread)

    @property
    def median(self) -> float | None:
        """The first age at which the estimate is one half or less."""
        reached = self.survival <= 0.5 + 1e-12
        return float(self.age[reached.argmax()]) if reached.any() else None

    def curve(self, level: float = 0.95, points: int = MAX_POINTS) -> Curve:
        if not self.last_age:
            return []
        steps = self.age[thin(len(self.age), points - 2)]
        ages = np.unique(np.concatenate([[0.0], steps, [self.last_age]]))
        return curve(ages, self(ages), *self.bounds(ages, level))


def weight_below(values: Floats, count: Floats | None, ages: Floats) -> Floats:
    """The total count of the values that lie strictly below each age."""
    if count is None:
        return np.searchsorted(np.sort(values), ages).astype(np.float64)
    order = np.argsort(values)
    return np.concatenate([[0.0], np.cumsum(count[order])])[np.searchsorted(values[order], ages)]


def at_risk(lives: Lives, ages: Floats) -> Floats:
    """How many lives have entry < age ≤ exit, at each of these positive ages."""
    count = lives.count if lives.counted else None
    entered = weight_below(lives.entry, count, ages) if lives.truncated else lives.size
    return entered - weight_below(lives.end, count, ages)


def kaplan_meier(lives: Lives) -> KaplanMeier:
    """At a tie, failures come before suspensions, and before lives that enter at that age."""
    if lives.counted:
        lives = lives.informative()
    last_age = float(lives.end.max(initial=0.0))
    if lives.banded:
        return _turnbull(lives, last_age)
    if lives.counted or lives.truncated:
        age, index = np.unique(lives.age[lives.failed], return_inverse=True)
        failures = floats(np.bincount(index, lives.count[lives.failed]))
        risk = at_risk(lives, age)
    else:
        age, risk, failures = _tally(lives)
    return KaplanMeier(age, risk, failures, floats(np.cumprod(1 - failures / risk)), last_age)


def _tally(lives: Lives) -> tuple[Floats, Floats, Floats]:
    """Failure ages, numbers at risk and failures, from one sort.

    Doubles that are not negative sort as their bits do, and the sign bit is spare: shifting it
    out leaves room for the outcome in the lowest bit.
    """
    keys = lives.age.view(np.uint64) << np.uint64(1)
    keys |= ~lives.failed
    keys.sort()
    place = np.flatnonzero((keys.astype(np.uint8) & 1) == 0)
    keys = keys[place]
    new = np.ones(len(keys), dtype=bool)
    np.not_equal(keys[1:], keys[:-1], out=new[1:])
    if new.all():
        failures = np.ones(len(keys))
    else:
        first = np.flatnonzero(new)
        failures = floats(np.diff(first, append=len(keys)))
        keys, place = keys[first], place[first]
    return (keys >> np.uint64(1)).view(np.float64), floats(len(lives) - place), failures


@np.errstate(all="ignore")
def _turnbull(lives: Lives, last_age: float) -> KaplanMeier:
    """Share each band's failures among the band ends within it, until that is self-consistent."""
    failed, others = lives.select(lives.failed), lives.select(~lives.failed)
    # A suspension inside a band is an end too: the failure may have come before it or after.
    banded = failed.select(failed.end > failed.age)
    inside = weight_below(banded.age, None, others.age) > weight_below(banded.end, None, others.age)
    age = np.unique(np.concatenate([failed.end, others.age[inside], banded.age[banded.age > 0]]))
    last = np.searchsorted(age, failed.end) + 1
    first = np.minimum(np.searchsorted(age, failed.age, side="right"), last - 1)
    # Those at risk if nothing failed.
    present = at_risk(others, age) + weight_below(failed.entry, failed.count, age)
    mass = np.full(len(age), 1 / (len(age) + 1))
    for _ in range(2000):
        cumulative = np.concatenate([[0.0], np.cumsum(mass)])
        share = failed.count / np.maximum(cumulative[last] - cumulative[first], 1e-12)
        edges = np.bincount(first, share, len(age) + 1) - np.bincount(last, share, len(age) + 1)
        failures = np.maximum(mass * np.cumsum(edges)[:-1], 0.0)
        risk = present - np.cumsum(failures) + failures
        hazard = np.where(risk > 1e-9, np.minimum(failures / risk, 1.0), 0.0)
        # The floor keeps later ages in play after a step down to 0.
        previous, mass = mass, np.maximum(-np.diff(np.cumprod(1 - hazard), prepend=1.0), 1e-9)
        if np.abs(mass - previous).max() < 1e-8:
            break
    survival, kept = np.cumprod(1 - hazard).round(12), failures > 1e-6
    exact = bool((last - first == 1).all())
    if exact:
        risk, failures = risk.round(), failures.round()
    return KaplanMeier(age[kept], risk[kept], failures[kept], survival[kept], last_age, exact)
