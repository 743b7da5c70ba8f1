from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.models.catalogue import Unit, VehicleModel
from fleet.models.vehicles import Vehicle
from fleet.ui import formats
from fleet.ui.fields import DayField, NumberField

MOST_STAND_INS = 20_000
EVERY = "all"


class GoneForm(forms.Form):
    vehicle = forms.ChoiceField(label=_("Vehicle"))
    retired_on = DayField(
        label=_("It really left on"),
        required=False,
        help_text=_("Leave it empty if it is still in service."),
    )

    def __init__(self, gone: QuerySet[Vehicle], data: Any = None) -> None:
        super().__init__(data)
        self.gone = gone
        listed = [(str(vehicle.pk), vehicle.code) for vehicle in gone]
        field: Any = self.fields["vehicle"]
        field.choices = [("", "—"), (EVERY, _("All of them")), *listed]

    def chosen(self) -> QuerySet[Vehicle]:
        choice = self.cleaned_data["vehicle"]
        return self.gone if choice == EVERY else self.gone.filter(pk=choice)


class MissingForm(forms.Form):
    count = forms.IntegerField(
        label=_("How many are missing"),
        min_value=0,
        max_value=MOST_STAND_INS,
        help_text=_("Not counting any that are listed already."),
    )
    usage = NumberField(
        min_value=0.001,
        max_value=1e8,
        help_text=_(
            "Since new, by the end of the records. Listed vehicles with no record get it too, and "
            "those that failed are taken as observed from new."
        ),
    )

    def __init__(self, model: VehicleModel, data: Any = None) -> None:
        super().__init__(data)
        self.fields["usage"].label = formats.with_unit(_("Their usual usage"), model.unit)
        if model.unit == Unit.DAYS:
            del self.fields["usage"]
