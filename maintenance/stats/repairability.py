"""Repairability of parts and assemblies, and whether to repair a part or buy a new one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from maintenance.stats.maintainability import Indicator, ranked, withheld
from reliability.stats.text import gettext_noop

NO_PART_OPERATIONS = gettext_noop("List the operations that repair this part, with their times.")
NO_ASSEMBLY_OPERATIONS = gettext_noop(
    "List the operations that take this assembly apart and put it together, with their times."
)
NO_PARTS = gettext_noop("List the parts of this assembly.")
PART_WITHHELD = gettext_noop("One of its parts has no repair operations yet.")
SHARES_PAST_ONE = gettext_noop(
    "The shares found fit and found repairable add up to more than 1: a part is one or the other."
)


@dataclass(frozen=True)
class Step:
    """A repair operation: its main and auxiliary hours, and its skill factor k."""

    name: str
    main: float
    auxiliary: float = 0.0
    skill: float = 1.0

    def __post_init__(self) -> None:
        if not (self.main >= 0 and self.auxiliary >= 0 and self.skill > 0):
            raise ValueError(f"{self.name!r} needs times of 0 or more and a skill factor above 0.")


@dataclass(frozen=True)
class Part:
    """`price` is that of a new part, or the last one known where none can be had."""

    name: str
    price: float
    repair_cost: float
    fit_share: float
    repairable_share: float
    steps: tuple[Step, ...] = ()
    equipment: float = 1.0
    obtainable: bool = True

    def __post_init__(self) -> None:
        if not (self.fit_share >= 0 and self.repairable_share >= 0):
            raise ValueError("A share cannot be negative.")
        check_shares(self.fit_share, self.repairable_share)
        if not 0 < self.equipment <= 1:
            raise ValueError("The equipment factor must be above 0 and at most 1.")
        if not (self.price > 0 and self.repair_cost >= 0):
            raise ValueError("A part needs a price above 0 and a repair cost of 0 or more.")


@dataclass(frozen=True)
class Choice:
    """`verdict` is "repair", "buy", "either" or, where no new part can be had, "only_repair".

    `saving` is what the better choice saves over the life of one new part, and `break_even`
    the repair cost at which the two are equal.
    """

    verdict: str
    economy: float
    saving: float | None
    break_even: float | None


def check_shares(fit_share: float, repairable_share: float) -> None:
    if fit_share + repairable_share > 1 + 1e-9:
        raise ValueError(SHARES_PAST_ONE)


def economy(price: float | None, repair_cost: float) -> float:
    """K_e = price / (price + repair cost). No price means no new part: the limit, 1."""
    return 1.0 if price is None else price / (price + repair_cost)


def repair_or_buy(price: float | None, repair_cost: float, life_ratio: float = 1.0) -> Choice:
    """`life_ratio` is the life of a repaired part over that of a new one."""
    if not (life_ratio > 0 and repair_cost >= 0 and (price is None or price > 0)):
        raise ValueError("Price and life must be above 0, and the repair cost 0 or more.")
    if price is None:
        return Choice("only_repair", economy(None, repair_cost), None, None)
    for_one_life = repair_cost / life_ratio
    if math.isclose(for_one_life, price):
        verdict = "either"
    else:
        verdict = "repair" if for_one_life < price else "buy"
    saving = abs(price - for_one_life)
    return Choice(verdict, economy(price, repair_cost), saving, price * life_ratio)


def main_share(steps: Sequence[Step]) -> float | None:
    """Σ t·k main / (Σ t·k main + Σ t·k auxiliary); None where no time is spent."""
    main = math.fsum(step.main * step.skill for step in steps)
    whole = main + math.fsum(step.auxiliary * step.skill for step in steps)
    return main / whole if whole else None


def part_repairability(part: Part) -> Indicator:
    """P_fit + P_repair·(main share)·K_equipment·K_e; contributors are auxiliary work."""
    if part.repairable_share == 0:
        return Indicator(part.fit_share)
    share = main_share(part.steps)
    if share is None:
        return withheld(NO_PART_OPERATIONS)
    k_e = economy(part.price if part.obtainable else None, part.repair_cost)
    value = part.fit_share + part.repairable_share * share * part.equipment * k_e
    return Indicator(min(value, 1.0), ranked((s.name, s.auxiliary * s.skill) for s in part.steps))


def assembly_repairability(steps: Sequence[Step], parts: Sequence[Part]) -> Indicator:
    """(main share)·Σ S·P_part / Σ S; contributors are parts, by the value lost, S·(1 − P)."""
    if not parts:
        return withheld(NO_PARTS)
    share = main_share(steps)
    if share is None:
        return withheld(NO_ASSEMBLY_OPERATIONS)
    lost = []
    for part in parts:
        value = part_repairability(part).value
        if value is None:
            return withheld(PART_WITHHELD)
        lost.append((part.name, part.price * (1 - value)))
    kept = 1 - math.fsum(amount for _, amount in lost) / math.fsum(p.price for p in parts)
    return Indicator(share * kept, ranked(lost))
