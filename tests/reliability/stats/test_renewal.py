import math

import numpy as np
import pytest
from scipy import signal, special, stats

from reliability.stats import (
    Exponential,
    ExponentialMixture,
    ExponentialSum,
    Gamma,
    Lognormal,
    Normal,
    Weibull,
    renewal_function,
)
from reliability.stats.renewal import asymptote


def error(law, reference, horizon, first=None):
    """The worst error, absolute below 1 and relative above, near zero and far from it."""
    ages = horizon * np.concatenate([np.geomspace(1e-12, 1, 200), np.linspace(0, 1, 201)])
    exact = reference(ages)
    return np.max(
        np.abs(renewal_function(law, horizon, first)(ages) - exact) / np.maximum(exact, 1)
    )


@pytest.mark.parametrize(
    ("law", "first", "values"),
    [
        (Weibull(0.7, 100), None, [0.6767, 1.1590, 3.2756]),
        (Weibull(2, 100), None, [0.2308, 0.7537, 3.5860]),
        (Weibull(3.5, 100), None, [0.0848, 0.6547, 3.4408]),
        (Lognormal(math.log(100), 0.5), None, [0.0829, 0.5184, 2.7306]),
        (Normal(100, 20), None, [0.0062, 0.5002, 3.0316]),
        (Gamma(2, 50), None, [0.2838, 0.7546, 3.2500]),
        (Gamma(0.5, 200), None, [0.8601, 1.4247, 3.9916]),
        (Weibull(1.2, 40), Weibull(2, 100), [0.3037, 1.2274, 7.7969]),
    ],
)
def test_the_worked_values_hold(law, first, values):
    assert renewal_function(law, 350, first)([50, 100, 350]) == pytest.approx(values, abs=1e-4)


@pytest.mark.parametrize("lives", [0.01, 1, 5, 200])
@pytest.mark.parametrize(
    ("shape", "first"), [(0.3, 0.3), (0.8, 0.8), (3, 3), (20, 20), (400, 400), (0.3, 20), (20, 0.3)]
)
def test_gamma_laws_match_their_series(shape, first, lives):
    def exact(ages):
        return special.gammainc(first + shape * np.arange(600)[:, None], ages / 7).sum(axis=0)

    assert error(Gamma(shape, 7), exact, lives * shape * 7, Gamma(first, 7)) < 1e-4


@pytest.mark.parametrize("lives", [0.5, 200])
def test_exponential_laws_match_their_closed_forms(lives):
    assert error(Exponential(3e8), lambda t: t / 3e8, lives * 3e8) < 1e-4
    for law, decay in [
        (ExponentialSum(20, 70), 1 / 20 + 1 / 70),
        (ExponentialMixture(0.3, 1, 150), 0.7 / 1 + 0.3 / 150),
    ]:

        def exact(t, law=law, decay=decay):
            return t / law.mean - (law.variance / law.mean**2 - 1) / 2 * np.expm1(-decay * t)

        assert error(law, exact, lives * law.mean) < 1e-4


@pytest.mark.parametrize("lives", [3, 200])
def test_a_narrow_normal_law_matches_its_sum_of_normals(lives):
    def exact(ages):
        n = np.arange(1, 260)[:, None]
        return special.ndtr((ages - 100 * n) / (3 * np.sqrt(n))).sum(axis=0)

    assert error(Normal(100, 3), exact, 100 * lives) < 1e-4


def test_weibull_of_shape_0_3_matches_smith_and_leadbetter():
    """Their 1963 power series in t^shape, which converges fast for shapes under 1."""
    moments = [math.gamma(0.3 * n + 1) / math.factorial(n) for n in range(1, 150)]
    terms = []
    for n, moment in enumerate(moments):
        terms.append(moment - sum(moments[j] * terms[n - 1 - j] for j in range(n)))

    def exact(ages):
        return sum(
            (-1) ** n * term * ages ** (0.3 * n + 0.3) / math.gamma(0.3 * n + 1.3)
            for n, term in enumerate(terms)
        )

    law = Weibull(0.3, 1)
    assert error(law, exact, 200 * law.mean) < 1e-4


@pytest.mark.parametrize(
    ("law", "reference", "horizon"),
    [
        (Weibull(20, 1), stats.weibull_min(20), 200),
        (Lognormal(0, 0.3), stats.lognorm(0.3), 200),
        (Normal(1, 1), stats.truncnorm(-1, np.inf, 1, 1), 5),
    ],
)
def test_other_laws_match_a_sum_of_convolutions(law, reference, horizon):
    edges = (np.arange(2**17 + 1) - 0.5) * horizon * 1.01 / 2**17
    total = power = np.diff(reference.cdf(edges))
    for _ in range(8):  # each pass doubles the lives summed, up to 256
        total = total + signal.fftconvolve(total, power)[: len(power)]
        power = signal.fftconvolve(power, power)[: len(power)]
    assert error(law, lambda t: np.interp(t, edges[1:], np.cumsum(total)), horizon) < 1e-4


def test_a_horizon_far_short_of_any_failure_gives_none():
    assert renewal_function(Normal(100, 10), 1e-12)(1e-12) == pytest.approx(0, abs=1e-9)


def test_the_curve_approaches_its_asymptote():
    found = renewal_function(Weibull(1.2, 40), 1000, first=Weibull(2, 100))
    assert found(1000) == pytest.approx(asymptote(found.law, 1000, found.first), rel=1e-4)


def test_ages_beyond_the_horizon_are_refused():
    with pytest.raises(ValueError, match="horizon, 10"):
        renewal_function(Exponential(1), 10)(11)
