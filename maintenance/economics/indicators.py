"""The last 12 months by depot: services on time, planned work, and warranty left unclaimed."""

from typing import Any

import numpy as np
import pandas as pd

from maintenance.economics.spending import in_year
from maintenance.models.strategies import ServiceLevel
from maintenance.plan.outlook import Outlook
from reliability.history import History

# A service is on time up to this share of its period late.
GRACE = 0.1
MONTH_DAYS = 365.25 / 12


def indicators(history: History, outlook: Outlook) -> dict[str, Any]:
    """Sums by depot, and the ids of the cards that were not claimed."""
    book = history.logbook
    cards, actions = (in_year(work, outlook) for work in (book.cards, book.actions))
    services = in_year(_services(history, outlook), outlook)
    covered = cards[_within_warranty(history, cards)]
    unclaimed = covered[~covered["warranty"]]
    counts = {
        "services": services["depot"],
        "on_time": services["depot"][services["on_time"]],
        "planned": actions.drop_duplicates(["vehicle", "time"])["depot"],
        "unplanned": cards.drop_duplicates("stop_number")["depot"],
        "covered": covered["depot"],
        "unclaimed": unclaimed["depot"],
    }
    sums = {name: depots.value_counts() for name, depots in counts.items()}
    sums["unclaimed_cost"] = unclaimed.groupby("depot")["cost"].sum()
    by_depot = pd.DataFrame(sums).fillna(0.0)
    return {
        "work": {str(depot): row for depot, row in by_depot.to_dict("index").items()},
        "unclaimed": unclaimed.index.to_numpy(),
    }


def _services(history: History, outlook: Outlook) -> pd.DataFrame:
    """Each service against the one before it; one that is late and still not done counts too."""
    level, actions = ServiceLevel.objects.filter(model=history.model).first(), history.actions
    whole = (actions["component"] == 0) | (actions["level"] != "")
    columns = ["vehicle", "depot", "time", "usage"]
    done = actions.loc[actions["type"].isin(["service", "overhaul"]) & whole, columns]
    if level is None:
        return done.iloc[:0].assign(on_time=True)
    ends = history.vehicles.loc[outlook.vehicles.index].rename_axis("vehicle").reset_index()
    ends = ends.assign(time=ends["end_time"], usage=ends["end"])[columns]
    done = done[~done.assign(time=np.floor(done["time"])).duplicated(["vehicle", "time"])]
    both = pd.concat([done.assign(done=True), ends.assign(done=False)], ignore_index=True)
    gaps = both.groupby("vehicle")[["usage", "time"]].diff()
    days = level.period_months * MONTH_DAYS if level.period_months else np.inf
    on_time = np.maximum(gaps["usage"] / level.period, gaps["time"] / days) <= 1 + GRACE
    return both.assign(on_time=on_time)[gaps["usage"].notna() & (both["done"] | ~on_time)]


def _within_warranty(history: History, cards: pd.DataFrame) -> pd.Series:
    """Within every limit that the model has. The maker pays for no accident or misuse."""
    model = history.model
    within = (cards["kind"] != "damage") & (cards["cause"] != "operation")
    within &= bool(model.warranty_usage or model.warranty_months)
    born = cards["vehicle"].map(history.vehicles["in_service_time"])
    if model.warranty_usage:
        # Days are counted from new only where the day of entering service is known.
        within &= (cards["usage"] <= model.warranty_usage) & (born.notna() | (model.unit != "d"))
    if model.warranty_months:
        within &= cards["time"] <= born + model.warranty_months * MONTH_DAYS
    return within
