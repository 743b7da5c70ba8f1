"""The second step of an import: which column holds which field."""

from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.forms.import_file import DoubtForm
from fleet.imports.binding import chosen_sheets
from fleet.imports.converting import constant
from fleet.imports.fields import SORTING, STAND_INS, fields_of, for_new_vehicles, recognise
from fleet.imports.plan import Plan
from fleet.kinds.base import KINDS, Column, Type
from fleet.tables.cells import fold
from fleet.tables.errors import TableError
from fleet.tables.units import in_thousands

# Shown from the start even with no column, since the analyses gain most from them.
PROMINENT = {
    "component",
    "meter",
    "sort",
    "cost",
    "symptom",
    "external_id",
    "unit",
    "in_service_on",
}


@dataclass
class Layout:
    """The sheets that share one header row, and are mapped together."""

    key: str
    header: list[str]
    sheets: list[dict[str, Any]] = field(default_factory=list)

    @property
    def names(self) -> str:
        return ", ".join(sheet["name"] for sheet in self.sheets)

    @property
    def thousands(self) -> list[str]:
        return list(filter(in_thousands, self.header))


def layouts_of(survey: dict[str, Any]) -> list[Layout]:
    found: dict[str, Layout] = {}
    for sheet in survey["sheets"]:
        layout = found.setdefault(sheet["layout"], Layout(sheet["layout"], sheet["header"]))
        layout.sheets.append(sheet)
    return list(found.values())


class ColumnsForm(forms.Form):
    def __init__(self, data: Any, plan: Plan, survey: dict[str, Any]) -> None:
        super().__init__(data)
        self._plan = plan
        kind = KINDS[plan.kind]
        self.columns = fields_of(kind)
        # The last step asks for these: they describe new vehicles, not the rows.
        self._asked_later = for_new_vehicles(kind)
        self.layouts = layouts_of(survey)
        suggested = [self._suggestion(layout) for layout in self.layouts]
        for name, column in self.columns.items():
            for number, layout in enumerate(self.layouts):
                self.fields[f"column-{number}-{name}"] = forms.ChoiceField(
                    label=f"{capfirst(column.label)} {layout.names}".strip(),
                    choices=[("", "—"), *((header, header) for header in layout.header if header)],
                    initial=suggested[number].get(name),
                    required=False,
                )
            if name not in (*SORTING, *self._asked_later):
                self.fields[f"value-{name}"] = _constant_field(column, plan.constants.get(name))
        for name, label, type_ in (
            ("date_order", _("Dates such as 01/02/2024"), "date"),
            ("decimal", _("Numbers such as 1,234"), "number"),
        ):
            self.fields[name] = forms.ChoiceField(
                label=label,
                choices=[("", _("detect")), *DoubtForm.ANSWERS[type_]],
                initial=getattr(plan, name),
                required=False,
            )
        if kind.is_record and not all("vehicle" in found for found in suggested):
            self.fields["vehicle_in"] = forms.ChoiceField(
                label=_("Where the vehicle is named"),
                choices=[
                    ("", _("in a column")),
                    ("sheet", _("in the name of each sheet")),
                    ("title", _("in the title above each table")),
                ],
                initial=plan.vehicle_in,
                required=False,
            )
        self._in_use = {name for found in suggested for name in found} | set(plan.constants)
        self._sheet_names = [sheet["name"] for sheet in survey["sheets"]]
        if len(self._sheet_names) > 1:
            self._offer_sheets(suggested)

    def _suggestion(self, layout: Layout) -> dict[str, str]:
        if layout.key in self._plan.layouts:
            chosen = {name: [header] for name, header in self._plan.layouts[layout.key].items()}
            guessed = {}
        else:
            chosen = self._plan.columns
            guessed = recognise(layout.header, [*self.columns.values()], guess=True)
        headers = {fold(header): header for header in layout.header}
        return {name: layout.header[index] for name, index in guessed.items()} | {
            name: headers[fold(option)]
            for name, options in chosen.items()
            for option in options
            if fold(option) in headers
        }

    def _offer_sheets(self, suggested: list[dict[str, str]]) -> None:
        required = {name for name, column in self.columns.items() if column.required}
        tables = {
            sheet["name"]
            for layout, found in zip(self.layouts, suggested, strict=True)
            for sheet in layout.sheets
            if required & found.keys()
        }
        chosen = chosen_sheets(self._sheet_names, self._plan)
        likely = [name for name in chosen if name in tables or self._plan.sheets]
        self.fields["sheets"] = forms.MultipleChoiceField(
            label=_("Sheets to import"),
            choices=[(name, name) for name in self._sheet_names],
            initial=likely or chosen,
            widget=forms.CheckboxSelectMultiple,
        )

    def rows(self) -> dict[str, list[dict[str, Any]]]:
        """A row for each field: those that matter most, and the rest."""
        groups: dict[str, list[dict[str, Any]]] = {"main": [], "rest": []}
        for name, column in self.columns.items():
            selects = [self[f"column-{number}-{name}"] for number in range(len(self.layouts))]
            value = self[f"value-{name}"] if f"value-{name}" in self.fields else None
            later = name in self._asked_later
            main = column.required or (name in PROMINENT and not later) or name in self._in_use
            main = main or name in SORTING or bool(value and value.errors)
            label = capfirst(column.label)
            groups["main" if main else "rest"].append(
                {
                    "label": _("%(field)s, for new vehicles") % {"field": label}
                    if later
                    else label,
                    "required": column.required,
                    "selects": selects,
                    "value": value,
                }
            )
        return groups

    def _chosen(self) -> list[tuple[int, Layout]]:
        names = self.cleaned_data.get("sheets", self._sheet_names)
        return [
            (number, layout)
            for number, layout in enumerate(self.layouts)
            if any(sheet["name"] in names for sheet in layout.sheets)
        ]

    def clean(self) -> None:
        given = {
            "number": self.cleaned_data.get("decimal") or None,
            "date": self.cleaned_data.get("date_order") or None,
        }
        for name, column in self.columns.items():
            if value := self.cleaned_data.get(f"value-{name}"):
                try:
                    constant(column, value, given)
                except TableError as error:
                    self.add_error(f"value-{name}", str(error))
            elif column.required and not (
                name == "vehicle" and self.cleaned_data.get("vehicle_in")
            ):
                for number, _layout in self._chosen():
                    stand_in = self.cleaned_data.get(f"column-{number}-{STAND_INS.get(name)}")
                    if self.cleaned_data.get(f"column-{number}-{name}") == "" and not stand_in:
                        message = _("Choose a column, or give one value for all rows.")
                        self.add_error(f"column-{number}-{name}", message)

    def plan(self) -> Plan:
        data = self.cleaned_data
        layouts = {
            layout.key: {n: h for n in self.columns if (h := data[f"column-{number}-{n}"])}
            for number, layout in self._chosen()
        }
        columns = {
            name: [*dict.fromkeys(found[name] for found in layouts.values() if name in found)]
            for name in self.columns
        }
        constants = {n: v for n, v in self._plan.constants.items() if n in self._asked_later}
        constants |= {name: value for name in self.columns if (value := data.get(f"value-{name}"))}
        new_meter = any(columns.get(n) != self._plan.columns.get(n) for n in ("meter", "trip"))
        if new_meter and "unit" in self._plan.assumed:
            constants.pop("unit", None)
        # What the words of another column meant says nothing of this one's.
        same = {
            n for n, headers in columns.items() if headers == self._plan.columns.get(n, headers)
        }
        same = set(columns) if self._plan.mapping else same
        return self._plan.revised(
            "columns",
            values={name: words for name, words in self._plan.values.items() if name in same},
            exclude={
                name: words
                for name, words in self._plan.exclude.items()
                if name not in columns or (name in same and columns[name])
            },
            vehicle_in=data.get("vehicle_in", ""),
            layouts=layouts,
            columns=columns,
            constants=constants,
            sheets=data.get("sheets", []),
            decimal=data["decimal"] or None,
            date_order=data["date_order"] or None,
        )


def _constant_field(column: Column, initial: str | None) -> forms.Field:
    label = _("%(field)s: one value for all rows") % {"field": capfirst(column.label)}
    if choices := choices_of(column):
        options = [("", "—"), *choices.items()]
        return forms.ChoiceField(label=label, choices=options, initial=initial, required=False)
    return forms.CharField(label=label, max_length=200, initial=initial, required=False)


def choices_of(column: Column) -> dict[str, Any]:
    if column.type is Type.YES_NO:
        return {"yes": _("yes"), "no": _("no")}
    return dict(column.choices)
