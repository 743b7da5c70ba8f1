"""The plan itself: replacements and services for the year ahead, grouped into visits."""

from typing import Any

import numpy as np
import pandas as pd

from maintenance.forecast.consumption import Consumption
from maintenance.intervals.terms import Terms
from maintenance.models.plan import PlannedWork
from maintenance.plan.due import day_at
from maintenance.plan.outlook import YEAR, Outlook, to_date
from maintenance.plan.services import MONTHS, ServiceGrid
from maintenance.stats.schedule import group_visits, service_before
from maintenance.stats.strategy import ON_CONDITION
from reliability.history import History

# Months differ in length, so a service may miss a whole number of shorter periods by this much.
UNEVEN_DAYS = 4


def plan_work(
    history: History,
    outlook: Outlook,
    parts: pd.DataFrame,
    grid: ServiceGrid,
    terms: dict[int, Terms],
    consumption: dict[int, Consumption],
) -> list[PlannedWork]:
    """Unsaved rows: each part's next replacement, each level's next service, and their hosts."""
    parts = parts[parts["day"] <= parts["today"] + YEAR]
    services = _services(outlook, grid, parts[parts["on_service"]])
    jobs = pd.concat([services, parts], ignore_index=True) if len(services) else parts.copy()
    if jobs.empty:
        return []
    jobs["overdue"] = jobs["due"] <= jobs["usage"]
    vehicle = jobs["vehicle"].to_numpy()
    is_service = (jobs["component"] == 0).to_numpy()
    jobs["visit"] = group_visits(vehicle, jobs["day"].to_numpy(), is_service)
    jobs["planned"] = jobs.groupby(["vehicle", "visit"])["planned"].transform("min")
    # What fell due within the records has a real date; the recent rate only estimates one.
    passed = (jobs["due"] <= jobs["usage"] - jobs["gap"]) & (jobs["unit"] == "")
    jobs.loc[passed, "due_day"] = np.floor(history.time_at(vehicle[passed], jobs["due"][passed]))
    jobs["due_day"] = jobs["due_day"].fillna(jobs["visit"]).clip(upper=outlook.day + 100 * YEAR)
    hosts = {(s.vehicle, s.day): grid.levels[s.rank].code for s in _rows(services)}

    def row(job: Any) -> PlannedWork:
        work = PlannedWork(
            model=history.model,
            vehicle_id=job.vehicle,
            usage=job.usage,
            due_usage=job.due,
            due_on=to_date(job.due_day),
            planned_usage=job.planned,
            planned_on=to_date(job.visit),
            overdue=job.overdue,
            unit=job.unit,
        )
        if not job.component:
            level = grid.levels[int(job.rank)]
            periods = {"": level.period, "h": level.period_hours, MONTHS: level.period_months}
            work.level, work.interval = level.code, periods[job.unit]
            work.labour_hours = level.labour_hours
            return work
        work.component_id, work.position = job.component, job.position
        work.level = hosts.get((job.vehicle, job.visit), "")
        work.strategy = ON_CONDITION if job.parameter else terms[job.component].strategy
        work.interval = job.interval if np.isfinite(job.interval) else None
        work.age, work.age_known = job.min_age, not np.isnan(job.age)
        work.parameter, work.season = job.parameter, job.season
        work.labour_hours = consumption[job.component].planned_hours
        return work

    return [row(job) for job in _rows(jobs)]


def _services(outlook: Outlook, grid: ServiceGrid, guests: pd.DataFrame) -> pd.DataFrame:
    """The next service of each level, and the later ones that replacements have moved to."""
    if not grid.period:
        return pd.DataFrame()
    vehicles = outlook.vehicles.rename_axis("vehicle").reset_index()
    following = grid.next_service(vehicles["vehicle"], vehicles["usage"])
    frames = []
    period = grid.period_of(vehicles["vehicle"])
    for rank, level_due in enumerate(grid.due):
        due = level_due.reindex(vehicles["vehicle"]).to_numpy()
        unit = grid.units[rank].reindex(vehicles["vehicle"]).to_numpy()
        slack = np.where(unit == MONTHS, UNEVEN_DAYS * vehicles["rate"], 0.0)
        slot = service_before(due + slack, following, period)
        slot = np.where(unit == MONTHS, np.minimum(slot, np.maximum(due, vehicles["usage"])), slot)
        planned = np.where(np.isnan(slot), np.maximum(due, vehicles["usage"]), slot)
        frames.append(vehicles.assign(rank=rank, due=due, planned=planned, unit=unit))
    hosts = guests[[*vehicles.columns, "planned"]].assign(rank=0, due=guests["planned"])
    frames.append(hosts.assign(unit=guests["vehicle"].map(grid.units[0])))
    services = pd.concat(frames, ignore_index=True)
    services["day"] = day_at(services, services["planned"].to_numpy())
    # A longer level stands in for the shorter ones of that day, and is due as early as any.
    services["due"] = services.groupby(["vehicle", "day"])["due"].transform("min")
    services = services.sort_values("rank").drop_duplicates(["vehicle", "day"], keep="last")
    services["due_day"] = day_at(services, services["due"].to_numpy())
    return services[services["day"] <= services["today"] + YEAR].assign(component=0)


def _rows(frame: pd.DataFrame) -> list[Any]:
    return list(frame.itertuples(index=False))
