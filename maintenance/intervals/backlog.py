"""What adopting an interval does to the workshops, and the days on which its backlog is done."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from django.utils import timezone

from fleet.models.depots import Depot
from fleet.usage.clock import to_days
from maintenance.intervals.terms import Consumption, Terms
from maintenance.plan.due import parts_in_service
from maintenance.plan.outlook import YEAR, from_today, to_date
from maintenance.plan.services import ServiceGrid
from maintenance.spares.supply import Load, workload
from maintenance.stats import phasing
from maintenance.stats.recommendation import gain
from maintenance.stats.schedule import interval_on_services
from reliability.engine import read
from reliability.history import History
from reliability.stats import best_law

COLUMNS = ("vehicle", "depot", "position", "min_age", "rate")


@dataclass(frozen=True)
class DepotBacklog:
    depot: Depot
    # Each as [vehicle, position, day].
    jobs: list[list[Any]]
    hours: float | None
    # A month's hours that the interval adds for good, and those left over after that.
    added: float | None
    spare: float | None
    shortfall: float

    @property
    def first_day(self) -> date | None:
        return to_date(min(job[2] for job in self.jobs)) if self.jobs else None

    @property
    def last_day(self) -> date | None:
        return to_date(max(job[2] for job in self.jobs)) if self.jobs else None


def present_parts(
    history: History, terms: dict[int, Terms], used: dict[int, Consumption], components: list[int]
) -> dict[str, Any]:
    """For the job to store: the parts in service of these components, and the hours of a job."""
    outlook = from_today(history)
    parts = parts_in_service(history, outlook, terms, ServiceGrid((), ()))
    parts["rate"] *= parts["pace"]
    return {
        f"parts/{component}": {
            "day": np.floor(outlook.day),
            "hours": [used[component].planned_hours, used[component].failure_hours],
            "parts": parts.loc[parts["component"] == component, list(COLUMNS)].to_dict("list"),
        }
        for component in components
    }


def backlogs(model_id: int, row: dict[str, Any], interval: float) -> list[DepotBacklog]:
    """For each depot that runs the model; `row` is the component's stored advice."""
    stored, law = read(model_id, "intervals", f"parts/{row['id']}").data, best_law(row["life"])
    if not stored or not law:
        return []
    law, parts = law.for_planning(), pd.DataFrame(stored["parts"])
    planned_hours, failure_hours = stored["hours"]
    now, then = (
        interval_on_services(age, row["service_period"])
        for age in (row["policy"].interval or np.inf, interval)
    )
    per_usage = planned_hours and -gain(law, now, then, planned_hours, failure_hours or 0.0)
    depots = list(Depot.objects.filter(pk__in=parts["depot"].unique().tolist()))
    loads = workload(depots)[0]
    found = []
    for depot in depots:
        own = parts[parts["depot"] == depot.pk]
        late = own[own["min_age"] >= interval]
        risk = np.nan_to_num(law.hazard(late["min_age"].to_numpy()) * late["rate"].to_numpy())
        daily = per_usage * float(own["rate"].sum()) if planned_hours else None
        months = [load for load in loads if load.depot == depot and load.capacity is not None]
        phased, spare = _phase(risk, planned_hours, daily, months)
        days = (stored["day"] + phased.days).tolist()
        found.append(
            DepotBacklog(
                depot,
                jobs=[
                    list(job) for job in zip(late["vehicle"], late["position"], days, strict=True)
                ],
                hours=planned_hours and planned_hours * len(late),
                added=None if daily is None else daily * YEAR / 12,
                spare=spare,
                shortfall=phased.shortfall,
            )
        )
    return found


def _phase(
    risk: Any, job_hours: float | None, daily: float | None, months: list[Load]
) -> tuple[phasing.Phasing, float | None]:
    """The days of one depot's jobs, and the hours that it has to spare in a mean month."""
    if not job_hours or daily is None or not months:
        return phasing.evenly(risk), None
    today = to_days(timezone.localdate())
    starts = [to_days(date.fromisoformat(load.month)) - today for load in months]
    ends = np.clip([*starts[1:], YEAR], 1, YEAR)
    spare = np.array([(load.capacity or 0) - load.hours for load in months])
    spare = np.maximum(spare - daily * np.diff(ends, prepend=0), 0)
    return phasing.within_hours(risk, job_hours, ends, spare), float(spare.sum() / 12)
