"""Maximum likelihood for every law, or the reason why there is no maximum."""

import math
from functools import cached_property
from typing import TypeVar, cast

import numpy as np
from scipy import special

from reliability.stats import laws
from reliability.stats.arrays import Floats, floats
from reliability.stats.fit import Fit, NoFit, stretch
from reliability.stats.law import Law
from reliability.stats.likelihood import LIKELIHOODS, Terms
from reliability.stats.lives import Lives
from reliability.stats.newton import Summit, maximise
from reliability.stats.text import gettext_noop
from reliability.stats.weibull import LARGEST_SHAPE, NO_MAXIMUM, fit_weibull

FEWEST_FAILURES = 3
# A free parameter with a larger standard error sits on a ridge or a plateau, not on a peak.
LARGEST_ERROR = 100.0

NO_FAILURES = gettext_noop("No life has ended in a failure yet. A law needs at least 3 failures.")
TOO_FEW = gettext_noop("There are too few failures. A law needs at least 3.")
ALL_TIED = gettext_noop(
    "All failures fell at one age, which says nothing of their scatter. "
    "A law needs failures at different ages."
)
ONE_POPULATION = gettext_noop("The lives show no second population: one exponential fits as well.")
SPIKE = gettext_noop("One of the two populations would rest on too few failures, or on one age.")

LawT = TypeVar("LawT", bound=Law)


def fit_law(law: type[LawT], lives: Lives) -> Fit[LawT]:
    return Fitter(lives).fit(law)


class Fitter:
    """Fits laws to one set of lives, sharing the work that they have in common."""

    def __init__(self, lives: Lives) -> None:
        self.lives = lives

    @np.errstate(all="ignore")
    def fit(self, law: type[LawT]) -> Fit[LawT]:
        lives = self.lives
        if lives.failures < FEWEST_FAILURES:
            raise NoFit(TOO_FEW if lives.failures else NO_FAILURES)
        if law is not laws.Exponential and self._tied:
            raise NoFit(ALL_TIED)
        if law is laws.Weibull and not lives.banded:
            return cast(Fit[LawT], self._rough_weibull)
        summit = self._climb(law)
        covariance = floats(np.linalg.inv(-summit.hessian))
        unit, found = self._terms.unit, law.from_free(summit.point)
        wider = stretch(found, unit)
        loglik = summit.value - float(self._terms.exact.weight.sum()) * math.log(unit)
        covariance = covariance * np.outer(wider, wider)
        return Fit(found.scaled(unit), loglik, covariance, lives.failures, self._size, lives)

    @cached_property
    def _terms(self) -> Terms:
        return Terms.of(self.lives)

    @cached_property
    def _size(self) -> int:
        """For AICc, which a life suspended as it began must not sway."""
        return self.lives.informative().size

    @cached_property
    def _tied(self) -> bool:
        lives = self.lives
        failed = lives.failed & (lives.count > 0) if lives.counted else lives.failed
        # Nearly always the first few failures settle it.
        for rows in (slice(256), slice(None)):
            ages, ends = (column[rows][failed[rows]] for column in (lives.age, lives.end))
            if len(ages) and max(np.ptp(ages), np.ptp(ends)) > 1e-12 * ends[0]:
                return False
        return True

    @cached_property
    def _rough_weibull(self) -> Fit[laws.Weibull]:
        """The Weibull fit with banded failures at their midpoints: exact if there are none."""
        lives = self.lives
        if lives.banded:
            lives = Lives(lives.midpoint, lives.failed, lives.entry, lives.count)
        return fit_weibull(lives)

    def _climb(self, law: type[Law]) -> Summit:
        likelihood = LIKELIHOODS[law](self._terms)
        # A mixture that is still climbing after 30 steps is following noise along a ridge.
        steps = 30 if law is laws.ExponentialMixture else 80
        summits = [maximise(likelihood, start, steps=steps) for start in self._starts(law)]
        summit = max(summits, key=lambda found: found.value + 1e-6 * found.converged)
        if not summit.converged or np.linalg.eigvalsh(summit.hessian)[-1] > -(LARGEST_ERROR**-2):
            raise NoFit(NO_MAXIMUM)
        if np.abs(summit.point).max() > 200:
            raise NoFit(NO_MAXIMUM)
        if law is laws.Weibull and summit.point[0] > math.log(LARGEST_SHAPE):
            raise NoFit(NO_MAXIMUM)
        if law in (laws.ExponentialSum, laws.ExponentialMixture):
            summit = _shorter_first(summit)
        if law is laws.ExponentialMixture:
            self._refuse_spike(laws.ExponentialMixture.from_free(summit.point))
        return summit

    def _starts(self, law: type[Law]) -> list[Floats]:
        """Starting points in the working unit, in which the mean failure falls at age 1."""
        mean = self.lives.exposure / self.lives.failures / self._terms.unit
        if law is laws.Exponential:
            return [np.log([mean])]
        if law is laws.ExponentialMixture:
            return self._mixture_starts()
        try:
            rough = self._rough_weibull.law.scaled(1 / self._terms.unit)
        except NoFit:
            rough = laws.Weibull(1.0, mean)
        if law is laws.Weibull:
            return [rough.free]
        # Match the Weibull law at two ages within the range where failures were seen.
        seen = min(max(float(rough.cdf(self.lives.end.max() / self._terms.unit)), 1e-9), 1.0)
        shares = seen * np.array([0.2, 0.8])
        ages, z = rough.quantile(shares), special.ndtri(shares)
        if law is laws.ExponentialSum:
            # Equal stages are a local maximum only for wear-out; else one stage is short.
            ratios = [0.9] if rough.shape > 1.6 else [0.15] if rough.shape > 1.15 else [0.1, 0.001]
            shapes = [laws.ExponentialSum(ratio, 1.0) for ratio in ratios]
            return [s.free + np.log(ages[1] / s.quantile(shares[1])) for s in shapes]
        if law is laws.Gamma:
            shape = rough.shape ** (1 + 0.75 * seen**0.25)
            return [np.log([shape, ages[1] / special.gammaincinv(shape, shares[1])])]
        values = ages if law is laws.Normal else np.log(ages)
        sigma = (values[1] - values[0]) / (z[1] - z[0])
        return [np.array([values[1] - sigma * z[1], np.log(sigma)])]

    def _mixture_starts(self) -> list[Floats]:
        """Where a little of a second exponential raises the likelihood most (Lindsay, 1983)."""
        terms, scale = self._terms, math.exp(self._climb(laws.Exponential).point[0])
        others = np.concatenate([min(scale, 1.0) * 3.0 ** np.arange(-5, 0), [scale * 0.8]])
        others = np.concatenate([others, scale * np.array([1.25, 3.0])])
        rates, rate = 1 / others[:, None], 1 / scale
        start, end = terms.band_start.age, terms.band_end.age
        bands = np.expm1(rates * (start - end)) / np.expm1(rate * (start - end))
        gain = sum(
            (factor * np.exp((rate - rates) * at.age) - 1) @ at.weight
            for factor, at in [
                (rates / rate, terms.exact),
                (1.0, terms.survived),
                (bands, terms.band_start),
            ]
        )
        gain = np.where(np.isnan(gain), np.inf, gain)
        if gain.max() <= 0:
            raise NoFit(ONE_POPULATION)
        other = others[gain.argmax()]
        if other > scale:
            return [np.array([0.0, math.log(scale / 3), math.log(scale * 1.5)])]
        share = min(0.2, 0.3 / scale)
        return [np.array([special.logit(share), math.log(other), math.log(scale * 1.2)])]

    def _refuse_spike(self, law: laws.ExponentialMixture) -> None:
        failed = self.lives.failed
        ages, index = np.unique(self.lives.midpoint[failed] / self._terms.unit, return_inverse=True)
        counts = np.bincount(index, self.lives.count[failed])
        first = law.weight * np.exp(laws.Exponential(law.scale1).log_pdf(ages) - law.log_pdf(ages))
        for owned in (counts * first, counts * (1 - first)):
            if owned.sum() < FEWEST_FAILURES or owned.max() > 0.8 * owned.sum():
                raise NoFit(SPIKE)


def _shorter_first(summit: Summit) -> Summit:
    """The same two exponentials, with the shorter scale first."""
    if summit.point[-2] <= summit.point[-1]:
        return summit
    swap = np.array([[-1.0, 0, 0], [0, 0, 1], [0, 1, 0]])[
        -len(summit.point) :, -len(summit.point) :
    ]
    return Summit(swap @ summit.point, summit.value, swap @ summit.hessian @ swap, converged=True)
