"""The wear of every measured part of a model, parameter by parameter."""

from dataclasses import dataclass, field
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from fleet.models.catalogue import Parameter
from maintenance.models.condition import Method, WearRule
from maintenance.stats.drift import Limits, Series, Trend, fit_trend, split_at_renewals
from maintenance.stats.residual_life import Projection, Scatter, project
from maintenance.stats.wear_life import FleetWear, fleet_wear, speeds_up
from maintenance.wear.measurements import Fittings, Slot, read_fittings, read_measurements
from reliability.engine import Context
from reliability.history import History

# A value far better than new, or ten times the allowed wear, is a slip of the pen or of a unit.
PLAUSIBLE_WEAR = (-0.5, 10.0)
RESIDUAL_COLUMNS = {
    "vehicle": "int64",
    "component": "int64",
    "position": "object",
    "due": "float64",
    "due_early": "float64",
    "parameter": "object",
    "parameter_id": "int64",
    "passed": "bool",
}


@dataclass(frozen=True)
class MeasuredPart:
    """One part with its measurements in order. `unrecorded`: only they show its fitting."""

    vehicle: int
    position: str
    series: Series
    trend: Trend | None
    last_time: float
    measurements: int
    present: bool
    unrecorded: bool

    @property
    def last_usage(self) -> float:
        return float(self.series.usage[-1])


@dataclass(frozen=True)
class ParameterWear:
    """`limits` is None until both ends are given.

    Left out are the `unplaced` measurements, which belong to no part, and the `implausible`.
    """

    parameter: Parameter
    rule: WearRule
    limits: Limits | None
    measurements: int
    unplaced: int
    implausible: int
    parts: list[MeasuredPart] = field(default_factory=list)

    @cached_property
    def trends(self) -> list[tuple[Series, Trend | None]]:
        return [(part.series, part.trend) for part in self.parts]

    @cached_property
    def fleet(self) -> FleetWear | None:
        return fleet_wear(self.trends, self.rule.warning_zone)

    @cached_property
    def too_straight(self) -> bool:
        """The wear speeds up, and is projected by a trend that does not."""
        return self.rule.method != Method.POWER and speeds_up(self.trends)

    @cached_property
    def projections(self) -> list[tuple[MeasuredPart, Projection]]:
        """For each part that is in service now."""
        scatter = Scatter.pooled(part.trend for part in self.parts)
        return [
            (part, project(part.series, part.trend, self.fleet, scatter))
            for part in self.parts
            if part.present
        ]


_analysed: WeakKeyDictionary[Context, list[ParameterWear]] = WeakKeyDictionary()


def wear_of(context: Context) -> list[ParameterWear]:
    """Worked out once for a context, however many jobs ask."""
    if context not in _analysed:
        _analysed[context] = _analyse(context.history)
    return _analysed[context]


def residual_lives(context: Context) -> pd.DataFrame:
    """Each present part that has a date, by the parameter that runs out first.

    `due` is the vehicle's usage at the limit, and `due_early` its lower bound or NaN.
    """
    rows = []
    for wear in wear_of(context):
        parameter = wear.parameter
        for part, projection in wear.projections:
            if projection.residual is not None:
                early = projection.bounds[0]
                rows.append(
                    (
                        *(part.vehicle, parameter.component_id, part.position),
                        part.last_usage + projection.residual,
                        np.nan if early is None else part.last_usage + early,
                        *(str(parameter), parameter.pk, projection.passed),
                    )
                )
    frame = pd.DataFrame(rows, columns=list(RESIDUAL_COLUMNS)).astype(RESIDUAL_COLUMNS)
    soonest = frame.sort_values("due", kind="stable")
    return soonest.drop_duplicates(["vehicle", "component", "position"]).reset_index(drop=True)


def wear_lives(context: Context) -> dict[int, float | None]:
    """For each component that has a parameter, the shortest mean life that wear implies."""
    lives: dict[int, list[float]] = {}
    for wear in wear_of(context):
        own = lives.setdefault(wear.parameter.component_id, [])
        if wear.fleet:
            own.append(wear.fleet.mean_life)
    return {component: min(own, default=None) for component, own in lives.items()}


def rule_of(parameter: Parameter) -> WearRule:
    return getattr(parameter, "wear_rule", None) or WearRule(parameter_id=parameter.pk)


def limits_of(parameter: Parameter) -> Limits | None:
    if parameter.initial is None or parameter.limit is None or parameter.initial == parameter.limit:
        return None
    return Limits(parameter.initial, parameter.limit)


def _analyse(history: History) -> list[ParameterWear]:
    fitted = Parameter.objects.filter(component__in=list(history.components))
    parameters = list(fitted.select_related("component", "wear_rule"))
    if not parameters:
        return []
    measured = read_measurements(history)
    fittings = read_fittings(history, set(measured["component"]))
    retired = set(history.vehicles.index[history.vehicles["retired"]])
    found = []
    for parameter in parameters:
        own = measured[measured["parameter"] == parameter.pk]
        placed = own[own["usage"].notna() & own["position"].notna()]
        rule, limits = rule_of(parameter), limits_of(parameter)
        kept, parts = placed, []
        if limits:
            kept = placed[placed["value"].between(*sorted(limits.value(PLAUSIBLE_WEAR)))]
            parts = _parts(kept, limits, rule.method, fittings, retired)
        counts = len(own), len(own) - len(placed), len(placed) - len(kept)
        found.append(ParameterWear(parameter, rule, limits, *counts, parts))
    return found


def _parts(
    measured: pd.DataFrame,
    limits: Limits,
    method: str,
    fittings: dict[Slot, Fittings],
    retired: set[int],
) -> list[MeasuredPart]:
    columns = [measured[name].to_numpy() for name in ("usage", "time", "value", "estimated")]
    parts = []
    groups: dict[Slot, np.ndarray]
    groups = measured.groupby(["vehicle", "component", "position"]).indices  # type: ignore[assignment]
    for slot, rows in groups.items():
        usage, time, value, estimated = (column[rows] for column in columns)
        fitted = fittings[slot]
        usage = fitted.aligned(usage, time, estimated)
        split = split_at_renewals(usage, value, limits, fitted.usage, from_new=fitted.from_new)
        for number, (own, fitted_at) in enumerate(split):
            if not own.size:
                continue
            if fitted_at is not None:
                fitted_at = min(fitted_at, float(usage[own[0]]))
            series = Series.of(usage[own], value[own], limits, fitted_at)
            parts.append(
                MeasuredPart(
                    vehicle=int(slot[0]),
                    position=slot[2],
                    series=series,
                    trend=fit_trend(series, method),
                    last_time=float(time[own].max()),
                    measurements=own.size,
                    present=number == len(split) - 1 and slot[0] not in retired,
                    unrecorded=number > 0 and fitted_at is None,
                )
            )
    return parts
