import numpy as np
import pytest
from scipy import optimize, stats

from reliability.stats import (
    Exponential,
    ExponentialMixture,
    ExponentialSum,
    Gamma,
    Lives,
    Lognormal,
    NoFit,
    Normal,
    Weibull,
)
from tests.support.public_lives import arctic_trucks, expected, public_lives

PUBLIC = ["shock_absorber", "bearing_cage", "generator_fans", "turbine_part_cracks"]
TRUTHS = [
    Exponential(80),
    Weibull(1.8, 100),
    Normal(100, 25),
    Lognormal(4.3, 0.6),
    Gamma(2.5, 35),
    ExponentialSum(12, 80),
    ExponentialMixture(0.4, 8, 120),
]


def awkward_lives(truth, size=300):
    """Simulated: entering late, suspended, failing exactly or in bands, and counted."""
    rng = np.random.default_rng(5)
    entry = np.where(rng.random(size) < 0.3, rng.uniform(0, 40, size), 0)
    life, stop = truth.sample(rng, entry=entry), entry + rng.uniform(20, 300, size)
    failed, age = life < stop, np.minimum(life, stop)
    banded = failed & (rng.random(size) < 0.3)
    start = np.where(banded, np.maximum(age // 15 * 15, entry), age)
    end = np.where(banded, age // 15 * 15 + 15, np.nan)
    return Lives(start, failed, entry, rng.integers(1, 3, size), end)


def loglik_by_definition(law, lives):
    chance = np.where(lives.failed, law.pdf(lives.age), law.sf(lives.age))
    chance = np.where(lives.end > lives.age, law.sf(lives.age) - law.sf(lives.end), chance)
    return lives.count @ np.log(chance / np.where(lives.entry > 0, law.sf(lives.entry), 1))


@pytest.mark.parametrize("law", [Weibull, Lognormal])
@pytest.mark.parametrize("name", [*PUBLIC, "shock_absorber_M1", "shock_absorber_M2"])
def test_fits_and_bounds_match_r_survreg_and_surpyval(shared_data, name, law):
    reference = expected(shared_data, "lives", name)[law.name]["reference"]
    fit = law.fit(public_lives(shared_data, name))
    assert fit.loglik == pytest.approx(reference["loglik"], abs=1e-6)
    assert fit.law.b10 == pytest.approx(reference["b10"], rel=1e-6)
    assert fit.bounds(wald=True)["b10"] == pytest.approx(reference["b10_wald95"], rel=1e-4)
    for key, value in fit.law.parameters.items():
        assert value == pytest.approx(reference[key], rel=1e-6)
        assert fit.bounds(corrected=False)[key] == pytest.approx(reference[f"{key}_lr95"], rel=1e-4)
        assert fit.bounds(wald=True)[key] == pytest.approx(reference[f"{key}_wald95"], rel=1e-4)


def test_the_arctic_trucks_give_the_worked_values():
    fits = [law.fit(arctic_trucks()) for law in (Weibull, Normal, Lognormal, Gamma, Exponential)]
    assert (fits[0].law.shape, fits[0].law.scale) == pytest.approx((4.505, 45.314), abs=5e-4)
    assert [fit.loglik for fit in fits] == pytest.approx(
        [-113.029, -112.592, -112.148, -111.934, -162.012], abs=5e-4
    )


@pytest.mark.parametrize("truth", TRUTHS, ids=repr)
def test_a_generic_optimiser_finds_the_same_peak_and_curvature(truth):
    lives = awkward_lives(truth)
    fit = truth.fit(lives)

    def loss(free):
        return -loglik_by_definition(truth.from_free(free), lives)

    found = optimize.minimize(loss, truth.free, method="Nelder-Mead", options={"fatol": 1e-9})
    assert fit.loglik == pytest.approx(-found.fun, abs=1e-6)
    assert fit.law.free == pytest.approx(found.x, abs=1e-3)
    # Along any direction, a step of 0.01 standard errors each way costs 0.01².
    for step in 0.01 * np.linalg.cholesky(fit.covariance).T:
        cost = loss(fit.law.free + step) + loss(fit.law.free - step) + 2 * fit.loglik
        assert cost == pytest.approx(1e-4, rel=1e-2)


@pytest.mark.parametrize("truth", TRUTHS, ids=repr)
def test_at_a_bound_the_best_fit_left_has_the_critical_deviance(truth):
    lives = awkward_lives(truth)
    fit = truth.fit(lives)
    for name in ("b10", "mean"):
        for bound in fit.bounds(corrected=False)[name]:

            def loss(free, name=name, bound=bound):
                law = truth.from_free(free)
                return -loglik_by_definition(law.scaled(bound / getattr(law, name)), lives)

            found = optimize.minimize(loss, fit.law.free, method="Nelder-Mead")
            assert 2 * (fit.loglik + found.fun) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=5e-3)


@pytest.mark.parametrize("factor", [1e-3, 1e9])
@pytest.mark.parametrize("truth", TRUTHS, ids=repr)
def test_results_do_not_depend_on_the_unit(truth, factor):
    lives = awkward_lives(truth)
    columns = (lives.age * factor, lives.failed, lives.entry * factor, lives.count)
    fit, other = truth.fit(lives), truth.fit(Lives(*columns, lives.age_to * factor))
    assert other.law.parameters == pytest.approx(fit.law.scaled(factor).parameters, rel=1e-6)
    for wald in (False, True):
        scaled = np.multiply(fit.bounds(wald=wald)["b10"], factor)
        assert other.bounds(wald=wald)["b10"] == pytest.approx(scaled, rel=1e-5)


def test_the_weibull_profile_handles_truncation_and_counts():
    awkward = awkward_lives(Weibull(1.8, 100))
    lives = Lives(awkward.end, awkward.failed, awkward.entry, awkward.count)
    found = optimize.minimize(
        lambda free: -loglik_by_definition(Weibull.from_free(free), lives), [0.5, 4.6]
    )
    fit = Weibull.fit(lives)
    assert fit.loglik == pytest.approx(-found.fun, abs=1e-7)
    assert fit.law.free == pytest.approx(found.x, abs=1e-5)


def test_five_failures_before_a_hundred_suspensions():
    law = Weibull.fit(Lives([1, 2, 3, 4, 5] + [6] * 100, [True] * 5 + [False] * 100)).law
    assert (law.shape, law.scale) == pytest.approx((1.2155, 71.83), rel=1e-4)


@pytest.mark.parametrize(
    ("lives", "cause"),
    [
        (Lives([1, 2, 3, 9], [0, 0, 0, 1]), "too few"),
        (Lives([1, 2, 9, 9, 9], [0, 0, 1, 1, 1]), "one age"),
        (Lives([5], count=[40]), "one age"),
        (Lives([1, 2, 3], [0, 0, 0]), "No life has ended"),
        (Lives([], []), "No life has ended"),
        (Lives([10, 20], count=[5, 7], age_to=[20, 30]), "no finite maximum"),
        (Lives([1.01, 1.02, 1.03, 1e4], [1, 1, 1, 0], [1, 1, 1, 1]), "no finite maximum"),
    ],
)
def test_lives_that_cannot_settle_a_shape_get_a_reason(lives, cause):
    with pytest.raises(NoFit, match=cause):
        Weibull.fit(lives)


def test_a_mixture_puts_no_spike_on_tied_ages():
    ages = np.concatenate([np.full(30, 0.01), np.repeat([50, 100, 150, 200], 10)])
    with pytest.raises(NoFit, match="one age"):
        ExponentialMixture.fit(Lives(ages))


def test_wear_out_is_no_mixture():
    with pytest.raises(NoFit, match="no second population"):
        ExponentialMixture.fit(arctic_trucks())


def test_an_assumed_shape_gives_the_weibayes_scale_and_bound():
    law, _, _ = Weibull.with_shape(Lives([30, 40, 120], [1, 1, 0]), 2)
    assert law.scale == pytest.approx(np.sqrt(130**2 / 2))
    none, lower, upper = Weibull.with_shape(Lives([30, 40], [0, 0]), 2)
    assert (none, upper) == (None, None)
    assert lower == pytest.approx(50 / np.sqrt(-np.log(0.025)))


def test_bounds_on_survival_match_the_exponential_closed_form():
    fit = Exponential.fit(Lives(np.arange(1, 26)))
    spread = np.exp(stats.norm.ppf(0.975) / 5)
    assert fit.survival_bounds(13) == pytest.approx((np.exp(-spread), np.exp(-1 / spread)))


def test_drawn_laws_scatter_as_the_covariance_says():
    fit = Weibull.fit(arctic_trucks())
    drawn = np.array([law.free for law in fit.draw(np.random.default_rng(0), 4000)])
    assert np.cov(drawn.T) == pytest.approx(fit.covariance, rel=0.15)
