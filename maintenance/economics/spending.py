"""What each vehicle and each part has cost, and each vehicle's verdict."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from fleet.usage.clock import to_days
from maintenance.economics.life import YEAR, Life
from maintenance.plan.outlook import Outlook, to_date, zone_offsets
from maintenance.stats.economic_life import depot_levels, keep_or_replace
from reliability.history import History

DAYS = 365


def in_year(work: pd.DataFrame, outlook: Outlook, years_ago: int = 0) -> pd.DataFrame:
    """That of the last 12 months, as the forecast counts them, or of earlier ones.

    Stray dates past the end are in none.
    """
    origin = pd.Timestamp(to_date(outlook.origin or outlook.day))

    def since(years: int, days_later: int = 0) -> pd.Series:
        day = to_days((origin - pd.DateOffset(years=years)).date()) + days_later
        return work["time"] + work["depot"].map(zone_offsets(day)) + 1e-6 >= day

    return work[since(years_ago + 1) & ~since(years_ago, int(years_ago == 0))]


def spending(history: History, outlook: Outlook) -> pd.DataFrame:
    """By vehicle, the sums of `VehicleCost`. Spend is the costs as they were entered."""
    vehicles, book, end = history.vehicles, history.logbook, outlook.day
    columns = ["vehicle", "depot", "time", "cost", "observed"]
    work = pd.concat([book.cards[columns], book.actions[columns]], ignore_index=True)
    stops = book.cards[book.cards["counted"]].drop_duplicates("stop_number").assign(cost=1.0)

    def summed(rows: pd.DataFrame, years_ago: int | None = None) -> pd.Series:
        if years_ago is not None:
            rows = in_year(rows, outlook, years_ago)
        return rows.groupby("vehicle")["cost"].sum().reindex(vehicles.index, fill_value=0.0)

    found = pd.DataFrame({"failures_year": summed(stops, 0)})
    if priced := bool((work["cost"] > 0).any()):
        found["spend_year"], found["spend_life"] = summed(work, 0), summed(work)
        usage = vehicles["exposure"].where(vehicles["exposure"] > 0)
        found["per_usage"] = summed(work[work["observed"]]) / usage
    year, before = (summed(work if priced else stops, ago) for ago in (0, 1))
    serving = vehicles.index.isin(outlook.vehicles.index)
    both_years = serving & (vehicles["start_time"] <= end - 2 * DAYS) & (before > 0)
    found["trend"] = (year / before - 1).where(both_years)
    found["rank"] = year[serving].rank(method="min", ascending=False)
    return found


def parts_by_depot(history: History, outlook: Outlook) -> dict[str, list[Any]]:
    """Each component that took work in 12 months: [component, spend, failures]."""
    book, columns = history.logbook, ["depot", "component", "time", "cost"]
    work = pd.concat([book.cards[[*columns, "counted"]], book.actions[columns].assign(counted=0)])
    work = in_year(work[work["component"] != 0], outlook)
    sums = work.astype({"counted": int}).groupby(["depot", "component"])[["cost", "counted"]].sum()
    found = defaultdict(list)
    for (depot, component), spent, failures in sums.itertuples():
        found[str(depot)].append([component, spent, failures])
    return found


def verdicts(life: Life, outlook: Outlook) -> pd.DataFrame:
    """By vehicle in service whose age is known, the rest of `VehicleCost`."""
    rows = np.flatnonzero(life.vehicles.index.isin(outlook.vehicles.index))
    own = life.vehicles.iloc[rows]
    age = ((outlook.day - own["born"].to_numpy()) / YEAR).clip(0)
    depots = outlook.vehicles.loc[own.index, "depot"].to_numpy()
    work = own["duty"].to_numpy(), depot_levels(life.fit.factors[rows], depots)
    found = vars(keep_or_replace(life.capital, life.fit, rows, age, *work))
    frame = pd.DataFrame(found, own.index).rename(columns={"years": "replace_in"})
    resale = life.capital.resale(age + found["years"])
    return frame.assign(age=age, replace=found["years"] == 0, resale=resale)
