"""Finds the positions whose serial numbers change nothing about their lives."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from fleet.codes import key_of
from fleet.usage.arrays import Flags, run_starts


def used_once(
    slot: np.ndarray, moves: Mapping[str, np.ndarray], met_elsewhere: Collection[str]
) -> Flags:
    """The moves at positions where each part came new, and was never heard of again once off.

    Such a position shares no part with another, and its lives are those that it would have with no
    numbers. `slot` numbers the positions from 0, and each one's moves come together, in order.
    """
    count = len(slot)
    codes, serials = pd.factorize(np.concatenate([moves["part_off"], moves["part_on"]]))
    keys = np.array(["", *map(key_of, [*serials.tolist(), *met_elsewhere])], dtype=object)
    numbers = pd.factorize(keys)[0]  # 0 is none
    named = np.r_[numbers[1 + codes], numbers[1 + len(serials) :]]
    off, on, mentions = named[:count], named[count : 2 * count], np.bincount(named)

    there = np.where(run_starts(slot), 0, np.roll(on, 1))
    as_fitted = (off != 0) & (off == there) & (mentions[off] == 2)
    plain_off = (off == 0) | as_fitted | ((there == 0) & (mentions[off] == 1))
    plain_on = (mentions[on] == 1) | np.roll(as_fitted, -1)
    # An overhaul that names no part taken off is of the very part that stays or goes on.
    changed = ~moves["restores"] | (off != 0)
    plain = plain_off & changed & np.where(on == 0, moves["replaces"] | moves["restores"], plain_on)
    plain &= moves["renews"] & ~moves["inherited"] & ~moves["back_dated"]
    return np.asarray(np.bincount(slot, ~plain) == 0)[slot]
