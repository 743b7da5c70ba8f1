"""The third step of an import: what the file's own words mean."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.forms.import_columns import choices_of
from fleet.guessing.meanings import sort_of
from fleet.imports.binding import word_of
from fleet.imports.converting import constant
from fleet.imports.fields import IGNORE, OUTCOMES, SORT, SORTING, THEN_SORT, fields_of
from fleet.imports.plan import NO_SPLIT, Plan
from fleet.imports.survey import EXAMPLES, MAX_VALUES
from fleet.kinds.base import KINDS, Column
from fleet.models.choices import ActionType, FailureKind
from fleet.tables.cells import fold
from fleet.tables.errors import TableError
from fleet.ui.fields import ListField

BLANK = "-"  # reads as an empty cell
OTHERS = "*"
TELLING = ("vehicle", "date", "component", "symptom", "notes", "then_sort", "sort")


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
        self.twins = survey.get("twins", {}) if plan.columns.get("component") else {}
        if self.twins:
            merged = plan.values.get("component", {})
            self.fields["merged"] = forms.MultipleChoiceField(
                label=_("Components that look alike: tick those to merge"),
                choices=[(name, f"{name} → {twin}") for name, twin in self.twins.items()],
                initial=[name for name in self.twins if name in merged],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
        if plan.split:
            self.fields["split"] = forms.ChoiceField(
                label=_("A cell with several components"),
                choices=[
                    ("lists", _("is split at line breaks, bars and semicolons")),
                    ("commas", _("is split at commas too")),
                    (NO_SPLIT, _("is one name")),
                ],
                initial=plan.split,
            )
        if plan.sort_by_text is not None:
            self.fields["sort_by_text"] = forms.BooleanField(
                label=_("Tell accidents by their descriptions")
                if plan.columns.get("sort")
                else _("Tell planned work and accidents by their descriptions"),
                initial=plan.sort_by_text,
                required=False,
            )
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
        left_out = set(map(word_of, self._plan.exclude.get(column.name, ())))
        if column is not THEN_SORT:
            words[OTHERS] = None
        for word, count in words.items():
            name = f"{column.name}-{len(section.words)}"
            known = None if column is THEN_SORT else _meaning(column, word)
            if column is SORT and word != OTHERS:
                known = known or sort_of(word)
            if word_of(word) in left_out:
                known = saved[word_of(word)] = IGNORE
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
                "rows": [
                    (count, self[name], self._examples(section.column.name, word))
                    for word, count, name in section.words
                ],
            }
            for section in self.sections
        ]

    def others(self) -> list[forms.BoundField]:
        names = ("merged", "split", "sort_by_text", "excluded")
        return [self[name] for name in names if name in self.fields]

    def _examples(self, name: str, word: str) -> list[str]:
        """Rows that carry the word, by the cells that tell most of them."""
        rows = []
        for sheet in self._sheets:
            read = self._plan.layouts.get(sheet["layout"], {})
            shown = [read[each] for each in TELLING if each != name and each in read]
            for number in sheet.get("examples", {}).get(read.get(name), {}).get(word, ()):
                cells = dict(zip(sheet["header"], sheet["example_rows"][str(number)], strict=True))
                rows.append(" · ".join(filter(None, map(cells.get, shown))))
        return list(dict.fromkeys(rows))[:EXAMPLES]

    def clean(self) -> None:
        for section in self.sections:
            if section.column is THEN_SORT or self.cleaned_data.get(section.words[-1][2]):
                continue
            for _word, _count, name in section.words[:-1]:
                if self.cleaned_data.get(name) == "":
                    self.add_error(name, _("Say what it means, here or for every other value."))

    def plan(self) -> Plan:
        values, exclude = {}, dict(self._plan.exclude)
        for section in self.sections:
            chosen = {word: self.cleaned_data[name] for word, _count, name in section.words}
            # Words of earlier files stay in a saved mapping, though this file lacks them.
            earlier = self._plan.values.get(section.column.name, {})
            shown = set(map(word_of, chosen))
            kept = {word: ours for word, ours in earlier.items() if word_of(word) not in shown}
            if section.column.name == "open":
                exclude["open"] = [word for word, ours in chosen.items() if ours == IGNORE]
                chosen |= dict.fromkeys(exclude["open"], "no")
            offered = {*choices_of(section.column), "" if section.column is THEN_SORT else BLANK}
            values[section.column.name] = {
                word: ours for word, ours in (kept | chosen).items() if ours in offered
            }
        data = self.cleaned_data
        earlier = self._plan.values.get("component", {})
        merged = {name: twin for name, twin in earlier.items() if name not in self.twins}
        merged |= {name: self.twins[name] for name in data.get("merged", ())}
        exclude["vehicle"] = data.get("excluded", [])
        return self._plan.revised(
            "values",
            values=values | ({"component": merged} if merged else {}),
            exclude={name: words for name, words in exclude.items() if words},
            split=data.get("split", ""),
            sort_by_text=data.get("sort_by_text"),
        )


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
        cancelled = [(IGNORE, OUTCOMES[IGNORE])] * (column.name == "open" and word != OTHERS)
        return [("", unset), *choices_of(column).items(), (BLANK, _("leave empty")), *cancelled]
    return [
        ("", unset),
        (_("Failure cards"), FailureKind.choices),
        (_("Maintenance actions"), ActionType.choices),
        (IGNORE, OUTCOMES[IGNORE]),
    ]
