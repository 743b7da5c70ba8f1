"""Lives skip the positions that `used_once` picks. Following every part must give the same."""

import random

import numpy as np
import pytest

from reliability.history.replay import Replay
from reliability.history.single_use import used_once
from reliability.history.stays import Move, Origin, ShopEvent, Window

VEHICLES = 12
WINDOWS = dict.fromkeys(range(VEHICLES), Window(0, 1e4, 0, 0, np.nan, True, 1, 1))
FLAGS = {"fails": 0.5, "renews": 0.95, "restores": 0.15, "discards": 0.5, "replaces": 0.8}
FLAGS |= {"inherited": 0.03, "back_dated": 0.03}
SHOP = [ShopEvent("P3", 0, "used", 1, "", "", 700)]


def random_moves(rng):
    """Mostly a chain of new parts, with blanks, slips and parts that come back."""
    moves = []
    for vehicle in range(VEHICLES):
        there = rng.choice(["", f"F{vehicle}"])
        for day in sorted(rng.choices(range(1, 30), k=rng.randint(1, 3))):
            row = len(moves)
            off, on = (
                rng.choices([usual, "", f"p{rng.randrange(30)}"], [12, 2, 1])[0]
                for usual in (there, f"P{row}")
            )
            flags = {name: rng.random() < chance for name, chance in FLAGS.items()}
            place = row, vehicle, "", day, day, 100.0 * day, 2, "Acme", row + 1, 0
            moves.append(Move(*place, off, there := on, **flags))
    return moves


def stays(moves):
    found = {vehicle: [] for vehicle in WINDOWS}
    for stay in Replay(WINDOWS, set()).run(moves, SHOP).stays:
        found[stay.vehicle].append((stay.began, stay.entry, stay.doubtful, stay.origin))
    return found


@pytest.mark.parametrize("seed", range(4))
def test_skipped_positions_have_new_parts_and_change_no_other(seed):
    rng, skipped_in_all = random.Random(seed), 0
    for _ in range(100):
        moves = random_moves(rng)
        columns = dict(zip(Move._fields, map(np.array, zip(*moves, strict=True)), strict=True))
        skip = used_once(columns["vehicle"], columns, {"P3"})
        whole, rest = stays(moves), stays([move for move in moves if not skip[move.row]])
        for move in moves:
            if skip[move.row]:
                assert (move, 0, False, Origin(move.time, 2, "Acme")) in whole[move.vehicle]
                assert not any(doubtful for _, _, doubtful, _ in whole[move.vehicle])
            else:
                assert repr(rest[move.vehicle]) == repr(whole[move.vehicle])
        skipped_in_all += skip.sum()
    assert skipped_in_all > 300
