"""The plan's filters, its seasons, and the form that records a visit as done."""

import uuid
from collections.abc import Sequence
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.forms.grids import GridRow
from fleet.models.catalogue import Unit, VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import User
from fleet.models.vehicles import Vehicle
from fleet.queries.hours import has_two_meters
from fleet.queries.meters import last_value
from fleet.ui import formats
from fleet.ui.fields import MeterField, MomentField
from fleet.usage.vehicle import vehicle_usage
from maintenance.models.plan import PlannedWork
from maintenance.plan.wording import name_job


class DepotFilter(forms.Form):
    depot = forms.ModelChoiceField(
        Depot.objects.none(), label=_("Depot"), required=False, empty_label=_("All depots")
    )

    def __init__(self, data: Any, *, user: User) -> None:
        super().__init__(data)
        self.user = user
        self.fields["depot"].queryset = Depot.objects.restrict(user)  # type: ignore[attr-defined]

    def chosen(self, name: str) -> Any:
        """A filter's value; None if it is not set, or is wrong, which the form then shows."""
        self.is_valid()
        return self.cleaned_data.get(name) or None

    @property
    def depots(self) -> list[Depot]:
        depot = self.chosen("depot")
        return [depot] if depot else list(Depot.objects.restrict(self.user))


class ModelFilter(DepotFilter):
    model = forms.ModelChoiceField(
        VehicleModel.objects.all(), label=_("Model"), required=False, empty_label=_("All models")
    )


class PlanFilter(ModelFilter):
    days = forms.TypedChoiceField(
        label=_("Looking ahead"),
        required=False,
        coerce=int,
        choices=[("", _("30 days")), (7, _("7 days")), (90, _("90 days")), (366, _("A year"))],
    )
    vehicle = forms.ModelChoiceField(
        Vehicle.objects.none(), required=False, widget=forms.HiddenInput
    )
    show = forms.ChoiceField(
        label=_("A row for each"),
        required=False,
        choices=[
            ("", pgettext_lazy("a row for each", "Visit")),
            ("jobs", pgettext_lazy("a row for each", "Job")),
        ],
    )

    def __init__(self, data: Any, *, user: User) -> None:
        super().__init__(data, user=user)
        self.fields["vehicle"].queryset = Vehicle.objects.restrict(user)  # type: ignore[attr-defined]


class DoneForm(forms.Form):
    jobs = forms.MultipleChoiceField(
        label=_("Jobs done"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={
            "required": _("Tick the jobs that were done."),
            "invalid_choice": _("The plan has changed since you opened it. Check the jobs again."),
        },
    )
    date = MomentField(label=_("Date"))
    meter = MeterField()
    hours = MeterField(label=_("Hour meter"), required=False)
    notes = forms.CharField(label=_("Notes"), required=False, max_length=1000)
    submission = forms.UUIDField(widget=forms.HiddenInput, initial=uuid.uuid4)

    def __init__(
        self, *args: Any, vehicle: Vehicle, jobs: Sequence[PlannedWork], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.fields["jobs"].choices = [(job.key, name_job(job)) for job in jobs]  # type: ignore[attr-defined]
        self.fields["jobs"].initial = [job.key for job in jobs]
        self.fields["meter"].label = formats.with_unit(_("Meter"), vehicle.unit)
        for name in ("meter", "hours"):
            self.fields[name].last = partial(last_value, vehicle, name)  # type: ignore[attr-defined]
        if not has_two_meters(vehicle):
            del self.fields["hours"]
        if vehicle.unit == Unit.DAYS:
            del self.fields["meter"]
        elif (known := vehicle_usage(vehicle)).last_meter is not None:
            self.fields["meter"].help_text = _("Last reading: %(meter)s on %(day)s.") % {
                "meter": formats.meter(known.last_meter, vehicle.unit),
                "day": formats.day(known.last_at),
            }


class SeasonRow(GridRow):
    kind, columns = "seasons", ("name", "starts_on", "ends_on", "margin_days")

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, user=user, **kwargs)
        self.fields["margin_days"].widget.attrs["placeholder"] = "14"
        self.fields["depot"] = forms.ModelChoiceField(
            Depot.objects.restrict(user), label=_("Depot"), to_field_name="code", empty_label="—"
        )
        self.fields["model"] = forms.ModelChoiceField(
            VehicleModel.objects.all(),
            label=_("Model"),
            to_field_name="code",
            required=False,
            empty_label=_("All models"),
        )
