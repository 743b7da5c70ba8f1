"""The effect of roads, climate, load, season and temperature, and usage reduced by them."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from fleet.codes import key_of
from fleet.models.depots import Depot
from reliability.engine import Context, job
from reliability.engine.months import MonthlyRecords, monthly_records
from reliability.engine.operating import (
    FIXED_LEVELS,
    USUAL_REFERENCE,
    Levels,
    life_models,
    load_bands,
    varying,
    vehicle_levels,
)
from reliability.history import History
from reliability.models.conditions import Condition, ConditionFactor
from reliability.stats.arrays import Floats, floats
from reliability.stats.conditions import (
    Factor,
    life_factors,
    mean_life_factors,
    rate_factors,
    reduced_usage,
    vehicle_factors,
)
from reliability.stats.multiplicity import FALSE_FINDING_RATE, holm
from reliability.stats.rates import dispersion, failure_rate, mtbf
from reliability.stats.text import gettext_noop

NO_LIVES = gettext_noop("No part that ran under this condition has a known life.")
Factors = dict[tuple[str, int], Factor]
Row = dict[str, Any]
# Temperature stands in for the season only if it is known for this share of the usage.
TEMPERATURE_COVER = 0.9


@job("conditions")
def conditions(context: Context) -> dict[str, Any]:
    history = context.history
    chosen = list(ConditionFactor.objects.filter(model=context.model))
    references = USUAL_REFERENCE | {row.condition: row.level for row in chosen if row.reference}
    own = {(row.condition, key_of(row.level)): row.factor for row in chosen if not row.reference}
    fixed = vehicle_levels(history, references)
    records = monthly_records(history, references)
    levels = fixed | records.levels
    cards = history.cards
    counted = cards[cards["vehicle_failure"].astype(bool)]
    exposure = history.vehicles["exposure"].to_numpy(float)
    failures = counted["vehicle"].value_counts().reindex(history.vehicles.index, fill_value=0)
    by_vehicle = exposure, floats(failures)

    models, _reasons = life_models(history, fixed) if varying(fixed) else ({}, {})
    fitted = (
        mean_life_factors(list(models.values()))
        if models
        else vehicle_factors(*by_vehicle, varying(fixed))
    )
    fitted |= _weather(records, counted)
    by_month = records.cells["exposure"].to_numpy(float), records.count(counted)
    rows = [
        row
        for name, found in levels.items()
        for row in _levels(name, found, fitted, own, *(by_vehicle if name in fixed else by_month))
    ]

    parts = []
    for component_id, its in cards[cards["component_failure"].astype(bool)].groupby("component"):
        if part := history.components.get(component_id):  # type: ignore[arg-type]
            factors = life_factors(models[part.id]) if part.id in models else {}
            parts += [
                {"id": part.id, "component": part.code, "name": part.name}
                | {"condition": name, "level": levels[name].names[code], **asdict(factor)}
                for (name, code), factor in (factors | _weather(records, its)).items()
                if factor.value is not None and code < len(levels[name].names)
            ]
    _mark_findings(rows)
    _mark_findings(parts)
    _add_cards(rows, counted, records)
    return {
        "": {
            "unit": history.unit,
            "false_finding_rate": FALSE_FINDING_RATE,
            "method": "lives" if models else "rates",
            "levels": rows,
            "components": parts,
            "months": _calendar(records, by_month[1]),
            "reduced": _reduced(history, records, levels, rows, counted, by_vehicle),
        }
    }


def _weather(records: MonthlyRecords, cards: pd.DataFrame) -> Factors:
    months = records.months(cards)
    return {
        (name, code): factor
        for name, found in records.levels.items()
        for code, factor in rate_factors(months, found.code, reference=0).items()
    }


def _levels(
    name: str,
    levels: Levels,
    fitted: Factors,
    own: dict[tuple[str, str], float],
    exposure: Floats,
    failures: Floats,
) -> list[Row]:
    """A row for each level: what was observed, the fitted factor, and an engineer's."""
    rows = []
    for code, level in enumerate(levels.names):
        factor = fitted.get((name, code), Factor(0, reason=NO_LIVES)) if code else Factor(0, 1.0)
        rows.append(
            {"condition": name, "level": level, "reference": not code, **asdict(factor)}
            | {
                "exposure": exposure[levels.code == code].sum(),
                "failures": int(failures[levels.code == code].sum()),
                "set_factor": own.get((name, key_of(level))),
            }
        )
    order = list(FIXED_LEVELS.get(name, ()))
    return sorted(rows, key=lambda row: order.index(row["level"])) if order else rows


def _mark_findings(rows: list[Row]) -> None:
    """`shown` is true where an effect stands after allowing for how many were tried."""
    tested = [row for row in rows if row["p_value"] is not None]
    for row in rows:
        row["shown"] = False
    for row, p in zip(tested, holm([row["p_value"] for row in tested]), strict=True):
        row["shown"] = bool(p < FALSE_FINDING_RATE)


def _add_cards(rows: list[Row], counted: pd.DataFrame, records: MonthlyRecords) -> None:
    """Beside each band, what the cards themselves say of load and temperature."""
    loads = pd.Series(load_bands(counted["load"]), dtype=object).value_counts()
    band = records.levels["temperature"]
    code = np.append(band.code, -1)[records.cell_of(counted)]
    for row in rows:
        if row["condition"] == "load":
            row["cards"] = int(loads.get(row["level"], 0))
        elif row["condition"] == "temperature":
            place = band.names.index(row["level"])
            noted = counted["temperature"][code == place].dropna()
            cells = records.cells[band.code == place]
            row["cards"], row["card_temperature"] = len(noted), noted.mean()
            row["mean_temperature"] = np.average(cells["temperature"], weights=cells["exposure"])


def _calendar(records: MonthlyRecords, failures: Floats) -> list[Row]:
    """Failure flow in each month of the year, all years together."""
    cells = records.cells.assign(failures=failures)
    return [
        {
            "month": int(its["month"].iloc[0]) % 12 + 1,
            "exposure": its["exposure"].sum(),
            "failures": int(its["failures"].sum()),
            "rate": failure_rate(its["exposure"].sum(), int(its["failures"].sum())).to_dict(),
        }
        for _month, its in cells.groupby(cells["month"] % 12)
    ]


def _conditions_in_use(rows: list[Row], temperature_will_do: bool) -> list[str]:
    """Those with a shown effect or an engineer's factor: reducing by the rest would add noise.

    Season and temperature are one effect seen twice, so only one of them is taken.
    """
    set_for = {row["condition"] for row in rows if row["set_factor"]}
    shown = {row["condition"] for row in rows if row["shown"]}
    by_temperature = "temperature" in set_for or (
        "season" not in set_for and "temperature" in shown and temperature_will_do
    )
    used = (set_for | shown) - {"season" if by_temperature else "temperature"}
    return [name for name in Condition.values if name in used]


def _reduced(
    history: History,
    records: MonthlyRecords,
    levels: dict[str, Levels],
    rows: list[Row],
    counted: pd.DataFrame,
    by_vehicle: tuple[Floats, Floats],
) -> Row:
    """Usage and MTBF under reference conditions, by depot too. Marks each row's factor in use."""
    usage = records.usage
    vehicle = history.logbook.rows_of(usage["vehicle"])
    codes = {
        name: found.code[usage["cell"].to_numpy() if name in records.levels else vehicle]
        for name, found in levels.items()
    }
    exposure = usage["exposure"].to_numpy(float)
    covered = exposure[codes["temperature"] >= 0].sum() > TEMPERATURE_COVER * exposure.sum()
    # A climate's factor already includes its temperatures.
    used = _conditions_in_use(rows, covered and len(levels["climate"].names) < 2)
    # A factor set on the fitted reference itself moves the reference outside the fleet.
    base = {row["condition"]: row["set_factor"] or 1.0 for row in rows if row["reference"]}
    factors = {}
    for row in rows:
        name = row["condition"]
        fitted = (row["value"] or 1.0) * base[name]
        row["used_factor"] = (row["set_factor"] or fitted) if name in used else None
        factors[name, levels[name].names.index(row["level"])] = row["used_factor"] or 1.0
    usage = usage.assign(reduced=reduced_usage(exposure, codes, factors))
    reduced_by_vehicle = np.bincount(vehicle, usage["reduced"], len(history.vehicles))
    scatter = {
        "exposure": dispersion(by_vehicle[1], by_vehicle[0]),
        "reduced": dispersion(by_vehicle[1], reduced_by_vehicle),
    }

    def totals(part: pd.DataFrame, failures: int) -> Row:
        actual, reduced = (
            mtbf(float(part[key].sum()), failures, dispersion=widened).to_dict()
            for key, widened in scatter.items()
        )
        return {
            "failures": failures,
            "exposure": part["exposure"].sum(),
            "reduced_exposure": part["reduced"].sum(),
            "mtbf": actual,
            "reduced_mtbf": reduced,
        }

    at_depot = counted["depot"].value_counts()
    depots = [
        {"depot": depot.code, "depot_id": depot.pk}
        | totals(usage[usage["depot"] == depot.pk], int(at_depot.get(depot.pk, 0)))
        for depot in Depot.objects.filter(pk__in=usage["depot"].unique().tolist())
    ]
    return {"conditions": used, **totals(usage, len(counted)), "depots": depots}
