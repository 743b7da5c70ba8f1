"""Where an engineer's norms are missed."""

from dataclasses import dataclass

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from reliability.models.norms import Norm
from reliability.overview.overview import Overview
from reliability.overview.sums import figures_of
from reliability.stats import Estimate, rates

INDICATORS = ("availability", "mtbf", "cost_per_1000")


@dataclass(frozen=True)
class Check:
    model: VehicleModel
    component: Component | None
    indicator: str
    norm: float
    actual: Estimate
    # "met", "missed", "short" (under the norm, but its bounds reach it) or "unknown".
    verdict: str
    missed_at: list[Depot]


def verdict_of(indicator: str, actual: Estimate, norm: float) -> str:
    if actual.value is None:
        return "met" if actual.lower is not None and actual.lower >= norm else "unknown"
    if actual.value <= norm if indicator == "cost_per_1000" else actual.value >= norm:
        return "met"
    return "short" if actual.upper is not None and actual.upper >= norm else "missed"


def check_norms(overview: Overview) -> list[Check]:
    """Those missed come first."""
    norms = list(Norm.objects.filter(model__in=list(overview.by_model)).select_related("component"))
    depots = Depot.objects.in_bulk() if norms and not overview.depot_id else {}
    sums_of = {sums.model.pk: sums for sums in overview.models}
    checks = []
    for norm in norms:
        sums = sums_of[norm.model_id]
        model, whole = sums.model, overview.by_model[sums.model]
        if norm.component:
            failures = overview.component_sums.get((model.pk, norm.component.pk), [0])[0]
            actuals, by_depot = {"mtbf": rates.mtbf(whole.exposure, failures)}, {}
        else:
            actuals = {indicator: getattr(whole, indicator) for indicator in INDICATORS}
            by_depot = {
                depots[pk]: figures_of([sums.total(overview.first, overview.last, pk)], model.unit)
                for pk in sorted(depots.keys() & set(sums.depot.tolist()))
            }
        for indicator, actual in actuals.items():
            if (value := getattr(norm, indicator)) is not None:
                missed_at = [
                    depot
                    for depot, figures in by_depot.items()
                    if verdict_of(indicator, getattr(figures, indicator), value) == "missed"
                ]
                verdict = verdict_of(indicator, actual, value)
                checks.append(
                    Check(model, norm.component, indicator, value, actual, verdict, missed_at)
                )
    order = ("missed", "short", "met", "unknown")
    return sorted(checks, key=lambda c: (order.index(c.verdict), not c.missed_at, c.model.key))
