"""Whether a period was worse or better than the one before it."""

from collections.abc import Sequence

import numpy as np

from fleet.usage import units
from reliability.overview.coverage import FEWEST_EXPECTED, SILENT_SHARE
from reliability.overview.sums import ON_RECORD, ModelSums, dispersion_of, figures_of
from reliability.stats import Estimate, rates

# Two periods are not compared on fewer failures than this in either.
FEWEST_COMPARED = 5
# Bounds at this level part in 5% of the cases where nothing has changed: 1.96 / √2 deviations each.
PARTING = 0.834


def direction(
    models: Sequence[ModelSums], first: int, last: int, depot_id: int, unit: str
) -> str | None:
    """The MTBF of these months: "worse", "better" or "steady". None if the records cannot tell."""
    models = [sums for sums in models if units.factor(sums.model.unit, unit)]
    length, periods = last - first + 1, []
    in_use = {month for sums in models for month in sums.months_at(depot_id).tolist()}
    for start in (first, first - length):
        found = figures_of(
            [sums.total(start, start + length - 1, depot_id) for sums in models], unit
        )
        short = len(in_use.intersection(range(start, start + length))) < ON_RECORD * length
        if short or found.partial or found.rated_failures < FEWEST_COMPARED or not found.mtbf.value:
            return None
        periods.append(found)
    if _below(*(_bounded(p.exposure, p.rated_failures, p.dispersion) for p in periods)):
        return "worse"
    # A vehicle that has just left still counts as running, which flatters the latest period. So
    # an improvement must part the full 95% bounds.
    now, before = periods
    return "better" if _below(before.mtbf, now.mtbf) else "steady"


def worse_by_time(
    models: Sequence[ModelSums], first: int, last: int, depot_id: int
) -> tuple[float, float] | None:
    """Days in service to a failure, in these months and before them, if they have clearly fallen.

    This needs no meter, so it can warn where usage is known only up to each vehicle's last card.
    It never tells of an improvement, which records that come in late would feign.
    """
    length, mtbfs = last - first + 1, []
    for start in (first, first - length):
        end = start + length - 1
        totals = [sums.total(start, end, depot_id) for sums in models]
        days, failures = (
            sum((sums.by_month(name, start, end, depot_id) for sums in models), np.zeros(length))
            for name in ("present_days", "all_failures")
        )
        if failures.sum() < FEWEST_COMPARED or not days.all():
            return None
        usual = days * failures.sum() / days.sum()
        silent = (failures < SILENT_SHARE * usual) & (usual >= FEWEST_EXPECTED)
        if silent.any() or any(total.only_failed for total in totals):
            return None
        mtbfs.append(_bounded(days.sum(), failures.sum(), dispersion_of(totals, "all_failures")))
    now, before = mtbfs
    return (now.value, before.value) if now.value and before.value and _below(now, before) else None


def _bounded(exposure: float, failures: float, dispersion: float) -> Estimate:
    return rates.mtbf(exposure, failures, dispersion=dispersion, level=PARTING)


def _below(one: Estimate, other: Estimate) -> bool:
    return (one.upper or np.inf) < (other.lower or 0)
