"""The review queue's filter, and the small form that settles one of its entries."""

from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.forms.filters import FleetSearch, choice
from fleet.forms.records import LOOKUPS
from fleet.models.people import User
from fleet.models.review import Finding, FindingKind
from fleet.queries.meters import last_value
from fleet.queries.parts import SERIAL_COLUMNS
from fleet.ui.fields import MeterField
from fleet.writes.base import Stale
from fleet.writes.review import VERDICTS, Verdict, column_of, settle


class FindingSearch(FleetSearch):
    paths = FleetSearch.paths | {"kind": "kind"}

    kind = choice(_("Finding"), FindingKind.choices)


class SettleForm(forms.Form):
    verdict = forms.ChoiceField(widget=forms.HiddenInput)
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, finding: Finding, data: Any = None) -> None:
        super().__init__(data, auto_id=f"finding-{finding.pk}-%s")
        self.finding, self.verdicts = finding, VERDICTS[finding.kind]
        self.fields["verdict"].choices = self.verdicts.items()  # type: ignore[attr-defined]
        if Verdict.FIX not in self.verdicts:
            return
        required = self.data.get("verdict") == Verdict.FIX
        if (column := column_of(finding)) in ("meter", "hours"):
            label = _("Meter") if column == "meter" else _("Hour meter")
            last = partial(last_value, finding.vehicle, column)
            self.fields["value"] = MeterField(label=label, last=last, required=required)
        elif column in SERIAL_COLUMNS:
            self.fields["value"] = forms.CharField(label=_("Serial number"), required=required)
        else:
            label = _("Component") if column == "component" else _("Position")
            self.fields["value"] = forms.CharField(
                label=label, required=required, widget=LOOKUPS[column]
            )
        self.fields["value"].widget.attrs["placeholder"] = self.fields["value"].label

    def save(self, user: User) -> bool:
        if not self.is_valid():
            return False
        typed = self.cleaned_data
        try:
            settle(
                finding=self.finding,
                verdict=Verdict(typed["verdict"]),
                value=typed.get("value"),
                actor=user,
                version=typed["version"],
            )
        except forms.ValidationError as refusal:
            self.add_error(None, " ".join(refusal.messages))
        except Stale as conflict:
            self.add_error(None, str(conflict))
        return not self.errors
