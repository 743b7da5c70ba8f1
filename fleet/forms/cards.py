"""The failure card."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from fleet.codes import key_of
from fleet.forms.records import LOOKUPS, WorkForm
from fleet.forms.rows import RowsField, row_error
from fleet.kinds.base import Row
from fleet.kinds.origin import FORM_SOURCE
from fleet.models.choices import Remedy
from fleet.models.records import Failure
from fleet.queries.hours import has_hours
from fleet.ui.records import card_label
from fleet.writes.base import Refused
from fleet.writes.photos import (
    MAX_MEGABYTES,
    MAX_PER_CARD,
    Picture,
    add_photos,
    read_picture,
    too_many_photos,
)
from fleet.writes.stops import close_stop, name_stop

# What the cards of one stop have in common. Hours and costs stay on the first, to count once.
OF_THE_STOP = (
    *("vehicle", "date", "meter", "hours", "stop", "kind", "cause", "open", "restored_at"),
    *("warranty", "temperature", "load"),
)


class PhotosInput(forms.FileInput):
    allow_multiple_selected = True


class PhotosField(forms.Field):
    widget = PhotosInput({"accept": "image/jpeg,image/png,image/webp"})

    def __init__(self, **options: Any) -> None:
        super().__init__(label=_("Photos"), **options)

    def to_python(self, value: Any) -> list[Picture]:
        if len(value or []) > MAX_PER_CARD:
            raise too_many_photos()
        return [read_picture(upload) for upload in value or []]


def photo_limits() -> str:
    limits = {"count": MAX_PER_CARD, "size": MAX_MEGABYTES}
    return _("Up to %(count)s, of %(size)s MB each: JPEG, PNG or WebP.") % limits


class PhotosForm(forms.Form):
    photos = PhotosField()


class OtherComponentForm(forms.Form):
    component = forms.CharField(label=_("Component"), widget=LOOKUPS["component"])
    position = forms.CharField(label=_("Position"), required=False, widget=LOOKUPS["position"])
    mode = forms.CharField(label=_("Failure mode"), required=False, widget=LOOKUPS["mode"])
    remedy = forms.ChoiceField(
        label=_("Remedy"), required=False, choices=[("", _("as on the card")), *Remedy.choices]
    )


class CardForm(WorkForm):
    kind_name = "failures"
    names = (
        *("vehicle", "meter", "component", "position", "mode", "date", "open", "others"),
        *("remedy", "restored_at", "find_hours", "fix_hours", "labour_hours", "extra_labour_hours"),
        *("symptom", "kind", "cause", "secondary", "primary"),
        *("parts", "supplier", "cost", "damage_cost", "warranty", "part_off", "part_on"),
        *("hours", "temperature", "load", "photos", "notes"),
    )
    labels = {"meter": _("Meter")}
    component_advice = _(
        "Choose one from the list. If it is missing, leave this empty and name the part in the "
        "notes: the card waits in the review queue until an engineer adds it."
    )
    folds = (
        (_("Repair and time"), names[8:14]),
        (_("Symptom and cause"), names[14:19]),
        (_("Parts and costs"), names[19:26]),
        (_("Conditions, photos and notes"), names[26:]),
    )
    help_texts = WorkForm.help_texts | {
        "remedy": _("Replaced or repaired: as good as new. Patched: as old as it was."),
        "kind": _("A defect leaves the vehicle operable, and damage comes from outside."),
        "damage_cost": _("Towing, lost hours and the like."),
        "load": _("Load over rated load: 1 is a full load."),
    }

    others = RowsField(
        OtherComponentForm,
        label=_("Other components of this stop"),
        add_label=_("Another component in this stop"),
    )
    primary = forms.IntegerField(label=_("Primary failure"), required=False, widget=forms.Select)
    photos = PhotosField(required=False)
    same_stop = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        super().prepare()
        # The hour meter stays out of the way until some vehicle has one.
        self.two_meters = has_hours()
        self.fields["photos"].help_text = photo_limits()
        # The page offers the vehicle's recent cards once it knows the vehicle.
        chosen = str(self.data.get("primary") or self.initial.get("primary") or "")
        known = chosen.isdecimal() and len(chosen) < 19
        cards = Failure.objects.restrict(self.user).filter(pk__in=[chosen] if known else [])
        choices = [("", "—"), *((card.pk, card_label(card)) for card in cards)]
        self.fields["primary"].widget.choices = choices
        if self.instance:
            del self.fields["others"], self.fields["photos"], self.fields["same_stop"]

    def sections(self) -> list[tuple[Any, list[forms.BoundField], bool]]:
        shown = {"hours"} if self.two_meters else set()
        return [
            (title, [field for field in fields if field.name not in shown], unfolded)
            for title, fields, unfolded in super().sections()
        ]

    def row(self) -> Row:
        row = super().row()
        if self.instance and row.get("secondary") is False:
            row["primary"] = None
        if self.instance and row.get("open"):
            row.setdefault("restored_at", None)
        return row

    @transaction.atomic
    def write(self) -> Failure:
        if self.instance:
            return super().write()
        row, others = self.row(), self.cleaned_data["others"]
        if stop := self._joined_stop() or (others and self._new_stop()):
            row["stop"] = stop
        shared = {name: row[name] for name in (*OF_THE_STOP, "remedy") if name in row}
        card, *_others = self.create([row, *(shared | other for other in others)])
        add_photos(card=card, pictures=self.cleaned_data["photos"], actor=self.user)
        return card

    def stored_before(self) -> Failure | None:
        """The card that this form's token has already stored, even if it would be refused now."""
        token = self.data.get("token", "")
        cards = Failure.objects.restrict(self.user).filter(source=FORM_SOURCE)
        return cards.filter(external_id=token).first() if token.isalnum() else None

    def _new_stop(self) -> str:
        return (self.cleaned_data["token"] or self.initial["token"])[:12]

    def _joined_stop(self) -> str:
        cards = Failure.objects.restrict(self.user).filter(pk=self.cleaned_data["same_stop"])
        first = cards.filter(vehicle__key=key_of(self.cleaned_data["vehicle"])).first()
        return name_stop(card=first, actor=self.user) if first else ""

    def add_refusal(self, error: ValidationError) -> None:
        if not isinstance(error, Refused) or error.outcomes[0].errors:
            super().add_refusal(error)
            return
        for number, outcome in enumerate(error.outcomes[1:], 1):
            for name, message in outcome.errors.items():
                self.add_error("others", row_error(number, self.columns[name].label, message))


class CloseForm(WorkForm):
    """What is known once the repair is over."""

    kind_name = "failures"
    names = (
        *("restored_at", "remedy", "component", "position", "mode", "cause"),
        *("find_hours", "fix_hours", "labour_hours", "extra_labour_hours", "cost", "warranty"),
        *("part_off", "part_on", "parts"),
    )
    help_texts = CardForm.help_texts | {"fix_hours": _("Such as 1:30 for an hour and a half.")}
    folds = (
        (_("Part and cause"), ("remedy", "component", "position", "mode", "cause")),
        (_("Other times"), ("find_hours", "labour_hours", "extra_labour_hours")),
        (_("Parts and costs"), names[10:]),
    )
    unfolds_to_correct = False

    vehicle = forms.CharField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        super().prepare()
        self.fields["vehicle"].widget = forms.HiddenInput()
        self.fields["restored_at"].required = True

    def folded(self) -> set[str]:
        """Three fields are in sight. What failed matters more than what was done to it."""
        return super().folded() - {"remedy" if self.instance.component_id else "component"}

    @transaction.atomic
    def write(self) -> Failure:
        card = super().write()
        close_stop(card=card, actor=self.user)
        return card
