"""MTBF, failure rate, availability and the prevention coefficient."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.stats.arrays import floats
from reliability.stats.curves import Estimate, z_score
from reliability.stats.text import gettext_noop

NO_USAGE = gettext_noop("No usage has been observed yet. Meter readings will give it.")
NO_FAILURES = gettext_noop("There has been no failure yet, so only a lower bound can be given.")
WIDENED = gettext_noop("Vehicles differ more than chance allows, so the bounds are widened.")
NO_SPEED = gettext_noop(
    "Availability compares hours with hours. Enter the model's mean speed to get it."
)
NO_RESTORATIONS = gettext_noop("No card gives the hours taken to find and fix the failure.")
NO_MTBF = gettext_noop("Availability needs an MTBF, and there is none yet.")
ONE_RESTORATION = gettext_noop("Only one repair was timed, so there are no bounds.")
NO_SERVICE = gettext_noop("No vehicle was in service in this period.")
NOTHING_TO_PREVENT = gettext_noop("No failure has occurred or been prevented yet.")


def _poisson_bounds(failures: float, dispersion: float, level: float) -> tuple[float, float]:
    """Exact bounds on a Poisson mean; χ²(p; 2r) / 2 is the gamma quantile.

    Over-dispersed counts hold the information of r / dispersion failures.
    """
    tail, r = float(special.ndtr(-z_score(level))), failures / dispersion
    lower = special.gammaincinv(r, tail) if r else 0.0
    return float(lower * dispersion), float(special.gammainccinv(r + 1, tail) * dispersion)


def mtbf(
    exposure: float, failures: float, *, dispersion: float = 1.0, level: float = 0.95
) -> Estimate:
    if not exposure > 0:
        return Estimate.withheld(NO_USAGE)
    exposure = float(exposure)
    fewest, most = _poisson_bounds(failures, dispersion, level)
    if not failures:
        return Estimate(None, exposure / most, reason=NO_FAILURES)
    upper = exposure / fewest if fewest else None
    note = WIDENED if dispersion > 1 else None
    return Estimate(exposure / float(failures), exposure / most, upper, note=note)


def failure_rate(
    exposure: float, failures: float, *, dispersion: float = 1.0, level: float = 0.95
) -> Estimate:
    """Failures per unit of usage."""
    if not exposure > 0:
        return Estimate.withheld(NO_USAGE)
    counts = (failures, *_poisson_bounds(failures, dispersion, level))
    value, lower, upper = (float(count / exposure) for count in counts)
    return Estimate(value, lower, upper, note=WIDENED if dispersion > 1 else None)


def dispersion(failures: ArrayLike, exposure: ArrayLike) -> float:
    """The variance of the total count over Poisson's, from each vehicle's failures and usage.

    It is 1 unless Dean's score test finds, at 5%, that vehicles differ more than chance allows.
    """
    usage = floats(exposure)
    counts, usage = floats(failures)[usage > 0], usage[usage > 0]
    if len(usage) < 2 or counts.sum() < 2:
        return 1.0
    share = usage / usage.sum()
    expected = counts.sum() * share
    squares = (counts - expected) ** 2
    score = (squares - counts + share * expected).sum() / math.sqrt(2 * (expected @ expected))
    if score < z_score(0.9):
        return 1.0
    # Estimating the rate from the same counts shrinks each residual by its share.
    return max(1.0, float(squares.sum() / (expected @ (1 - share))))


def inherent_availability(
    mtbf: Estimate, hours_per_unit: float | None, restoration_hours: ArrayLike, level: float = 0.95
) -> Estimate:
    """K = T0 / (T0 + Tr), both in hours. The bounds join those of T0 and Tr on the log scale."""
    hours = floats(restoration_hours)
    hours = hours[np.isfinite(hours)]
    if mtbf.value is None:
        return Estimate.withheld(NO_MTBF)
    if not hours_per_unit:
        return Estimate.withheld(NO_SPEED)
    if not hours.any():
        return Estimate.withheld(NO_RESTORATIONS)
    ratio = float(hours.mean()) / (mtbf.value * hours_per_unit)
    estimate = Estimate(1 / (1 + ratio))
    if len(hours) < 2:
        return replace(estimate, note=ONE_RESTORATION)
    if not mtbf.lower or not mtbf.upper:
        return estimate
    student = special.stdtrit(len(hours) - 1, 0.5 + level / 2)
    spread = student * hours.std(ddof=1) / hours.mean() / math.sqrt(len(hours))
    worse = math.hypot(spread, math.log(mtbf.value / mtbf.lower))
    better = math.hypot(spread, math.log(mtbf.upper / mtbf.value))
    lower, upper = special.expit(-math.log(ratio) + np.array([-worse, better])).tolist()
    return replace(estimate, lower=lower, upper=upper, note=mtbf.note)


def downtime(vehicle: ArrayLike, start: ArrayLike, end: ArrayLike) -> float:
    """The total length of out-of-service periods, overlaps on one vehicle counted once."""
    starts = floats(start)
    times = np.concatenate([starts, np.maximum(floats(end), starts)])
    order = np.lexsort((times, np.tile(np.asarray(vehicle), 2)))
    open_periods = np.cumsum(np.repeat([1, -1], len(starts))[order])
    return float(np.diff(times[order])[open_periods[:-1] > 0].sum())


def operational_availability(downtime: float, calendar: float) -> Estimate:
    if not calendar > 0:
        return Estimate.withheld(NO_SERVICE)
    return Estimate(max(0.0, float(1 - downtime / calendar)))


def prevention_coefficient(prevented: int, occurred: int, level: float = 0.95) -> Estimate:
    """prevented / (prevented + occurred), with Clopper–Pearson bounds."""
    if not prevented + occurred:
        return Estimate.withheld(NOTHING_TO_PREVENT)
    tail = (1 - level) / 2
    lower = special.betaincinv(prevented, occurred + 1, tail) if prevented else 0.0
    upper = special.betaincinv(prevented + 1, occurred, 1 - tail) if occurred else 1.0
    return Estimate(float(prevented / (prevented + occurred)), float(lower), float(upper))
