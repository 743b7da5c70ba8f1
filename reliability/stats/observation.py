"""Planning an observation: how many vehicles, failures and years, and when it may stop.

A plan is written N, then U (failed items are not replaced), R (replaced) or M (restored), then
its stop: N (all have failed), r (at r failures), T (at usage T) or z (at each vehicle's own).
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtri, digamma, fdtri

from reliability.stats.arrays import Floats

PLANS = ("NUN", "NUr", "NUT", "NUz", "NRr", "NRT", "NMr", "NMT")
MOST_FAILURES = 1_000_000
# Where nothing is replaced, stopping when this share has failed saves the long wait for the last.
CENSORED_SHARE = 0.5


@dataclass(frozen=True)
class Sizing:
    """`usage` is what each vehicle is expected to run, and `years` the calendar time it takes."""

    vehicles: int
    failures: int
    relative_duration: float
    usage: float
    years: float


@dataclass(frozen=True)
class Progress:
    """`done` is the share of the way to the plan's stop."""

    done: float
    may_stop: bool
    precision: float | None


def fewest_vehicles(error: float, confidence: float) -> int:
    """N = ⌈ln(1 − q) / ln(1 − ε)⌉: the size that shows R ≥ 1 − ε if none fails."""
    _check(error, confidence)
    return max(1, math.ceil(math.log1p(-confidence) / math.log1p(-error) - 1e-9))


def mtbf_precision(failures: float, confidence: float) -> float:
    """The relative error of an MTBF from r failures: 2r / χ²(1 − q; 2r) − 1."""
    return float(2 * failures / chdtri(2 * failures, confidence) - 1)


def failures_needed(error: float, confidence: float) -> int:
    """The least r whose precision is within the error."""
    _check(error, confidence)
    counts = range(1, MOST_FAILURES + 1)
    found = bisect_left(counts, True, key=lambda r: mtbf_precision(r, confidence) <= error)
    if found == len(counts):
        raise ValueError("That precision would take over a million failures.")
    return counts[found]


def unavailability_precision(failures: float, repairs: int, confidence: float) -> float:
    """The relative error of T_r / T_0, which is nearly that of 1 − K, for exponential times."""
    return float(fdtri(2 * failures, 2 * repairs, confidence) - 1)


def size_study(
    plan: str,
    *,
    error: float,
    confidence: float,
    usage_per_failure: float,
    usage_per_year: float,
    vehicles: int | None = None,
    failures: int | None = None,
) -> Sizing:
    """Size a plan. The user's own numbers of vehicles and failures replace the computed ones."""
    if plan not in PLANS:
        raise ValueError(f"The plan must be one of {', '.join(PLANS)}.")
    if not (usage_per_failure > 0 and usage_per_year > 0):
        raise ValueError("Usage per failure and usage per year must be positive.")
    failures = failures or failures_needed(error, confidence)
    fewest = fewest_vehicles(error, confidence)
    if renews(plan):
        vehicles = vehicles or fewest
        lives = failures / vehicles
    else:
        if plan == "NUN":
            vehicles = failures = vehicles or max(fewest, failures)
        vehicles = vehicles or max(fewest, math.ceil(failures / CENSORED_SHARE))
        if failures > vehicles:
            raise ValueError("Each vehicle fails only once in this plan, so it needs r or more.")
        # The r-th of N exponential lives ends, on average, at 1/N + … + 1/(N − r + 1) mean lives.
        lives = float(digamma(vehicles + 1) - digamma(vehicles - failures + 1))
    usage = lives * usage_per_failure
    return Sizing(vehicles, failures, failures / vehicles, usage, usage / usage_per_year)


def renews(plan: str) -> bool:
    """Whether a vehicle stays under observation after it fails."""
    return plan[1] != "U"


def study_progress(
    plan: str,
    sizing: Sizing,
    confidence: float,
    *,
    failures: Floats,
    run: Floats,
    limit: Floats,
    closed: NDArray[np.bool_],
    dispersion: float = 1.0,
) -> Progress:
    """Progress from each enrolled vehicle's failures, usage run and usage limit.

    `closed` marks vehicles that have left service. A plan that stops by usage needs its full
    number of vehicles too: a few that finish early are no reason to stop. Where vehicles
    differ, r failures give only the precision of r / `dispersion`.
    """
    total = int(failures.sum())
    precision = mtbf_precision(max(total / dispersion, 1), confidence) if total else None
    if plan.endswith("r"):
        return Progress(min(total / sizing.failures, 1.0), total >= sizing.failures, precision)
    finished = closed | ((failures > 0) & (not renews(plan)))
    share = finished.astype(float)
    if plan != "NUN":
        share = np.where(finished, 1.0, np.minimum(run / limit, 1.0))
    share = np.where(share > 1 - 1e-9, 1.0, share)
    done = float(share.sum() / max(len(share), sizing.vehicles))
    return Progress(done, done == 1.0, precision)


def _check(error: float, confidence: float) -> None:
    if not (0 < error < 1 and 0.5 < confidence < 1):
        raise ValueError(
            "The error must lie between 0 and 1, and the confidence between 0.5 and 1."
        )
