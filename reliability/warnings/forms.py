"""The search among early warnings."""

from django.utils.translation import gettext_lazy as _

from fleet.forms.filters import Search, one_of
from fleet.models.catalogue import VehicleModel
from fleet.tables.values import fold
from reliability.warnings.reading import Alarm


class AlarmSearch(Search):
    hint = _("Component or depot")

    model = one_of(_("Model"), VehicleModel.objects.all())

    def among(self, alarms: list[Alarm]) -> list[Alarm]:
        if not self.is_valid():
            return []
        text, model = fold(self.cleaned_data["q"]), self.cleaned_data["model"]
        return [
            alarm
            for alarm in alarms
            if model in (None, alarm.model)
            and text
            in fold(f"{alarm.subject} {getattr(alarm.component, 'code', '')} {alarm.place}")
        ]
