"""A field that holds any number of like rows, such as the parts of a repair."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MAX_ROWS = 200


class RowsWidget(forms.Widget):
    template_name = "ui/rows.html"
    use_fieldset = True

    def __init__(self, row_form: type[forms.Form], add_label: Any) -> None:
        super().__init__()
        self.row_form, self.add_label = row_form, add_label

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[dict[str, str]]:
        total = data.get(f"{name}-TOTAL_FORMS", "")
        count = min(int(total), MAX_ROWS) if total.isdecimal() and len(total) < 6 else 0
        rows = [
            {key: data.get(f"{name}-{index}-{key}", "") for key in self.row_form.base_fields}
            for index in range(count)
        ]
        return [row for row in rows if any(text.strip() for text in row.values())]

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        def row(index: object, initial: Any = None) -> forms.Form:
            prefix = f"{name}-{index}"
            return self.row_form(prefix=prefix, initial=initial, use_required_attribute=False)

        return {
            "name": name,
            "rows": [row(index, initial) for index, initial in enumerate(value or [])],
            "blank": row("__prefix__"),
            "add_label": self.add_label,
        }


class RowsField(forms.Field):
    """Cleans to a list of dicts that hold what was typed. A row left empty is dropped."""

    def __init__(self, row_form: type[forms.Form], *, add_label: Any, **options: Any) -> None:
        self.row_form = row_form
        super().__init__(required=False, widget=RowsWidget(row_form, add_label), **options)

    def prepare_value(self, value: Any) -> Any:
        fields = self.row_form.base_fields.items()
        return [{key: f.prepare_value(row.get(key)) for key, f in fields} for row in value or []]

    def clean(self, value: Any) -> list[dict[str, Any]]:
        rows = [self.row_form(row) for row in value]
        errors = [
            row_error(number, row[name].label, " ".join(map(str, messages)))
            for number, row in enumerate(rows, 1)
            for name, messages in row.errors.items()
        ]
        if errors:
            raise ValidationError(errors)
        return [{k: v for k, v in row.cleaned_data.items() if v not in (None, "")} for row in rows]


def row_error(number: int, label: Any, message: str) -> str:
    place = {"number": number, "field": label, "message": message}
    return _("Row %(number)s, “%(field)s”: %(message)s") % place
