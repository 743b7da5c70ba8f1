from dataclasses import replace

import numpy as np
import pytest

from maintenance.stats import repairability as r
from maintenance.stats.repairability import Part, Step

# Main 2·1.5 + 1 = 4 and auxiliary 0.4·1.5 + 0.4 = 1, so the main share is 0.8. K_e = 0.75.
STEPS = (Step("grind", 2, 0.4, skill=1.5), Step("polish", 1, 0.4))
SHAFT = Part("shaft", 300, 100, fit_share=0.2, repairable_share=0.5, steps=STEPS, equipment=0.9)
SEAL = Part("seal", 100, 0, fit_share=0.1, repairable_share=0)


def test_economy_is_the_price_over_price_and_repair():
    assert r.economy(300, 100) == 0.75


def test_a_part_adds_what_is_fit_to_what_repair_wins_back():
    assert r.part_repairability(SHAFT).value == pytest.approx(0.47)  # 0.2 + 0.5 · 0.8 · 0.9 · 0.75


def test_where_no_new_part_can_be_had_the_cost_of_repair_does_not_count_against_it():
    assert r.part_repairability(replace(SHAFT, obtainable=False)).value == pytest.approx(0.56)
    assert r.repair_or_buy(None, 10_000) == r.Choice("only_repair", 1, None, None)


def test_an_assembly_weighs_its_parts_by_price():
    found = r.assembly_repairability([Step("strip", 3, 1)], [SHAFT, SEAL])
    assert found.value == pytest.approx(0.283125)  # 0.75 · (300 · 0.47 + 100 · 0.1) / 400
    assert [c.name for c in found.contributors] == ["shaft", "seal"]


@pytest.mark.parametrize(
    ("cost", "life", "verdict", "saving"),
    [
        (100, 1, "repair", 200),
        (400, 1, "buy", 100),
        (200, 0.5, "buy", 100),
        (150, 0.5, "either", 0),
    ],
)
def test_repair_or_buy_compares_the_cost_of_one_new_life(cost, life, verdict, saving):
    choice = r.repair_or_buy(300, cost, life)
    assert (choice.verdict, choice.saving, choice.break_even) == (verdict, saving, 300 * life)


def test_both_repairabilities_stay_between_zero_and_one():
    rng = np.random.default_rng(3)
    for _ in range(200):
        steps = tuple(Step("s", *rng.uniform(0.01, 5, 3)) for _ in range(3))
        parts = [
            Part("p", *rng.uniform(1, 1e4, 2), *rng.dirichlet([1, 1, 0.1])[:2], steps)
            for _ in range(3)
        ]
        assert all(0 <= r.part_repairability(part).value <= 1 for part in parts)
        assert 0 <= r.assembly_repairability(steps, parts).value <= 1


def test_missing_operations_withhold_the_part_and_its_assembly():
    bare = replace(SHAFT, steps=())
    assert r.part_repairability(bare).reason == r.NO_PART_OPERATIONS
    assert r.assembly_repairability(STEPS, [bare]).reason == r.PART_WITHHELD
    assert r.assembly_repairability([], [SHAFT]).reason == r.NO_ASSEMBLY_OPERATIONS


def test_shares_that_sum_past_one_are_refused():
    with pytest.raises(ValueError, match="more than 1"):
        replace(SHAFT, fit_share=0.6)
