"""How often a repair has to be done again, by depot and by component."""

from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from fleet.models.choices import Precision
from reliability.history import History
from reliability.stats import Estimate, rates
from reliability.stats.arrays import floats
from reliability.stats.multiplicity import FALSE_FINDING_RATE, holm
from reliability.stats.regression import clustered_dispersion
from reliability.stats.repeats import fleet_clock, repeats
from reliability.stats.surges import matters
from reliability.stats.surveillance import poisson_excess

# The shorter time serves where any failure counts as a repeat, as cards name no component, and
# where most repairs would be repeated by chance alone within the longer.
LONG_DAYS, SHORT_DAYS = 30, 7
FEWEST_REPAIRS = 20
FEWEST_REPEATS = 5

TOO_FEW = gettext_noop("Repeat repairs can be judged from 20 failures that are dated to the day.")
NOTHING_EXPECTED = gettext_noop("No vehicle had this failure twice within a year.")


def repeat_repairs(history: History, depot_codes: dict[int, str]) -> dict[str, Any]:
    cards = history.cards
    named = bool(2 * cards["component_failure"].sum() > cards["vehicle_failure"].sum())
    days = LONG_DAYS if named else SHORT_DAYS
    repairs = _repairs(history, named, days)
    if named and len(repairs) and repairs["chance"].mean() > 0.5:
        days, repairs = SHORT_DAYS, _repairs(history, named, SHORT_DAYS)
    found: dict[str, Any] = {"days": days, "same_component": named, "reason": None}
    if len(repairs) < FEWEST_REPAIRS:
        return found | {"reason": TOO_FEW, "all": None, "depots": [], "components": []}

    def rows(among: pd.DataFrame, key: str) -> list[dict[str, Any]]:
        codes = depot_codes if key == "depot" else {p.id: p.code for p in parts.values()}
        groups: Any = among.groupby(key)
        return [{f"{key}_id": pk, key: codes[pk], **_figures(own)} for pk, own in groups]

    parts, whole = history.components, _figures(repairs)
    depots, components = rows(repairs, "depot"), rows(repairs, "component") if named else []
    for row in components:
        row["name"] = parts[row["component_id"]].name
        row["depots"] = rows(repairs[repairs["component"] == row["component_id"]], "depot")
    for family in ([whole], depots, components, [d for row in components for d in row["depots"]]):
        _judge(family)
    return found | {"all": whole, "depots": depots, "components": components}


def _repairs(history: History, named: bool, days: int) -> pd.DataFrame:
    """Those whose outcome is known. Cards of one day for one place are one repair."""
    cards, vehicles = history.cards, history.vehicles.dropna(subset=["start_time", "end_time"])
    dated = cards["precision"] != Precision.MONTH.value
    place = ["vehicle", "component", "position"] if named else ["vehicle"]
    counted = cards["component_failure" if named else "vehicle_failure"]
    cards = cards.loc[counted & dated & cards["vehicle"].isin(vehicles.index)]
    cards = cards[[*place, "depot", "time"]]
    if cards.empty:
        return cards
    time = cards["time"].to_numpy()
    cards = cards.assign(day=np.floor(time + history.logbook.offsets(cards["depot"], time) + 1e-6))
    cards = cards.drop_duplicates([*place, "day"])
    seen = cards.groupby("vehicle")["day"].agg(["min", "max"]).reindex(vehicles.index)
    first = np.fmin(vehicles["start_time"].round(), seen["min"])
    last = np.fmax(vehicles["end_time"].round() - 1, seen["max"])
    day, row = cards["day"].to_numpy(), vehicles.index.get_indexer(pd.Index(cards["vehicle"]))
    begins, ends = np.asarray(first), np.asarray(last)
    clock = fleet_clock(day, begins, ends + 1)
    places = np.asarray(cards.groupby(place).ngroup(), dtype=np.intp)
    found = repeats(places, day, begins[row], ends[row], days, clock)
    return cards.assign(row=row, repeated=found.repeated, chance=found.chance)[found.known]


def _figures(repairs: pd.DataFrame) -> dict[str, Any]:
    """Repeats come in runs, so the bounds are as wide as the vehicles' own counts scatter."""
    row = repairs["row"].to_numpy()
    seen, luck = (floats(np.bincount(row, repairs[name])) for name in ("repeated", "chance"))
    count, expected = int(seen.sum()), float(luck.sum())
    ratio, p_value = Estimate.withheld(NOTHING_EXPECTED), 1.0
    if expected:
        spread = clustered_dispersion(seen, luck * max(count / expected, 1), fitted=1)
        ratio = rates.failure_rate(expected, count, dispersion=spread)
        p_value = float(poisson_excess(count / spread, expected / spread))
    return {
        "repairs": len(row),
        "repeats": count,
        "share": count / len(row),
        "expected": expected,
        "ratio": {key: ratio.to_dict()[key] for key in ("value", "lower", "upper", "reason")},
        "p_value": p_value,
    }


def _judge(family: list[dict[str, Any]]) -> None:
    """Were all repeats luck, the chance of marking any row would be at most one in twenty."""
    for row, p_value in zip(family, holm([row["p_value"] for row in family]).tolist(), strict=True):
        row["excessive"] = bool(
            p_value < FALSE_FINDING_RATE / 2
            and row["repeats"] >= FEWEST_REPEATS
            and matters(row["repeats"], row["expected"])
        )
