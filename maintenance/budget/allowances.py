"""The availability budget of a model, from its report, or of a design, from its sheet."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext_noop

from fleet.models.catalogue import VehicleModel
from fleet.usage.units import factor
from maintenance.models.sheets import Section, Sheet
from maintenance.stats.availability_budget import Element, availability_budget, check_required
from reliability.history import hours_per_unit
from reliability.stats import Lognormal
from reliability.stats.rates import NO_RESTORATIONS

NO_SPEED = gettext_noop("Give the mean speed, so that distance can be turned into hours.")
NO_FAILURES = gettext_noop("No component has a counted failure, so there is no time to share out.")
NO_TYPED_REPAIRS = gettext_noop(
    "List the repairs in service on the sheet, each with its restoration time."
)
NEVER_FAILED = gettext_noop("It has not failed, so it takes no share of the budget.")


def model_budget(report: Mapping[str, Any], model: VehicleModel, required: float) -> dict[str, Any]:
    """The components that have failed share the budget. The whole is as the report gives it."""
    rows = [
        {
            "id": component["id"],
            "component": component["component"],
            "name": component["name"],
            "failures": component["failures"],
            # A component's own exposure may be in hours or days.
            "mtbf": report["exposure"] / component["failures"],
            "restoration_hours": component["restoration"]["mean_hours"],
        }
        for component in report["components"]
        if component["failures"] and report["exposure"]
    ]
    hours = hours_per_unit(model)
    budget = _budget(rows, hours, required, NO_FAILURES)
    inherent = report["availability"]["inherent"]
    if budget["reason"] is None and hours and inherent["value"] is not None:
        # The report also counts cards with no component, and a shared stop only once.
        mtbf_hours = report["mtbf"]["value"] * hours
        whole = availability_budget(
            [Element(mtbf_hours, report["restoration"]["mean_hours"])], required
        )
        budget |= {name: value for name, value in asdict(whole).items() if name != "allowances"}
        budget["observed"] = inherent
    return budget


def sheet_budget(sheet: Sheet, required: float) -> dict[str, Any]:
    rows = [
        {"name": line.name, "mtbf": line.period, "restoration_hours": line.restoration_hours}
        for line in sheet.lines.filter(section=Section.REPAIR)
    ]
    hours = hours_per_unit(VehicleModel(unit=sheet.unit, mean_speed=sheet.mean_speed))
    if sheet.model and not sheet.mean_speed:
        known, scale = hours_per_unit(sheet.model), factor(sheet.unit, sheet.model.unit)
        hours = known * scale if known and scale else hours
    return _budget(rows, hours, required, NO_TYPED_REPAIRS)


def add_allowances(report: dict[str, Any], model: VehicleModel, required: float) -> None:
    """Fill in each component's `restoration.allowed_hours`, and add `availability_budget`."""
    budget = report["availability_budget"] = model_budget(report, model, required)
    allowed = {row["id"]: row["allowed_hours"] for row in budget["components"]}
    for component in report["components"]:
        hours = allowed.get(component["id"])
        reason = (budget["reason"] or NEVER_FAILED) if hours is None else None
        component["restoration"] |= {"allowed_hours": hours, "allowed_reason": reason}


def with_times(budget: dict[str, Any], work: Mapping[str, Any] | None) -> dict[str, Any]:
    """A model's budget, with the stored split of the time into finding, fixing and waiting."""

    def stages(source: Mapping[str, Any]) -> dict[str, Any]:
        return {name: source.get(name) for name in ("find_hours", "fix_hours", "waiting_hours")}

    by_id = {row["id"]: row for row in work["components"]} if work else {}
    components = [row | stages(by_id.get(row["id"], {})) for row in budget["components"]]
    return budget | stages(work or {}) | {"components": components}


def restored_within(curve: Mapping[str, Any], hours: float) -> dict[str, Any]:
    """V(t) at a required time, from a stored curve: as observed, and by the lognormal law."""
    steps, law = curve["steps"], curve["lognormal"]
    observed = dict.fromkeys(("value", "lower", "upper"))
    if reached := bisect_right(steps["hours"], hours):
        observed = {name: steps[name][reached - 1] for name in observed}
    elif curve["finished"]:
        observed["value"] = 0.0
    return observed | {
        "hours": hours,
        "repairs": curve["finished"],
        "lognormal": float(Lognormal(law["mu"], law["sigma"]).cdf(hours)) if law else None,
        "reason": None if curve["finished"] else NO_RESTORATIONS,
    }


def _budget(
    rows: list[dict[str, Any]], hours: float | None, required: float, if_empty: str
) -> dict[str, Any]:
    """Rows give `mtbf` in usage, of which a unit is `hours`. Those over budget come first."""
    check_required(required)
    if not rows or hours is None:
        figures = ("availability", "met", "mtbf_hours", "restoration_hours", "allowed_hours")
        return dict.fromkeys((*figures, "observed")) | {
            "required": required,
            "complete": False,
            "reason": NO_SPEED if rows else if_empty,
            "components": [],
        }
    elements = [Element(row["mtbf"] * hours, row["restoration_hours"]) for row in rows]
    whole = asdict(availability_budget(elements, required))
    components = []
    for row, element, allowance in zip(rows, elements, whole.pop("allowances"), strict=True):
        enough = allowance["sufficient_mtbf_hours"]
        in_usage = {"mtbf_hours": element.mtbf_hours, "sufficient_mtbf": enough and enough / hours}
        components.append(row | allowance | in_usage)
    components.sort(
        key=lambda row: (
            -(row["availability_gain"] or 0),
            -(row["restoration_hours"] or 0) / row["allowed_hours"],
        )
    )
    return whole | {"observed": None, "reason": None, "components": components}
