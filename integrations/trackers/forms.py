from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from fleet.codes import key_of
from fleet.models.vehicles import Vehicle


class MatchForm(forms.Form):
    vehicle = forms.CharField(
        label=_("Vehicle"),
        required=False,
        help_text=_("Its code. Leave it blank to match the device by its name or unique id."),
    )

    def clean_vehicle(self) -> Vehicle | None:
        code = self.cleaned_data["vehicle"]
        vehicle = Vehicle.objects.filter(key=key_of(code)).first()
        if code and not vehicle:
            raise ValidationError(_("No vehicle has this code."))
        return vehicle
