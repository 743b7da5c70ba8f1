"""What a template says of each column, on a sheet that import passes over."""

from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.imports.fields import in_every_language
from fleet.kinds.base import Column, Kind
from fleet.tables.cells import fold

GUIDE = _("How to fill it in")

# By column, or by kind and column where a name has several meanings.
MEANINGS: dict[str, Any] = {
    "vehicle": _("The number by which you know the vehicle. Leading zeros count."),
    "model": _("The model's code. Vehicles of one model are analysed together."),
    "depot": _("The depot's code."),
    "component": _("The component's code, or its name."),
    "components.component": _("A short code of your choice."),
    "transfers.depot": _("The depot to which the vehicle goes."),
    "time_zone": _("Dates without a zone are read in this one."),
    "models.unit": _("What usage is counted in. With no meter, choose days."),
    "vehicles.unit": _("What usage is counted in. With no meter, choose days."),
    "observed_from": _("0 if every repair since new is recorded. Leave it blank if not."),
    "original_parts": _("Whether no part had been replaced when its records began."),
    "records_from": _("No failure since this day is missing from the records."),
    "complete_to": _("No failure up to this day is missing from the records."),
    "meter_rollover": _("The value at which the meter starts again from 0."),
    "load_factor": _("Load over rated load: above 1 is overload."),
    "load": _("Load over rated load: above 1 is overload."),
    "parent": _("The code of the assembly that it belongs to."),
    "models": _("The models that carry it. Leave it blank for any model."),
    "positions": _("Where a vehicle has several of it. Leave it blank if there is one."),
    "position": _("Which one, where the component has several positions."),
    "meter": _("What the odometer or hour meter showed, not the usage since last time."),
    "new_meter": _("Only when the meter is replaced: what the new one shows."),
    "stop": _("Give the same word to the cards of one stop of a vehicle."),
    "failures.kind": _(
        "Failures and breakages count in the statistics; defects and damage do not."
    ),
    "remedy": _("Only a replacement starts a new life of the part."),
    "restored_at": _("When the vehicle could work again. It gives the downtime."),
    "failures.cost": _("The whole cost of the work, parts included."),
    "actions.cost": _("The whole cost of the work, parts included."),
    "damage_cost": _("Towing, lost hours and the like."),
    "external_id": _("Your own number for the record. Importing it again updates that record."),
    "namesake": _("Leave it blank unless the model has several studies of this name."),
    **dict.fromkeys(
        ("availability", "required_reliability", "error", "confidence", "risk", "warning_zone"),
        _("A share: for 95 in 100 give 0.95."),
    ),
}

# For the columns that have no example of their own.
EXAMPLES: dict[str, Any] = {
    "normative_life": 600_000,
    "mean_speed": 35,
    "hours_per_day": 10,
    "warranty_usage": 100_000,
    "warranty_months": 24,
    "in_service_on": date(2021, 5, 14),
    "observed_from": 0,
    "complete_to": date(2024, 12, 31),
    "load_factor": 0.9,
    "positions": ["L", "R"],
    "position": "L",
    "preventive_cost": 200,
    "failure_cost": 900,
    "initial": 0.05,
    "limit": 0.5,
    "restored_at": "2024-03-19 14:30",
    "find_hours": 0.5,
    "fix_hours": 2,
    "labour_hours": 3.5,
    "cost": 420.5,
    "external_id": "WO-1042",
}


def meaning(kind: Kind, column: Column) -> str:
    return str(MEANINGS.get(f"{kind.name}.{column.name}") or MEANINGS.get(column.name, ""))


def example(column: Column) -> Any:
    """A value as a row could hold it, or None."""
    return EXAMPLES.get(column.name) if column.example is None else column.example


def is_guide(sheet_name: str) -> bool:
    return fold(sheet_name) in map(fold, in_every_language(GUIDE))
