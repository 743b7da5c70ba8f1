"""A form for any kind: its fields come from the columns, and it saves by the write functions."""

import json
import secrets
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.kinds.base import KINDS, Column, Row, Type
from fleet.models.people import User
from fleet.ui.fields import (
    DayField,
    DurationField,
    ListField,
    MeterField,
    NumberField,
    RecordDateField,
    WholeNumberField,
)
from fleet.writes.base import Origin, Refused, Status
from fleet.writes.store import correct, store

NUMBER_FIELDS: dict[str, type[NumberField]] = {
    **dict.fromkeys(("meter", "hours"), MeterField),
    **dict.fromkeys(
        ("find_hours", "fix_hours", "labour_hours", "extra_labour_hours"), DurationField
    ),
}


def field_for(column: Column) -> forms.Field:
    common: dict[str, Any] = {"label": capfirst(column.label), "required": column.required}
    match column.type:
        case Type.NUMBER | Type.INTEGER:
            number = NumberField if column.type is Type.NUMBER else WholeNumberField
            number = NUMBER_FIELDS.get(column.name, number)
            return number(min_value=column.minimum, max_value=column.maximum, **common)
        case Type.YES_NO:
            return forms.BooleanField(**common)
        case Type.DAY:
            return DayField(**common)
        case Type.MOMENT:
            return RecordDateField(**common)
        case Type.LIST:
            return ListField(**common)
        case Type.CHOICE:
            blank = [] if column.default else [("", "—")]
            choices = [*blank, *column.choices.items()]
            return forms.ChoiceField(choices=choices, initial=column.default, **common)
    long = column.type is Type.TEXT and column.max_length > 1000
    widget = forms.Textarea({"rows": 2}) if long else forms.TextInput({"autocomplete": "off"})
    return forms.CharField(max_length=column.max_length, widget=widget, **common)


def _comparable(value: Any) -> Any:
    if isinstance(value, list):
        return [_comparable(item) for item in value if item]
    if isinstance(value, dict):
        return {key: _comparable(item) for key, item in value.items()}
    return "" if value is None or value is False else str(value).replace("\r\n", "\n").strip()


class KindForm(forms.Form):
    """Creates a row or, given an `instance`, corrects it.

    A correction carries what its writer saw. Only what they changed is sent, so a colleague's
    change to another field is never undone by a form that was open meanwhile.
    """

    kind_name: ClassVar[str]
    names: ClassVar[tuple[str, ...]]
    labels: ClassVar[dict[str, Any]] = {}
    help_texts: ClassVar[dict[str, Any]] = {}
    folds: ClassVar[tuple[tuple[Any, tuple[str, ...]], ...]] = ()
    unfolds_to_correct: ClassVar[bool] = True

    token = forms.RegexField("^[0-9a-f]{32}$", required=False, widget=forms.HiddenInput)
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(
        self,
        data: Any = None,
        files: Any = None,
        *,
        user: User,
        instance: Any = None,
        initial: Row | None = None,
    ) -> None:
        self.user, self.instance, self.kind = user, instance, KINDS[self.kind_name]
        self.columns = {column.name: column for column in self.kind.columns}
        super().__init__(data, files, initial=self.stored_values() if instance else None)
        for name in self.names:
            if name not in self.fields:
                self.fields[name] = field_for(self.columns[name])
            self.fields[name].label = self.labels.get(name, self.fields[name].label)
            self.fields[name].help_text = self.help_texts.get(name, self.fields[name].help_text)
        self.order_fields(self.names)
        self.initial["token"] = secrets.token_hex(16)
        self.prepare()
        self._stored = {
            name: _comparable(self.fields[name].prepare_value(self.initial.get(name)))
            for name in self._typed_names()
        }
        if instance:
            self.initial.update(version=instance.version, seen=json.dumps(self._stored))
        self.initial.update(initial or {})

    def stored_values(self) -> Row:
        return self.kind.row_of(self.instance)

    def prepare(self) -> None:
        """Adjust the fields, once they are all there."""

    def _typed_names(self) -> list[str]:
        return [name for name in self.names if name in self.fields]

    def changed_names(self) -> list[str]:
        try:
            seen = dict(json.loads(self.data.get("seen", "")))
        except (ValueError, TypeError):
            seen = self._stored
        return [n for n in self._typed_names() if _comparable(self[n].value()) != seen.get(n)]

    def folded(self) -> set[str]:
        return {name for _title, names in self.folds for name in names}

    def essentials(self) -> list[forms.BoundField]:
        """The visible fields that are in no fold."""
        folded = self.folded()
        return [field for field in self.visible_fields() if field.name not in folded]

    def sections(self) -> list[tuple[Any, list[forms.BoundField], bool]]:
        """Each fold with its fields, and whether it starts open."""
        sections, folded = [], self.folded() & set(self.fields)
        correcting = self.instance is not None and self.unfolds_to_correct
        for title, names in self.folds:
            fields = [self[name] for name in names if name in folded]
            unfolded = correcting or any(field.errors for field in fields)
            sections.append((title, fields, unfolded))
        return sections

    def row(self) -> Row:
        """The values to store: all that were given, or for a correction those that changed."""
        names = self.changed_names() if self.instance else self._typed_names()
        row = {name: self.cleaned_data[name] for name in names if name in self.columns}
        return row if self.instance else {k: v for k, v in row.items() if v not in (None, "", [])}

    def write(self) -> Any:
        if self.instance is None:
            return self.create([self.row()])[0]
        return correct(
            kind=self.kind_name,
            pk=self.instance.pk,
            changes=self.row(),
            actor=self.user,
            version=self.cleaned_data["version"],
        )

    def create(self, rows: list[Row]) -> list[Any]:
        """Records take their ids from the form's token, so a form sent twice is stored once."""
        if self.kind.is_record and (token := self.cleaned_data["token"]):
            for number, row in enumerate(rows):
                row["external_id"] = f"{token}-{number}" if number else token
        outcomes = store(kind=self.kind_name, rows=rows, origin=Origin.form(self.user))
        return [self.kind.model.objects.get(pk=outcome.id) for outcome in outcomes]

    def save(self) -> Any:
        """Return what was stored, or None with the errors on the form. May raise Stale."""
        if not self.is_valid():
            return None
        try:
            return self.write()
        except ValidationError as error:
            self.add_refusal(error)
            return None

    def add_refusal(self, error: ValidationError) -> None:
        if isinstance(error, Refused) and error.outcomes[0].status is Status.CONFLICT:
            self._add_conflict()
            return
        refusals = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, messages in refusals.items():
            self.add_error(name if name in self._typed_names() else None, ValidationError(messages))

    def _add_conflict(self) -> None:
        if not self.kind.is_record:
            self.add_error(self.names[0], _("This code is in use."))
            return
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["token"] = self.initial["token"]
        self.add_error(
            None,
            _("This form was saved before, with other values. Save again to add a second record."),
        )

    def over(self, current: Any) -> "KindForm":
        """A fresh form for the row as it is now, with this form's changes typed into it."""
        typed = {name: self[name].value() for name in self.changed_names()}
        return type(self)(user=self.user, instance=current, initial=typed)
