"""The condition of each measured part, and what the wear of all says of the component."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.utils.translation import gettext_noop

from maintenance.plan.outlook import from_today, to_date
from maintenance.plan.services import service_grid
from maintenance.stats.drift import Limits
from maintenance.stats.residual_life import Projection
from maintenance.stats.wear_life import MIN_PARTS
from maintenance.wear.parts import MeasuredPart, ParameterWear, wear_of
from reliability.engine import Context, job
from reliability.stats.curves import curve

JOB = "condition"
NO_LIMITS = gettext_noop("Give this parameter its value when new and its limit.")
NOT_MEASURED = gettext_noop("No part has clearly drifted toward the limit yet.")
TOO_FEW = gettext_noop("It takes at least 3 parts that have clearly drifted toward the limit.")
NO_SERVICES = gettext_noop(
    "The model has no service levels, so its next planned repair is not known."
)
WEAK_PARTS = 10
FARTHEST_DAYS = 50 * 365


@dataclass(frozen=True)
class Standing:
    """Where a vehicle is today: its usage, its usage a day, and its next planned service."""

    usage: float
    rate: float
    today: float
    service: float | None

    def day_at(self, usage: float) -> date | None:
        days = (usage - self.usage) / self.rate if self.rate > 0 else np.inf
        return to_date(self.today + days) if abs(days) < FARTHEST_DAYS else None


@job(JOB, daily=True, version=2)
def condition(context: Context) -> dict[str, Any]:
    """Under "", the parameters and their parts; under a vehicle's id, its parts' charts."""
    wears = wear_of(context)
    if not wears:
        return {"": {"service_period": None, "parameters": [], "parts": []}}
    grid, vehicles = service_grid(context.history), from_today(context.history).vehicles
    services = grid.next_after(vehicles.index, vehicles["usage"])
    standings = {
        vehicle: Standing(usage, rate, today, None if np.isnan(service) else float(service))
        for vehicle, (usage, rate, today), service in zip(
            vehicles.index, vehicles[["usage", "rate", "today"]].to_numpy(), services, strict=True
        )
    }
    rows, charts = [], defaultdict(list)
    for wear in wears:
        for part, projection in wear.projections:
            assert wear.limits is not None
            # A vehicle that has long been silent is taken to stand where it was last measured.
            standing = standings.get(part.vehicle, Standing(part.last_usage, 0, 0, None))
            rows.append(_part(wear, wear.limits, part, projection, standing, grid.period))
            charts[str(part.vehicle)].append(rows[-1] | _chart(wear.limits, part, projection))
    summary = {"service_period": grid.period, "parameters": [_parameter(w) for w in wears]}
    return {"": summary | {"parts": rows}, **charts}


def _part(
    wear: ParameterWear,
    limits: Limits,
    part: MeasuredPart,
    projection: Projection,
    standing: Standing,
    period: float | None,
) -> dict[str, Any]:
    at, residual, trend = part.last_usage, projection.residual, projection.trend
    now, service = max(standing.usage, at), standing.service
    if service is not None and period and service <= now:
        service += period * (1 + (now - service) // period)
    due = None if residual is None else at + residual
    risk = projection.risk(service - at) if service is not None else None
    lower, upper = projection.bounds
    if projection.passed:
        status, risk = "passed", 1.0
    elif due is not None and due <= now:
        status = "overdue"
    elif due is not None and service is not None and due < service:
        status = "before_service"
    elif due is not None and period and due - now < period:
        status = "next_service"
    elif projection.wear >= 1 - wear.rule.warning_zone:
        status = "watch"
    else:
        status = "no_date" if due is None else "sound"
    due_on = None if due is None else standing.day_at(due)
    return {
        "vehicle_id": part.vehicle,
        "parameter_id": wear.parameter.pk,
        "position": part.position,
        "status": status,
        "value": float(limits.value(projection.wear)),
        "worn": projection.wear,
        "measurements": part.measurements,
        "measured_usage": at,
        "present_usage": now,
        "rate": trend.rate * limits.span if trend else None,
        "exponent": trend.exponent if trend else None,
        "speeds_up": wear.too_straight,
        "borrowed_rate": projection.borrowed,
        "unrecorded_replacement": part.unrecorded,
        "residual": {"value": residual, "lower": lower, "upper": upper},
        "reason": projection.reason,
        "due_usage": due,
        "left": None if due is None else max(due - now, 0.0),
        "due_on": None if projection.passed else due_on,
        "next_service": service,
        "risk": risk,
        "risk_reason": (projection.reason or NO_SERVICES) if risk is None else None,
    }


def _chart(limits: Limits, part: MeasuredPart, projection: Projection) -> dict[str, Any]:
    """Both curves are against the vehicle's usage."""
    series, ahead = part.series, []
    if projection.residual:
        far = min(projection.bounds[1] or np.inf, 1.6 * projection.residual)
        usage = np.linspace(0, far, 17)
        wear, half = projection.band(usage)
        edges: Any = (
            () if half is None else np.sort(limits.value([wear - half, wear + half]), axis=0)
        )
        ahead = curve(part.last_usage + usage, limits.value(wear), *edges)
    return {
        "fitted_at": series.fitted_at,
        "measured": curve(series.usage, limits.value(series.wear)),
        "projection": ahead,
    }


def _parameter(wear: ParameterWear) -> dict[str, Any]:
    parameter, limits, fleet = wear.parameter, wear.limits, wear.fleet
    summary: dict[str, Any] = {
        "id": parameter.pk,
        "component": parameter.component.code,
        "component_name": str(parameter.component),
        "parameter": parameter.code,
        "name": str(parameter),
        "unit": parameter.unit,
        "initial": parameter.initial,
        "limit": parameter.limit,
        "method": wear.rule.method,
        "accepted_risk": wear.rule.risk,
        "warning_value": float(limits.value(1 - wear.rule.warning_zone)) if limits else None,
        "measurements": wear.measurements,
        "unplaced": wear.unplaced,
        "implausible": wear.implausible,
        "speeds_up": wear.too_straight,
        "drifting_parts": fleet.parts if fleet else 0,
        "weak": not fleet or fleet.parts < WEAK_PARTS,
        **dict.fromkeys(("rate", "rate_sd", "delay", "mean_life", "b10", "inspection_period")),
        "mean_life_bounds": [None, None],
        "survival": [],
        "unnoticed": [],
    }
    if limits is None or fleet is None:
        return summary | {"reason": NOT_MEASURED if limits else NO_LIMITS}
    summary |= {
        "rate": fleet.rate.mean * limits.span,
        "delay": fleet.delay,
        "mean_life": fleet.mean_life,
    }
    if fleet.parts < MIN_PARTS:
        return summary | {"reason": TOO_FEW}
    period = fleet.inspection_period(wear.rule.risk)
    ages = np.linspace(0, min(fleet.life_at(0.995) or np.inf, 3 * fleet.mean_life), 81)
    periods = np.linspace(0, 2 * period, 41)
    return summary | {
        "reason": None,
        "rate_sd": fleet.rate.sd * abs(limits.span),
        "mean_life_bounds": fleet.mean_life_bounds,
        "b10": fleet.life_at(0.1),
        "inspection_period": period,
        "survival": curve(ages, 1 - fleet.worn_out(ages)),
        "unnoticed": curve(periods, [fleet.unnoticed(each) for each in periods]),
    }
