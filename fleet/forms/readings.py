"""The readings of a whole depot, taken on one day."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.models.people import User
from fleet.models.vehicles import Vehicle
from fleet.queries.meters import last_value
from fleet.ui.fields import MeterField, RecordDateField
from fleet.writes.base import Origin, Refused
from fleet.writes.store import store


class ReadingGridForm(forms.Form):
    date = RecordDateField(label=_("Date of the readings"))

    def __init__(self, data: Any, vehicles: Iterable[Vehicle], **options: Any) -> None:
        super().__init__(data, **options)
        self.vehicles = {f"meter-{vehicle.pk}": vehicle for vehicle in vehicles}
        for name, vehicle in self.vehicles.items():
            last = partial(getattr, vehicle, "last_meter", None)
            self.fields[name] = MeterField(label=vehicle.code, last=last, required=False)
            if getattr(vehicle, "two_meters", False):
                label = f"{vehicle.code}: {_('Hour meter')}"
                last = partial(last_value, vehicle, "hours")
                self.fields[f"{name}-hours"] = MeterField(label=label, last=last, required=False)

    @property
    def two_meters(self) -> bool:
        return any(name.endswith("-hours") for name in self.fields)

    def rows(self) -> list[tuple[Vehicle, forms.BoundField]]:
        return [(vehicle, self[name]) for name, vehicle in self.vehicles.items()]

    def rows_with_hours(self) -> list[tuple[Vehicle, forms.BoundField, forms.BoundField | None]]:
        hours = {name: self[name] for name in self.fields}
        return [(vehicle, own, hours.get(f"{own.name}-hours")) for vehicle, own in self.rows()]

    def clean(self) -> None:
        for name in self.vehicles:
            values = self.cleaned_data
            if values.get(f"{name}-hours") is not None and values.get(name, 0) is None:
                self.add_error(name, _("Give both meters."))

    def save(self, user: User) -> list[tuple[Vehicle, float]]:
        """Store every value typed and return them, or store none and keep the errors."""
        if not self.is_valid():
            return []
        values = self.cleaned_data
        typed = [name for name in self.vehicles if values[name] is not None]
        if not typed:
            self.add_error(None, _("Type at least one reading."))
            return []
        readings = [(self.vehicles[name], values[name]) for name in typed]
        rows = [{"vehicle": v.code, "date": values["date"], "meter": m} for v, m in readings]
        for row, name in zip(rows, typed, strict=True):
            row["hours"] = values.get(f"{name}-hours")
        try:
            store(kind="readings", rows=rows, origin=Origin.form(user))
        except Refused as refusal:
            errors = [outcome.errors for outcome in refusal.outcomes]
            if all("date" in error for error in errors):
                self.add_error("date", errors[0]["date"])
                return []
            for name, error in zip(typed, errors, strict=True):
                if error:
                    self.add_error(name, " ".join(error.values()))
            return []
        return readings
