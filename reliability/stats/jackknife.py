"""How much do pooled warranty figures owe to any one vehicle? Leave each out in turn."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability.stats.arrays import Floats
from reliability.stats.text import gettext_noop

ONE_VEHICLE = gettext_noop("The jackknife needs claims from at least two vehicles.")
LIMITING_SHARE = 0.8
MOST_LIMITING = 5


@dataclass(frozen=True)
class Influence:
    """A vehicle, by its row, and the MTBF that is left without it."""

    vehicle: int
    failures: int
    without: float


@dataclass(frozen=True)
class Jackknife:
    influential: list[Influence]
    bias: float | None = None
    standard_error: float | None = None
    corrected: float | None = None
    reason: str | None = None


@dataclass(frozen=True)
class LimitingParts:
    """Parts by column and vehicles by row.

    `kept` is, for each part, the share of the deletions after which it is on the list.
    `decisive` are the vehicles without which the list is another.
    """

    parts: list[int]
    flow: Floats
    kept: Floats
    decisive: list[int]


def jackknife_mtbf(exposure: Floats, failures: Floats, most: int = 3) -> Jackknife:
    """Quenouille's bias and Tukey's standard error of Σ exposure / Σ failures, by vehicle."""
    if np.count_nonzero(failures) < 2:
        return Jackknife([], reason=ONE_VEHICLE)
    rows = np.flatnonzero((exposure > 0) | (failures > 0))
    whole = exposure.sum() / failures.sum()
    without = (exposure.sum() - exposure[rows]) / (failures.sum() - failures[rows])
    bias = float((len(rows) - 1) * (without.mean() - whole))
    order = np.argsort(-np.abs(without - whole), kind="stable")[:most]
    return Jackknife(
        [Influence(int(rows[i]), int(failures[rows[i]]), float(without[i])) for i in order],
        bias,
        float(np.sqrt((len(rows) - 1) * without.var())),
        float(whole - bias),
    )


def limiting_parts(exposure: Floats, failures: Floats, quantity: Floats) -> LimitingParts:
    """The fewest parts, five at most, that give four fifths of a vehicle's failure flow.

    `exposure` (of one part, times the number fitted) and `failures` have a row for each vehicle
    and a column for each part. `quantity` is how many of each the vehicle in question carries.
    The list survives a deletion if the same parts still head the ranking.
    """
    flow = quantity * _rate(failures.sum(axis=0), exposure.sum(axis=0))
    order = np.argsort(-flow, kind="stable")
    if not flow.any():
        return LimitingParts([], flow, np.zeros_like(flow), [])
    covered = np.cumsum(flow[order]) / flow.sum()
    size = min(int(np.searchsorted(covered, LIMITING_SHARE - 1e-12)) + 1, MOST_LIMITING)
    without = quantity * _rate(failures.sum(axis=0) - failures, exposure.sum(axis=0) - exposure)
    # Ranked from the full order, so that a tie alone changes nothing.
    leaders = order[np.argsort(-without[:, order], axis=1, kind="stable")[:, :size]]
    listed: NDArray[np.bool_] = np.zeros(without.shape, dtype=bool)
    np.put_along_axis(listed, leaders, True, axis=1)
    listed &= without > 0
    decisive = np.flatnonzero(~listed[:, order[:size]].all(axis=1))
    return LimitingParts(order[:size].tolist(), flow, listed.mean(axis=0), decisive.tolist())


def _rate(failures: Floats, exposure: Floats) -> Floats:
    return np.divide(failures, exposure, where=exposure > 1e-9, out=np.zeros(exposure.shape))
