import numpy as np
import pytest
from scipy import integrate, stats

from reliability.stats import (
    Exponential,
    ExponentialMixture,
    ExponentialSum,
    Gamma,
    Lognormal,
    Normal,
    Weibull,
    law_from_dict,
)

AGES = np.array([0.5, 20, 90, 300])
WITH_SCIPY = [
    (Exponential(80), stats.expon(scale=80)),
    (Weibull(0.6, 100), stats.weibull_min(0.6, scale=100)),
    (Weibull(3, 100), stats.weibull_min(3, scale=100)),
    (Normal(60, 50), stats.norm(60, 50)),
    (Normal(60, 50).for_planning(), stats.truncnorm(-1.2, np.inf, 60, 50)),
    (Lognormal(4, 0.7), stats.lognorm(0.7, scale=np.exp(4))),
    (Gamma(0.5, 90), stats.gamma(0.5, scale=90)),
    (Gamma(6, 15), stats.gamma(6, scale=15)),
    (ExponentialSum(40, 40), stats.gamma(2, scale=40)),
]
ALL = [law for law, _ in WITH_SCIPY] + [ExponentialSum(70, 20), ExponentialMixture(0.3, 10, 150)]


@pytest.mark.parametrize(("law", "reference"), WITH_SCIPY, ids=[repr(law) for law, _ in WITH_SCIPY])
def test_a_law_agrees_with_scipy(law, reference):
    assert law.cdf(AGES) == pytest.approx(reference.cdf(AGES), rel=1e-9)
    assert law.sf(AGES) == pytest.approx(reference.sf(AGES), rel=1e-9)
    assert law.hazard(AGES) == pytest.approx(reference.pdf(AGES) / reference.sf(AGES))
    assert law.quantile([0.001, 0.5, 0.999]) == pytest.approx(reference.ppf([0.001, 0.5, 0.999]))
    assert (law.mean, law.variance) == pytest.approx(reference.stats())


def test_two_exponentials_follow_their_textbook_forms():
    slow, fast = np.exp(-AGES / 70), np.exp(-AGES / 20)
    assert ExponentialSum(70, 20).sf(AGES) == pytest.approx((70 * slow - 20 * fast) / 50)
    assert ExponentialMixture(0.3, 70, 20).sf(AGES) == pytest.approx(0.3 * slow + 0.7 * fast)


@pytest.mark.parametrize("law", ALL, ids=repr)
def test_integrals_agree_with_quadrature(law):
    assert law.integral_sf(90) == pytest.approx(integrate.quad(law.sf, 0, 90)[0])
    assert law.cdf(90) - law.cdf(5) == pytest.approx(integrate.quad(law.pdf, 5, 90)[0])
    planned = law.for_planning()
    mean, square = (
        integrate.quad(lambda t, k=k: t**k * planned.pdf(t), 0, np.inf)[0] for k in (1, 2)
    )
    assert (planned.mean, planned.variance) == pytest.approx((mean, square - mean**2), rel=1e-5)


@pytest.mark.parametrize("law", ALL, ids=repr)
def test_a_law_survives_scaling_and_storage(law):
    assert law.scaled(7).sf(7 * AGES) == pytest.approx(law.sf(AGES))
    assert law_from_dict(law.to_dict()) == law
    assert law.from_free(law.free).parameters == pytest.approx(law.parameters)


@pytest.mark.parametrize("law", ALL, ids=repr)
def test_samples_follow_the_law_given_survival_to_entry(law):
    ages = law.sample(np.random.default_rng(1), 2000, entry=50)
    assert stats.kstest(ages, lambda t: 1 - law.sf(t) / law.sf(50)).pvalue > 0.01


def test_the_gamma_tail_does_not_underflow():
    assert Gamma(2, 1).log_sf(2000) == pytest.approx(np.log(2001) - 2000)


def test_a_parameter_outside_its_range_is_refused():
    with pytest.raises(ValueError, match="shape must lie between 0 and inf"):
        Weibull(-1, 100)
