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
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import User
from fleet.ui.fields import local_field
from fleet.writes.base import Origin, Refused
from fleet.writes.store import correct, store
from maintenance.writes.settings import put, remove
from maintenance.writes.supply import clear_workshop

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


class ServiceLevelRow(GridRow):
    kind, columns = "service-levels", ("level", "period", "labour_hours", "overhaul")


class OfferRow(GridRow):
    kind = "supplier-offers"
    columns = ("supplier", "preventive_cost", "repair_cost", "mean_life", "life_deviation")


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


class StockRow(GridRow):
    kind, columns, listed = "stock", ("on_hand", "on_order", "lead_days"), True

    title = forms.CharField(label=_("Component"), disabled=True, required=False)
    component = forms.CharField(widget=forms.HiddenInput)


class WorkshopRow(GridRow):
    kind, columns, listed = "workshops", ("hours_per_month",), True

    title = forms.CharField(label=_("Depot"), disabled=True, required=False)
    depot = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["hours_per_month"].required = False

    def save(self, fixed: Row) -> None:
        """A depot whose hours are cleared has no limit again."""
        if self.cleaned_data["hours_per_month"] is not None:
            super().save(fixed)
        else:
            clear_workshop(depot=self.cleaned_data["depot"], actor=self.user)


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
