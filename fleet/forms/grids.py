"""Small tables of settings, edited as a grid and stored through their kind's writer."""

from collections.abc import Sequence
from typing import Any, ClassVar

from django import forms
from django.db import transaction
from django.forms import BaseFormSet
from django.http import Http404
from django.utils.translation import gettext_lazy as _

from fleet.access import Request
from fleet.kinds.base import KINDS, Row
from fleet.models.people import User
from fleet.ui.fields import local_field
from fleet.writes.base import Origin, Refused
from fleet.writes.settings import put, remove
from fleet.writes.store import correct, store

MOST_ROWS = 150


class GridRow(forms.Form):
    """A row of `kind`, whose fields are the named `columns`."""

    kind: ClassVar[str]
    columns: ClassVar[tuple[str, ...]]
    # Rows that the page lists itself, one for each component or depot: none is added or removed.
    listed: ClassVar[bool] = False

    id = forms.IntegerField(required=False, widget=forms.HiddenInput, min_value=1, max_value=2**53)

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        kind = KINDS[self.kind]
        for column in kind.columns:
            if column.name in self.columns:
                source = kind.model._meta.get_field(column.attribute or column.name)
                field = local_field(source)
                assert field is not None
                field.required, field.initial = column.required, None
                self.fields[column.name] = field

    def row(self) -> Row:
        names = [column.name for column in KINDS[self.kind].columns if column.name in self.fields]
        values = {name: self.cleaned_data[name] for name in names}
        return {name: getattr(value, "code", value) for name, value in values.items()}

    def save(self, fixed: Row) -> None:
        pk, row = self.cleaned_data.get("id"), self.row() | fixed
        if self.listed:
            put(kind=self.kind, rows=[row], actor=self.user)
        elif pk:
            correct(kind=self.kind, pk=pk, changes=row, actor=self.user)
        else:
            store(kind=self.kind, rows=[row], origin=Origin.form(self.user))


def rows_of(kind: str, instances: Any) -> list[Row]:
    return [{"id": instance.pk, **KINDS[kind].row_of(instance)} for instance in instances]


def grid(request: Request, form: type[GridRow], rows: Sequence[Row]) -> BaseFormSet[Any]:
    formset = forms.formset_factory(
        form,
        extra=0 if form.listed else 3,
        can_delete=not form.listed,
        max_num=MOST_ROWS,
        absolute_max=MOST_ROWS,
    )
    data = request.POST if request.method == "POST" else None
    return formset(data, initial=list(rows[:MOST_ROWS]), form_kwargs={"user": request.user})


@transaction.atomic
def save_grid(formset: BaseFormSet[Any], **fixed: Any) -> bool:
    """Store every changed row, or else none and show why. `fixed` is what all rows share."""
    if not formset.is_valid():
        return False
    deleted = formset.deleted_forms
    for form in deleted:
        remove(kind=form.kind, pk=form.cleaned_data.get("id") or 0, actor=form.user)
    changed = [form for form in formset if form.has_changed() and form not in deleted]
    # A tick that only one row may have must leave its old row before it reaches the new one.
    for form in sorted(changed, key=lambda form: bool(form.cleaned_data.get("overhaul"))):
        try:
            form.save(fixed)
        except Refused as refusal:
            for name, message in refusal.errors.items():
                shown = name in form.fields and not form[name].is_hidden
                form.add_error(name if shown else None, message)
        except Http404:
            form.add_error(None, _("Someone else has removed this row."))
    saved = not any(form.errors for form in changed)
    transaction.set_rollback(not saved)
    return saved
