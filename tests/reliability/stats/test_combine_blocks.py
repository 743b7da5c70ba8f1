import heapq

import numpy as np
import pytest

from reliability.stats.blocks import Flow, combine, mission_reliability


def flow(rate, down):
    return Flow(np.array([rate]), np.array([rate * down]))


def test_two_in_parallel_stop_at_the_textbook_rate():
    q1, q2 = 0.02 / 1.02, 0.15 / 1.15
    block = combine([flow(0.01, 2), flow(0.03, 5)], 1)
    down = block.load / (1 + block.load)
    assert down == pytest.approx(q1 * q2)
    assert block.rate * (1 - down) == pytest.approx(0.01 * (1 - q1) * q2 + 0.03 * (1 - q2) * q1)


def test_mission_reliability_has_its_closed_forms():
    members = [np.array([r]) for r in (0.9, 0.8, 0.7)]
    found = [mission_reliability(members, needed)[0] for needed in (3, 1, 2)]
    assert found == pytest.approx([0.504, 0.994, 0.72 + 0.63 + 0.56 - 2 * 0.504])


def test_a_block_cannot_need_more_than_it_has():
    with pytest.raises(ValueError, match="2 members cannot need 3"):
        combine([flow(1, 1)] * 2, 3)


def test_nested_blocks_agree_with_a_simulation_of_wearing_members():
    """Two of three must work: a lone member, another, and a parallel pair."""
    rng, means, downs = np.random.default_rng(4), [100, 60, 40, 50], [8, 6, 10, 12]

    def life(member):
        return means[member] / 0.8862 * rng.weibull(2)

    def works(up):
        return up[0] + up[1] + (up[2] or up[3]) >= 2

    up, events = [True] * 4, sorted((life(member), member) for member in range(4))
    now = running = stops = 0
    for _ in range(100_000):
        time, member = heapq.heappop(events)
        before, up[member] = works(up), not up[member]
        running, now = running + before * (time - now), time
        stops += before and not works(up)
        heapq.heappush(events, (now + (life(member) if up[member] else downs[member]), member))
    members = [flow(1 / mean, down) for mean, down in zip(means, downs, strict=True)]
    block = combine([*members[:2], combine(members[2:], 1)], 2)
    assert stops / running == pytest.approx(block.rate[0], rel=0.05)
    assert 1 - running / now == pytest.approx(block.load[0] / (1 + block.load[0]), rel=0.06)

    lives = rng.weibull(2, (4, 40_000))
    survival = [np.exp([-(0.8**2)])] * 4
    mission = mission_reliability([*survival[:2], mission_reliability(survival[2:], 1)], 2)
    alive = (lives > 0.8).astype(int)
    assert np.mean(alive[0] + alive[1] + (alive[2] | alive[3]) >= 2) == pytest.approx(
        mission[0], abs=0.01
    )
