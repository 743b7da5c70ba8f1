"""A part that was past its interval when that was adopted is due on the day agreed for it."""

import numpy as np
import pandas as pd

from maintenance.intervals.terms import Terms
from maintenance.plan.outlook import CREEP
from reliability.history import History

KEY = ["vehicle", "component", "position"]


def phase_in(parts: pd.DataFrame, history: History, terms: dict[int, Terms]) -> None:
    """Change the due usage and the dates of those `parts`. A measured limit is never put off."""
    rows = [(component, *job) for component, each in terms.items() for job in each.backlog]
    if not rows or parts.empty:
        return
    backlog = pd.DataFrame(rows, columns=["component", "vehicle", "position", "agreed", "adopted"])
    backlog = backlog.merge(history.parts[[*KEY, "start_time"]], on=KEY)
    backlog = backlog[~(backlog["start_time"] > backlog["adopted"])]
    agreed = parts[KEY].merge(backlog, on=KEY, how="left")["agreed"].set_axis(parts.index)
    late = parts[agreed.notna() & (parts["due"] <= parts["usage"]) & (parts["parameter"] == "")]
    day, today = agreed[late.index], np.floor(late["today"])
    # It is overdue once its day has passed, even on a vehicle that stands.
    due = late["usage"] + (day + 0.5 - today) * late["rate"].clip(lower=CREEP)
    parts.loc[late.index, "due"] = due
    parts.loc[late.index, "planned"] = np.maximum(due, late["usage"])
    parts.loc[late.index, "due_day"] = day
    parts.loc[late.index, "day"] = np.maximum(day, today)
    parts.loc[late.index, "on_service"] = False
