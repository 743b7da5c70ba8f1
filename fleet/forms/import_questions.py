"""The fourth step of an import: what the statistics need to know and no file says."""

from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.imports.binding import word_of
from fleet.imports.fields import for_new_vehicles
from fleet.imports.loading import check_window
from fleet.imports.plan import Plan
from fleet.imports.survey import MAX_VALUES
from fleet.kinds.base import KINDS
from fleet.models.catalogue import Unit
from fleet.models.vehicles import Vehicle
from fleet.tables.errors import TableError
from fleet.tables.units import meter_unit
from fleet.ui.fields import DayField, ListField
from fleet.ui.formats import day

WORK = ("failures", "actions")
FOR_NEW_VEHICLES = ("model", "depot", "unit")


def _likely_unit(plan: Plan) -> str:
    """Left blank, a new model would count a column of miles or engine hours as kilometres."""
    units = set(map(meter_unit, plan.columns.get("meter", ())))
    if not units:
        return Unit.DAYS if plan.kind in WORK else ""
    return (len(units) == 1 and units.pop()) or ""


class QuestionsForm(forms.Form):
    create_missing = forms.BooleanField(
        label=_("Create the vehicles and components that are not known yet"), required=False
    )
    model = forms.CharField(label=_("Model of new vehicles"), max_length=100, required=False)
    depot = forms.CharField(label=_("Depot of new vehicles"), max_length=100, required=False)
    unit = forms.ChoiceField(
        label=_("Their usage is counted in"),
        choices=[("", _("as their model; km for a new one")), *Unit.choices],
        required=False,
        help_text=_("With no meter, choose days."),
    )
    start = forms.ChoiceField(
        label=_("Do the records start when the vehicles were new?"),
        choices=[
            ("used", _("No, or I do not know: the first parts are of unknown age")),
            ("new", _("Yes: every repair since delivery is recorded")),
        ],
        widget=forms.RadioSelect,
    )
    records_from = DayField(
        label=_("The records are complete from"),
        required=False,
        help_text=_("For fleets counted in days, if all the vehicles were in service by then."),
    )
    complete_to = DayField(
        label=_("The records are complete to"),
        required=False,
        help_text=_(
            "Time without failures up to this date counts in the vehicles' favour. Left empty, "
            "it is where the file's records end."
        ),
    )
    never_failed = forms.ChoiceField(
        label=_("Are vehicles that never failed missing?"),
        choices=[
            ("present", _("No: each vehicle is in this file, or is known already")),
            ("missing", _("Yes: only vehicles with failures are there")),
        ],
        widget=forms.RadioSelect,
        help_text=_("Leaving them out makes a fleet look less reliable than it is."),
    )
    survivors = ListField(
        label=_("Vehicles that never failed"),
        required=False,
        help_text=_(
            "Their codes, one to a line. They are observed between the dates above, or by their "
            "meter readings. You can also import them later as a table of vehicles."
        ),
    )

    def __init__(self, data: Any, plan: Plan, survey: dict[str, Any]) -> None:
        kind = KINDS[plan.kind]
        self._survey = survey
        initial = {
            "create_missing": plan.create_missing if plan.asked else True,
            "unit": "" if plan.asked else _likely_unit(plan),
            **plan.constants,
            "start": "new" if plan.from_new else "used",
            "records_from": plan.records_from and date.fromisoformat(plan.records_from),
            "complete_to": plan.complete_to and date.fromisoformat(plan.complete_to),
            "never_failed": "missing" if plan.survivors_missing else "present",
            "survivors": plan.survivors,
        }
        super().__init__(data, initial=initial)
        self._plan = plan
        unwanted = set(FOR_NEW_VEHICLES) - for_new_vehicles(kind)
        if plan.kind not in WORK:
            unwanted |= {"never_failed", "survivors"}
        if plan.kind not in (*WORK, "readings", "vehicles"):
            unwanted |= {"start", "records_from", "complete_to"}
        if plan.kind in ("vehicles", "depots", "models") or kind.files_only:
            unwanted.add("create_missing")
        for name in unwanted:
            del self.fields[name]
        if "complete_to" in self.fields and survey.get("span"):
            for name, end in (("records_from", "first"), ("complete_to", "last")):
                self.fields[name].help_text = _("Left empty, it is the file's own: %(date)s.") % {
                    "date": day(survey["span"][end])
                }
        for name in FOR_NEW_VEHICLES:
            if name in self.fields and plan.columns.get(name):
                self.fields[name].help_text = _("Only where the file's own column is empty.")

    def groups(self) -> list[list[forms.BoundField]]:
        groups = (
            ("create_missing", *FOR_NEW_VEHICLES),
            ("start", "records_from", "complete_to"),
            ("never_failed", "survivors"),
        )
        found = [[self[name] for name in group if name in self.fields] for group in groups]
        return [group for group in found if group]

    def clean(self) -> None:
        data = self.cleaned_data
        try:
            check_window(data.get("records_from"), data.get("complete_to"))
        except TableError as error:
            self.add_error("complete_to", str(error))
        creating = data.get("create_missing") and self._names_new_vehicles()
        for name in ("model", "depot"):
            needed = data.get("survivors") or (creating and not self._plan.columns.get(name))
            if needed and data.get(name) == "":
                self.add_error(name, _("New vehicles need it."))

    def _names_new_vehicles(self) -> bool:
        """As far as the survey shows: it lists a column's values only where they are few."""
        keys = set()
        for sheet in self._survey["sheets"]:
            if header := self._plan.layouts.get(sheet["layout"], {}).get("vehicle"):
                if header not in sheet["values"]:
                    return Vehicle.objects.count() <= MAX_VALUES
                keys |= {word_of(code) for code, _count in sheet["values"][header]}
        keys -= {"", *map(word_of, self._plan.exclude.get("vehicle", ()))}
        return Vehicle.objects.filter(key__in=keys).count() < len(keys)

    def plan(self) -> Plan:
        data = self.cleaned_data
        constants = self._plan.constants | {n: data[n] for n in FOR_NEW_VEHICLES if n in data}
        start, end = data.get("records_from"), data.get("complete_to")
        return self._plan.revised(
            "questions",
            asked=True,
            constants={name: value for name, value in constants.items() if value},
            create_missing=data.get("create_missing", False),
            from_new=data.get("start") == "new",
            records_from=start.isoformat() if start else None,
            complete_to=end.isoformat() if end else None,
            survivors_missing=data.get("never_failed") == "missing",
            survivors=data.get("survivors", []),
        )
