"""When each part in service falls due, and when it will really be replaced."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet.usage.clock import to_days
from maintenance.intervals.terms import Terms
from maintenance.models.plan import Season
from maintenance.plan.outlook import CREEP, Outlook
from maintenance.plan.phasing import phase_in
from maintenance.plan.services import ServiceGrid
from maintenance.stats.schedule import before_season, service_before
from reliability.history import History
from reliability.stats.arrays import Floats


def parts_in_service(
    history: History,
    outlook: Outlook,
    terms: dict[int, Terms],
    grid: ServiceGrid,
    *,
    residual: pd.DataFrame | None = None,
    seasons: Sequence[Season] = (),
) -> pd.DataFrame:
    """A row for each present part, with its vehicle's outlook and these columns.

    age, min_age: now. interval: inf for none. These three are in the component's own `unit`, if it
    has one, and the vehicle runs `pace` of them to one of its own.
    due: the vehicle's usage at which it must go, by its interval or by its `residual` life (then
    `parameter` is named), and inf for never.
    planned: the usage at which it will go, `on_service` or for a `season`. due_day, day: as dates.
    """
    columns = ["vehicle", "component", "position", "age", "min_age", "first"]
    parts = history.parts[columns].join(outlook.vehicles, on="vehicle", how="inner")
    parts = parts.reset_index(drop=True)
    parts["age"] += parts["gap"]
    parts["min_age"] += parts["gap"]
    parts["unit"], parts["pace"] = "", 1.0
    _count_apart(parts, history)
    ages = {component: each.planned_age for component, each in terms.items()}
    parts["interval"] = parts["component"].map(ages).astype(float)
    parts["due"] = parts["usage"] + parts["interval"] - parts["min_age"]
    if (apart := parts["unit"] != "").any():
        left = (parts["interval"] - parts["min_age"]) / parts["pace"].clip(lower=CREEP)
        parts.loc[apart, "due"] = (parts["usage"] + left).fillna(np.inf)
    parts["parameter"] = parts["season"] = ""
    if residual is not None and len(residual):
        key = ["vehicle", "component", "position"]
        worn = parts[key].merge(residual[[*key, "due", "parameter"]], on=key, how="left")
        sooner = worn["due"] < parts["due"]
        parts.loc[sooner, ["due", "parameter"]] = worn.loc[sooner, ["due", "parameter"]]

    usage, due = parts["usage"].to_numpy(), parts["due"].to_numpy()
    planned = np.maximum(due, usage)
    on_service = np.zeros(len(parts), bool)
    if grid.period:
        period = grid.period_of(parts["vehicle"])
        service = service_before(due, grid.next_service(parts["vehicle"], usage), period)
        # A part that does not last from one service to the next cannot wait for them.
        on_service = np.isfinite(service) & (parts["interval"] >= period * parts["pace"]).to_numpy()
        planned = np.where(on_service, service, planned)
    parts["planned"], parts["on_service"] = planned, on_service
    parts["due_day"], parts["day"] = day_at(parts, due), day_at(parts, planned)
    phase_in(parts, history, terms)
    for season in seasons:
        _prepare_for(season, parts)
    return parts


def _count_apart(parts: pd.DataFrame, history: History) -> None:
    """Give the parts that age by the hour meter or the calendar their ages by it."""
    key = ["vehicle", "component", "position"]
    for component in history.components:
        if (own := history.of(component)) is history:
            continue
        rows = parts[parts["component"] == component]
        found = rows[key].merge(own.parts, on=key, how="left").set_axis(rows.index)
        vehicles = own.vehicles.loc[rows["vehicle"]].set_axis(rows.index)
        rate = vehicles["daily_usage"].fillna(0.0)
        gap = (rate * (rows["moment"] - vehicles["end_time"]).clip(lower=0)).fillna(0.0)
        parts.loc[rows.index, "age"] = found["age"] + gap
        parts.loc[rows.index, "min_age"] = found["min_age"].fillna(0.0) + gap
        parts.loc[rows.index, "first"] = found["first"].eq(True)
        parts.loc[rows.index, "pace"] = rate / rows["rate"]
        parts.loc[rows.index, "unit"] = own.unit


def day_at(vehicles: pd.DataFrame, usage: Floats) -> Floats:
    """The day on which each vehicle reaches that usage; one that stands never gets further."""
    ahead, rate = usage - vehicles["usage"].to_numpy(), vehicles["rate"].to_numpy()
    days = np.divide(ahead, rate, out=np.where(ahead > 0, np.inf, 0.0), where=rate > 0)
    return np.asarray(np.floor(vehicles["today"].to_numpy() + days))


def _prepare_for(season: Season, parts: pd.DataFrame) -> None:
    start, end = to_days(season.starts_on), to_days(season.ends_on)
    # Once the vehicles have left, there is nothing to bring forward.
    going = parts[(parts["depot"] == season.depot_id) & (parts["today"] < start)]
    before = going["day"].to_numpy()
    day, pulled = before_season(going["due_day"].to_numpy(), before, start, end, season.margin_days)
    moved = going[day != before].assign(day=day[day != before], on_service=False)
    ahead = (moved["day"] - moved["today"]).clip(lower=0) * moved["rate"]
    moved["planned"] = (moved["usage"] + ahead).where(pulled[day != before], moved["due"])
    columns = ["day", "planned", "on_service"]
    parts.loc[moved.index, columns] = moved[columns]
    parts.loc[going.index[pulled], "season"] = season.name
