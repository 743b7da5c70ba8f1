"""The third step of an import: what the file's own words mean."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.forms.import_columns import choices_of
from fleet.imports.binding import word_of
from fleet.imports.converting import constant
from fleet.imports.fields import IGNORE, OUTCOMES, SORT, SORTING, THEN_SORT, fields_of
from fleet.imports.plan import Plan
from fleet.imports.survey import MAX_VALUES
from fleet.kinds.base import KINDS, Column
from fleet.models.choices import ActionType, FailureKind
from fleet.tables.cells import fold
from fleet.tables.errors import TableError
from fleet.ui.fields import ListField

BLANK = "-"  # reads as an empty cell
OTHERS = "*"


@dataclass
class Section:
    column: Column
    headers: str
    too_many: bool
    # The file's word, how many rows have it, and the name of the form's field for it.
    words: list[tuple[str, int | None, str]] = field(default_factory=list)


class ValuesForm(forms.Form):
    def __init__(self, data: Any, plan: Plan, survey: dict[str, Any]) -> None:
        super().__init__(data)
        self._plan = plan
        self.sections: list[Section] = []
        self._sheets = [s for s in survey["sheets"] if not plan.sheets or s["name"] in plan.sheets]
        columns = fields_of(KINDS[plan.kind])
        for name in sorted(columns, key=lambda name: name not in SORTING):
            if plan.columns.get(name) and choices_of(columns[name]):
                self._add_section(columns[name])
        if plan.columns.get("vehicle"):
            self.fields["excluded"] = ListField(
                label=_("Vehicles to leave out"),
                required=False,
                initial=plan.exclude.get("vehicle"),
                help_text=_("Placeholders such as 0 or TEST, one to a line."),
            )

    def _counts(self, name: str) -> Counter[str] | None:
        """How often each word comes in the field's columns; None if there are too many words."""
        counts: Counter[str] = Counter()
        spellings: dict[str, str] = {}
        for sheet in self._sheets:
            if header := self._plan.layouts.get(sheet["layout"], {}).get(name):
                values = {fold(each): found for each, found in sheet["values"].items()}
                if fold(header) not in values:
                    return None
                for text, count in values[fold(header)]:
                    counts[spellings.setdefault(word_of(text), text)] += count
        return counts if len(counts) <= MAX_VALUES else None

    def _add_section(self, column: Column) -> None:
        counts = self._counts(column.name)
        saved = {word_of(w): ours for w, ours in self._plan.values.get(column.name, {}).items()}
        words: dict[str, int | None] = dict((counts or Counter()).most_common())
        if column.name not in SORTING:
            words.pop("", None)
            if counts is not None and not saved and all(_meaning(column, word) for word in words):
                return
        section = Section(column, ", ".join(self._plan.columns[column.name]), counts is None)
        if column is not THEN_SORT:
            words[OTHERS] = None
        for word, count in words.items():
            name = f"{column.name}-{len(section.words)}"
            known = None if column is THEN_SORT else _meaning(column, word)
            self.fields[name] = forms.ChoiceField(
                label=_shown(word),
                choices=_options(column, word),
                initial=saved.get(word_of(word), known),
                required=False,
            )
            section.words.append((word, count, name))
        self.sections.append(section)

    def tables(self) -> list[dict[str, Any]]:
        return [
            {
                "title": f"{capfirst(section.column.label)}: {section.headers}",
                "sorting": section.column is SORT,
                "too_many": section.too_many,
                "rows": [(count, self[name]) for _word, count, name in section.words],
            }
            for section in self.sections
        ]

    def clean(self) -> None:
        for section in self.sections:
            if section.column is THEN_SORT or self.cleaned_data.get(section.words[-1][2]):
                continue
            for _word, _count, name in section.words[:-1]:
                if self.cleaned_data.get(name) == "":
                    self.add_error(name, _("Say what it means, here or for every other value."))

    def plan(self) -> Plan:
        values = {}
        for section in self.sections:
            chosen = {word: self.cleaned_data[name] for word, _count, name in section.words}
            # Words of earlier files stay in a saved mapping, though this file lacks them.
            earlier = self._plan.values.get(section.column.name, {})
            shown = set(map(word_of, chosen))
            kept = {word: ours for word, ours in earlier.items() if word_of(word) not in shown}
            offered = {*choices_of(section.column), BLANK}
            values[section.column.name] = {
                word: ours for word, ours in (kept | chosen).items() if ours in offered
            }
        excluded = self.cleaned_data.get("excluded")
        return replace(self._plan, values=values, exclude={"vehicle": excluded} if excluded else {})


def _meaning(column: Column, word: str) -> str | None:
    with suppress(TableError):
        value = constant(column, word, {})
        return ("yes" if value else "no") if isinstance(value, bool) else value
    return None


def _shown(word: str) -> str:
    return _("Every other value") if word == OTHERS else word or _("(empty)")


def _options(column: Column, word: str) -> list[tuple[Any, Any]]:
    if word == OTHERS:
        unset = _("refuse the row")
    else:
        unset = _("as sorted above") if column is THEN_SORT else _("as every other value")
    if column not in (SORT, THEN_SORT):
        return [("", unset), *choices_of(column).items(), (BLANK, _("leave empty"))]
    return [
        ("", unset),
        (_("Failure cards"), FailureKind.choices),
        (_("Maintenance actions"), ActionType.choices),
        (IGNORE, OUTCOMES[IGNORE]),
    ]
