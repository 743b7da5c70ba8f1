import json

import numpy as np
import pytest

from reliability.stats import Gamma, Lives, Lognormal, Weibull, analyse_lives, best_fit, best_law
from reliability.stats.diagnostics import analyse_modes, diagnose
from reliability.stats.summary import against_norm, student_interval
from tests.support.public_lives import arctic_trucks, expected, public_lives


def test_weibull_stays_unless_beaten_by_more_than_two(shared_data):
    life = analyse_lives(public_lives(shared_data, "shock_absorber_M2"))
    assert 0 < life["fits"]["weibull"]["aicc"] - life["fits"]["lognormal"]["aicc"] < 2
    assert life["best"] == "weibull"
    # Gamma's log-likelihood is 1.095 higher, so its AICc is 2.19 lower.
    assert analyse_lives(arctic_trucks())["best"] == "gamma"


def test_a_pinned_law_is_used_and_comes_back_from_storage():
    life = json.loads(json.dumps(analyse_lives(arctic_trucks(), pinned="lognormal")))
    assert (life["best"], life["pinned"]) == ("lognormal", True)
    assert best_law(life).parameters == pytest.approx(Lognormal.fit(arctic_trucks()).law.parameters)
    assert best_fit(life).aicc == pytest.approx(2 * 112.148 + 4 + 12 / 47, abs=2e-3)


def test_a_pinned_law_that_cannot_be_fitted_gives_way_and_says_so():
    life = analyse_lives(arctic_trucks(), pinned="exponential_mixture")
    assert (life["best"], life["pinned"]) == ("gamma", False)
    assert "pinned law cannot be fitted" in life["note"]


def test_wear_out_is_not_claimed_for_the_bearing_cages(shared_data):
    life = analyse_lives(public_lives(shared_data, "bearing_cage"), thorough=True)
    plain = life["fits"]["weibull"]["plain_bounds"]["shape"]
    assert plain == pytest.approx([0.971, 3.580], abs=5e-4)
    assert (life["wears_out"], life["weak"]) == (False, True)


def test_under_three_failures_there_is_a_fallback_instead_of_a_fit():
    life = analyse_lives(Lives([30, 40, 120], [1, 1, 0]), assumed_shape=3)
    assert (life["best"], life["fits"]) == (None, {})
    assert "at least 3" in life["reason"]
    assert life["fallback"]["mtbf"]["value"] == 95
    assert life["fallback"]["weibull"]["scale"] ** 3 == pytest.approx((30**3 + 40**3 + 120**3) / 2)


def test_a_single_failure_gets_a_band_from_age_zero():
    lives = Lives([45_000, 80_000], [True, False])
    [band] = diagnose(lives, analyse_lives(lives))["bands"]
    assert (band["from"], band["to"]) == (0, 50_000)
    assert band["hazard"]["value"] == pytest.approx(1 / 95_000)


def test_a_life_of_no_length_changes_no_fit():
    fits = analyse_lives(Lives([5, 6, 8]))["fits"]
    assert analyse_lives(Lives([0, 5, 6, 8], [0, 1, 1, 1]))["fits"] == fits
    assert fits["weibull"]["aicc"] is None
    assert "too few lives" in fits["weibull"]["reason"]


def test_a_negative_b10_is_withheld_with_its_reason():
    normal = analyse_lives(Lives([1, 2, 3, 4, 100]))["fits"]["normal"]
    assert normal["b10"] is None
    assert "no B10" in normal["reason"]


def test_tied_failures_are_not_called_exponential():
    assert analyse_lives(Lives([5.0] * 20))["best"] is None


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40))
def test_hard_lives_give_valid_json_with_estimates_inside_their_bounds(seed):
    rng = np.random.default_rng(seed)
    law, size = Weibull(np.exp(rng.uniform(-1.2, 3)), 100), rng.choice([0, 1, 3, 5, 30])
    entry = law.sample(rng, size) * (rng.random(size) < rng.choice([0, 0.5, 1]))
    ages = np.ceil(law.sample(rng, entry=entry) / 20) * 20
    lives = Lives(ages, rng.random(size) < 0.7, entry)
    life = analyse_lives(lives)
    json.dumps([life, diagnose(lives, life)], allow_nan=False)
    assert bool(life["best"]) != bool(life["reason"])
    for fit in life["fits"].values():
        for name, (lower, upper) in fit["bounds"].items():
            if fit[name] is not None and fit[name] > 0:
                assert (lower or 0) <= fit[name] <= (upper or np.inf)


def test_the_order_of_rows_does_not_matter():
    rng = np.random.default_rng(3)
    lives = Lives(Gamma(3, 20).sample(rng, 200), rng.random(200) < 0.6)
    first, second = analyse_lives(lives), analyse_lives(lives.select(rng.permutation(200)))
    assert first["survival"] == second["survival"]
    for name, fit in first["fits"].items():
        assert second["fits"][name]["b10"] == pytest.approx(fit["b10"], rel=1e-7)


def test_each_mode_counts_the_others_as_suspensions(shared_data):
    modes = np.where(public_lives(shared_data, "shock_absorber_M1").failed, "M1", "M2")
    found = analyse_modes(public_lives(shared_data, "shock_absorber"), modes)
    assert [life["mode"] for life in found] == ["M1", "M2"]
    for life in found:
        name = f"shock_absorber_{life['mode']}"
        reference = expected(shared_data, "lives", name)["weibull"]["reference"]
        assert life["fits"]["weibull"]["shape"] == pytest.approx(reference["shape"])


class TestArcticTrucks:
    @pytest.fixture
    def found(self):
        return diagnose(arctic_trucks(), analyse_lives(arctic_trucks()))

    def test_the_summary_gives_the_worked_values(self, found):
        summary, mean = found["summary"], found["summary"]["mean"]
        figures = (mean["value"], summary["variance"], summary["sigma"], 100 * summary["cv"])
        assert figures == pytest.approx((41.36, 102.41, 10.12, 24.47), abs=0.006)
        assert (mean["lower"], mean["upper"]) == pytest.approx((38.45, 44.27), abs=0.005)
        over_n = student_interval(mean["value"], summary["sigma"], 50)
        assert over_n == pytest.approx((38.48, 44.24), abs=0.005)
        assert summary["homogeneous"]

    def test_a_norm_of_forty_is_not_rejected_and_one_of_fifty_is(self, found):
        test = against_norm(found["summary"], 40)
        assert (test["t"], test["critical"]) == pytest.approx((0.94, 2.01), abs=0.005)
        assert test["verdict"] == "consistent"
        assert against_norm(found["summary"], 50)["verdict"] == "below"

    def test_the_histogram_keeps_the_bands(self, found):
        density = [band["density"] for band in found["bands"][:4]]
        assert density == pytest.approx([0.014, 0.023, 0.032, 0.041], abs=5e-4)
        survival = [0.94, 0.84, 0.70, 0.52, 0.38, 0.26, 0.16, 0.08, 0.02, 0]
        assert [band["survival"] for band in found["bands"]] == pytest.approx(survival)

    def test_the_exponential_law_is_given_and_rejected(self, found):
        law = best_law(analyse_lives(arctic_trucks(), pinned="exponential"))
        assert 1 / law.mean == pytest.approx(0.0242, abs=5e-5)
        assert law.sf([24.2, 59.4, 94.6]) == pytest.approx([0.557, 0.238, 0.101], abs=6e-4)
        assert found["goodness"]["exponential"]["p_value"] < 1e-6
        assert not found["goodness"]["gamma"]["rejected"]


def test_with_suspensions_the_summary_is_of_the_fitted_law(shared_data):
    lives = public_lives(shared_data, "shock_absorber")
    summary = diagnose(lives, analyse_lives(lives))["summary"]
    assert not summary["complete"]
    assert summary["mean"]["value"] == pytest.approx(24811.5, rel=1e-4)  # scale·Γ(1 + 1/shape)
    assert against_norm(summary, 15000)["verdict"] == "above"
    assert against_norm(summary, 15000)["t"] is None
