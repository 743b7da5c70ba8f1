"""What each card and action cost. A cost that was left blank is not taken as nil."""

import numpy as np
import pandas as pd

from reliability.history import History

COLUMNS = ["vehicle", "depot", "component", "time"]


def priced_share(history: History) -> float:
    """The share of the cards whose cost is known, from the card or from its component."""
    known = history.cards["cost"].notna() | _typed(history, history.cards, "failure_cost").notna()
    return float(known.mean()) if len(known) else float(history.actions["cost"].notna().any())


def bills(history: History) -> pd.DataFrame:
    """COLUMNS, `failure` and `cost`, with damage and downtime. Accidents are left out."""
    cards, actions = history.cards, history.actions
    cards = cards[~cards["marks_window"] & (cards["kind"] != "damage")]
    repair = cards["cost"].fillna(_typed(history, cards, "failure_cost"))
    repair = repair.fillna(repair.groupby(cards["component"]).transform("mean"))
    repair = repair.fillna(repair.mean()).fillna(0.0) + cards["damage_cost"].fillna(0.0)
    if price := history.model.downtime_cost:
        # The cards of one stop share its downtime.
        stop = cards["downtime_hours"].fillna(0.0).groupby(cards["stop_number"])
        repair += price * stop.transform("max") / stop.transform("size")
    typed = _typed(history, actions, "preventive_cost").where(actions["type"] == "replacement")
    planned = actions["cost"].fillna(typed)
    alike = planned.groupby([actions["type"], actions["level"], actions["component"]])
    return pd.concat(
        [
            cards[COLUMNS].assign(cost=repair, failure=cards["counted"]),
            actions[COLUMNS].assign(
                cost=planned.fillna(alike.transform("mean")).fillna(0.0), failure=False
            ),
        ],
        ignore_index=True,
    )


def _typed(history: History, work: pd.DataFrame, name: str) -> pd.Series:
    costs = {key: getattr(part, name) for key, part in history.components.items()}
    return work["component"].map(pd.Series(costs, dtype=np.float64))
