"""Block diagrams: members in series, in parallel, or k out of n."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliability.stats.arrays import Floats


@dataclass(frozen=True, eq=False)
class Flow:
    """How a member fails, in each of some stretches of usage.

    `rate` is its failures per unit of usage while it works. `load` is its time down over its time
    up: rate × down time, with the down time counted in usage. Its unavailability is u / (1 + u).
    """

    rate: Floats
    load: Floats


def combine(members: Sequence[Flow], needed: int) -> Flow:
    """A block that works while `needed` of its independent, repaired members do.

    It stops when a member fails while exactly n − k others are down. For two in parallel that
    gives ω₁q₂ + ω₂q₁.
    """
    spare = _spare(members, needed)
    if not spare:
        return Flow(np.sum([m.rate for m in members], 0), np.sum([m.load for m in members], 0))
    # For j members down: its probability, and that times the failure rate of those still up.
    chance = np.zeros((spare + 2, *members[0].rate.shape))
    chance[0] = 1
    threat = np.zeros_like(chance)
    for member in members:
        down = member.load / (1 + member.load)
        threat = _shifted(threat, down) + (1 - down) * member.rate * chance
        chance = _shifted(chance, down)
    working = chance[:-1].sum(axis=0)
    return Flow(threat[spare] / working, chance[-1] / working)


def mission_reliability(members: Sequence[Floats], needed: int) -> Floats:
    """The chance that `needed` members survive with no repair: ΠR in series, 1 − Π(1 − R) for 1."""
    chance = np.zeros((_spare(members, needed) + 2, *members[0].shape))
    chance[0] = 1
    for survival in members:
        chance = _shifted(chance, 1 - survival)
    return chance[:-1].sum(axis=0)


def _spare(members: Sequence[object], needed: int) -> int:
    if not 1 <= needed <= len(members):
        raise ValueError(f"A block of {len(members)} members cannot need {needed} of them.")
    return len(members) - needed


def _shifted(by_count: Floats, down: Floats) -> Floats:
    """Add one member to a distribution over the number down, whose last row is "or more"."""
    result = by_count * (1 - down)
    result[1:] += by_count[:-1] * down
    result[-1] += by_count[-1] * down
    return result
