from dataclasses import replace

import numpy as np
import pytest

from benchmarks import planted
from benchmarks.comparisons import Case
from reliability.stats import NoFit
from reliability.stats.life_model import fit_life_model
from reliability.stats.repair_quality import depot_ratios, judge_depots, weigh_depots


def simulate(sizes=(60,) * 6, seed=1, **effects):
    rng = np.random.default_rng(seed)
    return planted.component(rng, planted.fleet(rng, sizes), planted.weibull(2, 100), **effects)


def verdicts(sample):
    return [row.verdict for row in judge_depots({1: fit_life_model(sample)}).overall]


def test_a_depot_that_halves_later_lives_is_named_with_its_ratio():
    sample = simulate(repairs=0.5)
    worst = depot_ratios(weigh_depots(fit_life_model(sample)))[0]
    # The fleet's own later lives include this depot's, which takes the ratio a little over 0.5.
    assert 0.45 < worst.lower < worst.value < worst.upper < 0.7
    assert verdicts(sample) == ["poor"] + ["usual"] * 5


def test_rough_roads_on_record_are_not_blamed_on_the_depot_that_has_most():
    assert verdicts(simulate(rough=0.5)) == ["usual"] * 6


def test_surroundings_that_shorten_first_lives_too_are_not_blamed_on_repairs():
    sample = simulate(surroundings=0.5)
    harsh = depot_ratios(weigh_depots(fit_life_model(sample)))[0]
    assert harsh.lower < 1 < harsh.upper
    assert verdicts(sample) == ["harsh"] + ["usual"] * 5


def test_without_first_lives_short_later_lives_are_shown_but_not_blamed():
    sample = simulate(repairs=0.5)
    assert verdicts(sample.select(~sample.first))[0] == "unconfirmed"


def test_one_excellent_depot_does_not_make_the_others_poor():
    assert verdicts(simulate((200,) * 3, repairs=2)) == ["good", "usual", "usual"]


def test_of_two_depots_the_worse_is_named():
    assert verdicts(simulate((80, 80), repairs=0.5)) == ["poor", "usual"]


def test_a_depot_with_few_repairs_is_shrunk_toward_one_with_wider_bounds():
    thin, thick = (
        depot_ratios(weigh_depots(fit_life_model(simulate((size, 80, 80, 80), repairs=0.6))))[0]
        for size in (1, 40)
    )
    assert thick.value < thin.value
    assert thin.upper / thin.lower > thick.upper / thick.lower


def test_the_order_of_lives_does_not_matter():
    sample = simulate(repairs=0.7)
    shuffled = sample.select(np.random.default_rng(0).permutation(len(sample.first)))
    a, b = (depot_ratios(weigh_depots(fit_life_model(s))) for s in (sample, shuffled))
    assert [row.value for row in a] == pytest.approx([row.value for row in b])


def test_one_depot_alone_has_nothing_to_be_compared_with():
    sample = simulate()
    with pytest.raises(NoFit):
        weigh_depots(fit_life_model(replace(sample, depot=np.zeros_like(sample.depot))))


def test_fleets_with_nothing_planted_are_seldom_accused_where_plain_tests_often_accuse():
    rng = np.random.default_rng(3)
    outcomes = [Case(spread=0.15).depots(rng) for _ in range(30)]
    assert sum(outcome["false"] for outcome in outcomes) <= 2
    assert sum(outcome["plain false"] for outcome in outcomes) >= 15
