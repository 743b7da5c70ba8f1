"""Finds the pools of exchange units whose lives need no replay."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd
from scipy import sparse

from fleet.codes import key_of
from fleet.usage.arrays import Flags, run_starts


def orderly_pools(
    slot: np.ndarray, moves: Mapping[str, np.ndarray], met_elsewhere: Collection[str]
) -> tuple[Flags, Flags]:
    """The moves of orderly pools, and those among them that fit an overhauled unit.

    A pool is the positions that share parts. In an orderly one no record contradicts another, and
    every part goes on new, or on a later day than it came off spent, so each life begins at nought.
    `slot` numbers the positions from 0, and each one's moves come together, in order.
    """
    # Each move makes two mentions of a part: off, then on.
    codes, serials = pd.factorize(np.c_[moves["part_off"], moves["part_on"]].ravel())
    keys = np.array(["", *map(key_of, [*met_elsewhere, *serials.tolist()])], dtype=object)
    numbers = pd.factorize(keys)[0]
    number = numbers[1 + len(met_elsewhere) + codes]
    only_here = number > numbers[: 1 + len(met_elsewhere)].max()
    part = pd.factorize(moves["component"].repeat(2) * len(keys) + number)[0]

    order = np.lexsort((moves["day"].repeat(2), part))
    before = np.empty_like(order)  # the same part's mention before this one, or -1
    before[order] = np.where(run_starts(part[order]), -1, np.roll(order, 1))
    before_off, before_on = before[::2], before[1::2]

    was_there = before_off == np.where(run_starts(slot), -1, 2 * np.arange(len(slot)) - 1)
    spent = moves["restores"] | (moves["fails"] & moves["discards"])
    removal = before_on // 2
    again = (before_on % 2 == 0) & spent[removal] & (moves["day"][removal] < moves["day"])
    orderly = was_there & (again | (before_on == -1)) & only_here[::2] & only_here[1::2]
    orderly &= moves["renews"] & ~moves["inherited"] & ~moves["back_dated"]

    slots = slot.max() + 1
    size = slots + part.max() + 1
    links = sparse.coo_array(
        (np.ones(len(part)), (slot.repeat(2), slots + part)), shape=(size, size)
    )
    pool = sparse.csgraph.connected_components(links, directed=False)[1][slot]
    settled = np.asarray(np.bincount(pool, ~orderly) == 0)[pool]
    return settled, settled & again
