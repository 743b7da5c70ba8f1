"""Guesses what a file does not say of its vehicles: their model, their depot and their unit."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import PurePath

from django.utils.translation import gettext as _

from fleet.codes import key_of, tidy
from fleet.guessing.meters import counts_hours
from fleet.guessing.notes import Note, flag
from fleet.guessing.profiles import Profile
from fleet.imports.plan import Plan
from fleet.models.catalogue import Unit, VehicleModel, convertible
from fleet.models.depots import Depot
from fleet.models.imports import Import, State
from fleet.models.people import Actor
from fleet.models.vehicles import Vehicle
from fleet.tables.cells import fold
from fleet.tables.errors import quoted

USAGE = ("meter", "trip", "since_last")
GALLONS = ("ga", "gal", "gallon", "gallons")


class Known:
    """Those of a file's vehicles that are stored, and what most of them have."""

    def __init__(self, codes: Iterable[str], plan: Plan, actor: Actor) -> None:
        keys = {key_of(plan.prefix + code) for code in codes if code}
        stored = Vehicle.objects.restrict(actor).filter(key__in=keys)
        rows = list(stored.values_list("model__code", "depot__code", "unit"))
        self.count, self.new = len(rows), len(keys) - len(rows)
        self.units = {unit for _model, _depot, unit in rows}
        usual = Counter(rows).most_common(1)
        self.model, self.depot, self.unit = usual[0][0] if usual else ("", "", "")


class VehiclesGuess:
    def __init__(
        self,
        plan: Plan,
        found: Mapping[str, Profile],
        columns: Sequence[Profile],
        known: Known,
        name: str,
        actor: Actor,
    ) -> None:
        self.constants: dict[str, str] = {}
        self.notes: list[Note] = []
        self._plan, self._found, self._known = plan, found, known
        unit = plan.constants.get("unit") or self._unit(columns)
        model = known.model or model_named_after(name, unit, plan.layouts)
        depot = known.depot or _only_depot(actor) or _("Main")
        for field, value, text in (
            ("model", model, _("New vehicles are put in one model, “%(name)s”.")),
            ("depot", depot, _("New vehicles are put in the depot “%(name)s”.")),
        ):
            # A roster's constant would overwrite what the stored vehicles have.
            filled = field in found and found[field].filled == len(found[field].cells)
            if field not in plan.constants and not (filled and plan.kind == "vehicles"):
                self.constants[field] = value
            taken = self.constants.get(field) or (plan.mapping and plan.constants.get(field))
            if taken and known.new and field not in found:
                self._say(text % {"name": quoted(taken)}, f"{field}=NAME")

    def _say(self, text: str, setting: str) -> None:
        self.notes.append(Note("questions", text, flag("set", setting)))

    def _unit(self, columns: Sequence[Profile]) -> str:
        if "unit" in self._found:
            return ""
        known, usage = self._known, next(filter(None, map(self._found.get, USAGE)), None)
        model = VehicleModel.objects.filter(
            key=key_of(self._plan.constants.get("model", ""))
        ).first()
        usual = known.unit or (model.unit if model else "")
        if usage is None and self._plan.kind == "vehicles":
            usage = next((c for c in columns if c.is_number and c.unit), None)
        named = usage and ("h" if counts_hours(usage) else usage.unit)
        if named:
            unit, text = named, _("Usage is counted in %(unit)s, as the meter's column says.")
        elif (
            usual and (usage is None or known.units != {Unit.DAYS}) and not (usage and usual == "d")
        ):
            return usual
        elif usage is None and self._plan.kind != "vehicles":
            unit, text = Unit.DAYS, _("With no meter, usage is counted in %(unit)s.")
        else:
            unit = "mi" if any(map(_suggests_miles, columns)) else "km"
            text = _("The file does not name the unit of usage. It is taken to be %(unit)s.")
        self.constants["unit"] = str(unit)
        if known.new:
            self._say(text % {"unit": Unit(unit).label}, "unit=km|mi|h|d")
        return unit


def _suggests_miles(column: Profile) -> bool:
    gallons = column.says("units?|uom") and column.share(lambda text: fold(text) in GALLONS) > 0.5
    return gallons or column.says(r"mileage|miles|gallons?|gal|mpg")


def model_named_after(file_name: str, unit: str, layouts: Collection[str]) -> str:
    """Two systems may give their exports one name: other headers make another model."""
    name = stem = tidy(PurePath(file_name).stem)[:85] or _("Fleet")
    done, number = Import.objects.filter(state=State.DONE, plan__assumed__contains="model"), 1
    while earlier := done.filter(plan__constants__model=name).values_list("plan__layouts"):
        if any(layout in its for (its,) in earlier for layout in layouts):
            break
        number += 1
        name = f"{stem} {number}"
    taken = VehicleModel.objects.filter(key=key_of(name)).first()
    return f"{name} ({unit})" if taken and unit and not convertible(taken.unit, unit) else name


def _only_depot(actor: Actor) -> str:
    """Someone who is limited to depots can create none, so the first of theirs will do."""
    limited = actor is not None and actor.depot_ids is not None
    codes = list(Depot.objects.restrict(actor).values_list("code", flat=True)[:2])
    return codes[0] if codes and (limited or len(codes) == 1) else ""
