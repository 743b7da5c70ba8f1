"""Lives skip the pools that `orderly_pools` picks. Following every part must give the same."""

import random

import numpy as np
import pytest

from reliability.history.pools import orderly_pools
from reliability.history.replay import Replay
from reliability.history.stays import Move, Origin, ShopEvent, Window

WINDOWS = dict.fromkeys(range(6), Window(0, 1e4, 0, 0, np.nan, True, 1, 1))
FLAGS = {"fails": 0.9, "renews": 0.98, "restores": 0.3, "discards": 0.9, "replaces": 0.8}
FLAGS |= {"inherited": 0.01, "back_dated": 0.01}
SHOP = [ShopEvent("P9", 0, "used", 1, "", "", 700)]


def random_moves(rng):
    """Two pools of units, with blanks, slips and several changes in a day."""
    moves, fitted, shelves = [], {}, ([], [])
    for row, day in enumerate(sorted(rng.choices(range(1, 25), k=12))):
        vehicle = rng.choice(list(WINDOWS))
        shelf = shelves[vehicle % 2]
        off, on = (
            rng.choices([usual, "", f"p{rng.randrange(12)}"], [60, 1, 2])[0]
            for usual in (
                fitted.get(vehicle, f"F{vehicle}"),
                shelf.pop(0) if len(shelf) > rng.randrange(3) else f"P{row}",
            )
        )
        fitted[vehicle] = on
        shelf.append(off)
        flags = {name: rng.random() < chance for name, chance in FLAGS.items()}
        place = row, vehicle, "", day, day, 100.0 * day, 2, rng.choice(["", "Acme"]), row + 1, 0
        moves.append(Move(*place, off, on, **flags))
    return sorted(moves, key=lambda move: move.vehicle)


def stays(moves):
    found = {vehicle: [] for vehicle in WINDOWS}
    for stay in Replay(WINDOWS, set()).run(moves, SHOP).stays:
        found[stay.vehicle].append((stay.began, stay.entry, stay.doubtful, stay.origin))
    return found


@pytest.mark.parametrize("seed", range(4))
def test_skipped_pools_begin_each_life_at_nought_and_change_no_other(seed):
    rng, overhauled_in_all = random.Random(seed), 0
    for _ in range(300):
        moves = random_moves(rng)
        columns = dict(zip(Move._fields, map(np.array, zip(*moves, strict=True)), strict=True))
        columns["component"] = np.ones(len(moves), int)
        skip, again = orderly_pools(columns["vehicle"], columns, {"P9"})
        whole, rest = stays(moves), stays([moves[at] for at in np.flatnonzero(~skip)])
        for move, skipped, overhauled in zip(moves, skip, again, strict=True):
            if skipped:
                outside = overhauled and bool(move.supplier)
                origin = Origin(move.time, 2, move.supplier, False, overhauled, outside)
                assert (move, 0, False, origin) in whole[move.vehicle]
                assert not any(doubtful for _, _, doubtful, _ in whole[move.vehicle])
            else:
                assert repr(rest[move.vehicle]) == repr(whole[move.vehicle])
        overhauled_in_all += again.sum()
    assert overhauled_in_all > 100
