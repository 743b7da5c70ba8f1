"""A model's economic life, from its own records."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from maintenance.economics.bills import bills, priced_share
from maintenance.stats.economic_life import Capital, economic_life
from maintenance.stats.running_costs import RunningCosts, fit_running_costs
from reliability.history import History
from reliability.stats import NoFit

YEAR = 365.25
OLDEST = 60
USUAL_RESALE_LOSS = 0.2
LEAST_PRICED = 0.5
# A year of age is on record once vehicles have together spent so many years in it.
LEAST_VEHICLE_YEARS = 2.5
LATEST_FIRST_YEAR = 3
DUTY_RANGE = (0.25, 4.0)

NO_COSTS = gettext_noop(
    "Most of its cards have no cost. Add the costs, or give each component a cost of failure."
)
NO_PRICE = gettext_noop("Enter the price of a new vehicle of this model.")
NO_AGES = gettext_noop(
    "The ages of its vehicles are not known. Enter the dates on which they entered service."
)
TOO_SHORT = gettext_noop("It takes a year of records on at least three vehicles of known age.")
NO_YOUTH = gettext_noop(
    "None of its vehicles' first three years are on record, so what a new one costs to run is not "
    "known."
)
NOT_BEFORE = gettext_noop(
    "Not before %(years)s years: the cost of a year still falls at the oldest age on record."
)


@dataclass(frozen=True)
class Life:
    """`vehicles` are the fit's rows, by id: `born`, and `duty`, their usage over the usual."""

    capital: Capital
    fit: RunningCosts
    vehicles: pd.DataFrame

    def summary(self) -> dict[str, Any]:
        years, cost = economic_life(self.capital, self.fit.yearly)
        if years:
            return withheld(None) | {"years": years, "cost_per_year": cost}
        oldest = len(self.fit.yearly)
        return withheld(NOT_BEFORE % {"years": oldest}) | {"not_before": oldest}


def withheld(reason: str | None) -> dict[str, Any]:
    return {"years": None, "cost_per_year": None, "not_before": None, "reason": reason}


def lacking(history: History) -> list[str]:
    """The records that its economic life needs, and does not have."""
    lacks = {
        NO_COSTS: priced_share(history) < LEAST_PRICED,
        NO_PRICE: not history.model.price,
        NO_AGES: history.vehicles["in_service_time"].isna().all(),
    }
    return [reason for reason, applies in lacks.items() if applies]


def fit_life(history: History) -> Life:
    """Raises NoFit where the records cannot give it."""
    if reasons := lacking(history):
        raise NoFit(reasons[0])
    model, vehicles = history.model, history.vehicles
    vehicles = vehicles[vehicles["in_service_time"].notna()]
    born = vehicles["in_service_time"].to_numpy()
    start, end = (
        np.nan_to_num((vehicles[name].to_numpy() - born) / YEAR).clip(0)
        for name in ("start_time", "end_time")
    )
    ages = np.arange(OLDEST)
    years = (np.minimum(end[:, None], ages + 1) - np.maximum(start[:, None], ages)).clip(0)
    on_record = np.flatnonzero(years.sum(0) >= LEAST_VEHICLE_YEARS)
    if not on_record.size:
        raise NoFit(TOO_SHORT)
    if on_record[0] >= LATEST_FIRST_YEAR:
        raise NoFit(NO_YOUTH)

    work = bills(history)
    row = vehicles.index.get_indexer(pd.Index(work["vehicle"]))
    work, row = work[row >= 0], row[row >= 0]
    age = np.clip((work["time"].to_numpy() - born[row]) / YEAR, start[row], end[row] - 1e-9)
    cell = row * OLDEST + age.clip(0, OLDEST - 1).astype(int)
    costs = np.bincount(cell, work["cost"], years.size).reshape(years.shape).clip(0) * (years > 0)
    costs, years = (each[:, : on_record[-1] + 1] for each in (costs, years))
    if not costs.any():
        raise NoFit(NO_COSTS)

    usage, watched = np.nan_to_num(vehicles["exposure"].to_numpy()), end - start
    known = (usage > 0) & (watched > 0)
    duty = np.ones(len(vehicles))
    if known.any():
        duty[known] = usage[known] / watched[known] / (usage[known].sum() / watched[known].sum())
    duty = duty.clip(*DUTY_RANGE)
    loss = USUAL_RESALE_LOSS if model.resale_loss is None else model.resale_loss
    left = vehicles["end_time"] < vehicles["end_time"].max() - YEAR
    sold = (vehicles["retired_time"].notna() | left).to_numpy()
    return Life(
        Capital(model.price or 0.0, loss, model.interest_rate or 0.0),
        fit_running_costs(costs, years * duty[:, None], sold),
        pd.DataFrame({"born": born, "duty": duty}, vehicles.index),
    )
