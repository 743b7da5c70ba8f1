"""Forms of a maintainability sheet: its heading, its grids, and bringing lines in."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fleet.models.catalogue import VehicleModel
from fleet.ui.fields import NumberField, WholeNumberField, local_field
from maintenance.models.sheets import LARGEST, SMALLEST, Section, Sheet, SheetLine
from maintenance.sheets.sections import FIELDS, HELP, LAYOUTS, build_line, values_of

# With the blank rows, a page of the grid stays under the server's limit on posted fields.
GRID_ROWS, BLANK_ROWS = 60, 5


def add_refusal(form: forms.BaseForm, error: ValidationError) -> None:
    """Show a write function's refusal beside the fields that it names, or above the form."""
    refusals = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
    for name, messages in refusals.items():
        form.add_error(name if name in form.fields else None, ValidationError(messages))


class SheetForm(forms.ModelForm):
    class Meta:
        model = Sheet
        fields = (
            *("code", "name", "model", "unit"),
            *("parameter_name", "parameter_value", "parameter_unit", "mean_speed"),
        )
        formfield_callback = local_field
        help_texts = {
            "model": _("Leave it blank for a design that has no vehicles yet."),
            "unit": _("Of the sheet's periods. Changing it does not convert them."),
            "parameter_name": _("What the vehicle is bought for, such as payload or power."),
            "mean_speed": _("Turns distance into hours. If blank, the model's is taken."),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        free = Q(sheet=None) | Q(pk=self.instance.model_id)
        model: Any = self.fields["model"]
        model.queryset, model.empty_label = VehicleModel.objects.filter(free), _("Design only")


class LineForm(forms.Form):
    """One row of a section's grid. A row left or made blank is no line."""

    line: SheetLine | None = None

    def __init__(self, *args: Any, section: str, **options: Any) -> None:
        super().__init__(*args, **options)
        self.section, layout = section, LAYOUTS[section]
        for name in layout.fields:
            shown: dict[str, Any] = {"label": layout.label(name), "help_text": HELP.get(name, "")}
            kind = FIELDS[name].get_internal_type()
            if kind in ("FloatField", "IntegerField"):
                number = NumberField if kind == "FloatField" else WholeNumberField
                self.fields[name] = number(required=False, **shown)
                self.fields[name].widget.attrs["inputmode"] = "decimal"
            else:
                self.fields[name] = FIELDS[name].formfield(required=False, **shown)  # type: ignore[assignment]
        self.fields["name"].widget.attrs["class"] = "long"

    def clean(self) -> None:
        given = any(
            value not in (None, "") and value is not False for value in self.cleaned_data.values()
        )
        if self.errors or not given or self.cleaned_data.get("DELETE"):
            return
        self.line = build_line(self.section, self.cleaned_data)


def line_grid(data: Any, section: str, lines: Sequence[SheetLine]) -> Any:
    most = GRID_ROWS + BLANK_ROWS
    grid = forms.formset_factory(
        LineForm,
        extra=BLANK_ROWS,
        can_delete=True,
        max_num=most,
        absolute_max=most,
        validate_max=True,
    )
    initial = [values_of(line) for line in lines]
    return grid(data, initial=None if data else initial, form_kwargs={"section": section})


class ImportForm(forms.Form):
    file = forms.FileField(label=_("Spreadsheet or CSV file"))
    section = forms.ChoiceField(
        label=_("Section"),
        required=False,
        choices=[("", _("As the file says")), *Section.choices],
        help_text=_("For a file that has neither a “section” column nor tabs named after them."),
    )
    decimal = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[("", _("Detect it")), (".", "1,234.5"), (",", "1 234,5")],
    )
    encoding = forms.ChoiceField(
        label=_("Encoding"),
        required=False,
        choices=[("", _("Detect it")), *((name, name) for name in ("utf-8", "cp1251", "cp1252"))],
    )


class CopyForm(forms.Form):
    source = forms.ModelChoiceField(Sheet.objects.none(), label=_("Copy from"), empty_label="—")

    def __init__(self, data: Any, *, target: Sheet) -> None:
        super().__init__(data)
        others = Sheet.objects.exclude(pk=target.pk).exclude(lines=None)
        self.fields["source"].queryset = others  # type: ignore[attr-defined]


class ComparisonForm(forms.Form):
    new = forms.ModelChoiceField(Sheet.objects.all(), label=_("New design"), empty_label="—")
    base = forms.ModelChoiceField(Sheet.objects.all(), label=_("Base design"), empty_label="—")


class RepairOrBuyForm(forms.Form):
    price = NumberField(
        label=_("New price"),
        required=False,
        positive=True,
        max_value=LARGEST,
        help_text=_("Leave it blank where no new part can be had."),
    )
    repair_cost = NumberField(label=_("Repair cost"), min_value=0, max_value=LARGEST)
    life_ratio = NumberField(
        label=_("Life after repair"),
        required=False,
        min_value=SMALLEST,
        max_value=100,
        help_text=HELP["life_ratio"],
    )
