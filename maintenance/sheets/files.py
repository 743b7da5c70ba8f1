"""A sheet as a spreadsheet: one table with a `section` column, or a tab for each section."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models.catalogue import Unit
from fleet.tables.errors import TableError, quoted
from fleet.tables.reading import located, open_table
from fleet.tables.simple import read_columns
from fleet.tables.values import fold
from maintenance.models.sheets import Section, Sheet, SheetLine, WorkClass
from maintenance.sheets.sections import FIELDS, LAYOUTS, build_line, values_of

MAX_LINES = 2000
MAX_MB = 2
MAX_BYTES = MAX_MB * 2**20
MAX_ERRORS = 20

# The one row that is no line: it describes the sheet itself.
MAIN = "main_parameter"
MAIN_FIELDS = {
    "name": "parameter_name",
    "value": "parameter_value",
    "unit": "parameter_unit",
    "usage_unit": "unit",
    "mean_speed": "mean_speed",
}
HEADER = ["section", "name", *list(MAIN_FIELDS)[1:], *list(FIELDS)[2:]]
_TYPES = {"FloatField": "number", "IntegerField": "number", "BooleanField": "yes_no"}
TYPES = {name: _TYPES.get(each.get_internal_type(), "code") for name, each in FIELDS.items()} | {
    "value": "number",
    "unit": "text",
    "usage_unit": "text",
    "mean_speed": "number",
}
_MAIN_LABELS = {
    "value": gettext_lazy("value"),
    "unit": gettext_lazy("unit"),
    "usage_unit": gettext_lazy("unit of usage"),
    "mean_speed": gettext_lazy("mean speed"),
}
_SECTIONS = [(MAIN, gettext_lazy("main parameter")), *Section.choices]


@dataclass(frozen=True)
class Contents:
    """What a file holds: fields of the sheet, lines by section, and what was not read."""

    main: dict[str, Any] = field(default_factory=dict)
    lines: dict[str, list[SheetLine]] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)

    @property
    def warning(self) -> str:
        message = _("These columns or tabs are not known, and were not read: %(names)s.")
        return message % {"names": ", ".join(self.ignored[:MAX_ERRORS])}


def read_sheet(path: Path, *, section: str = "", **formats: Any) -> Contents:
    """Read a file whole, or raise a `ValidationError` that places each fault.

    `section` is for rows that name none; `formats` are those of `read_columns`.
    """
    aliases = _aliases()
    try:
        if path.is_file() and path.stat().st_size > MAX_BYTES:
            raise TableError(_("A sheet's file may hold at most %(size)d MB.") % {"size": MAX_MB})
        columns = read_columns(path, TYPES, required=["name"], aliases=aliases, **formats)
        contents = Contents(ignored=_ignored(path, aliases, formats.get("encoding")))
    except TableError as error:
        raise ValidationError(str(error)) from None
    if not len(columns):
        raise ValidationError(
            _("The file has a header but no rows, so there is nothing to import.")
        )
    if len(columns) > MAX_LINES + 1:
        raise too_many_lines()

    choices = {
        "section": _spellings(_SECTIONS),
        "work_class": _spellings(WorkClass.choices),
        "usage_unit": _spellings(Unit.choices),
    }
    errors: list[str] = []
    for index, (tab, _row) in enumerate(columns.places):
        row = {name: values[index] for name, values in columns.values.items()}
        row["section"] = row["section"] or choices["section"].get(fold(tab)) or section
        try:
            _add_row(contents, row, choices)
        except ValidationError as error:
            for name, causes in error.message_dict.items():
                errors += [located(columns.place(index), name, cause) for cause in causes]
    if errors:
        raise ValidationError(errors[:MAX_ERRORS])
    return contents


def too_many_lines() -> ValidationError:
    return ValidationError(_("A sheet may hold at most %(count)d lines.") % {"count": MAX_LINES})


def sheet_rows(sheet: Sheet) -> Iterator[list[Any]]:
    """The rows under `HEADER`, which `read_sheet` reads back."""
    main = {name: getattr(sheet, own) for name, own in MAIN_FIELDS.items()}
    rows = [main | {"section": MAIN, "name": sheet.parameter_name or _("main parameter")}]
    lines = sorted(sheet.lines.all(), key=lambda line: Section.values.index(line.section))
    rows += [values_of(line) | {"section": line.section} for line in lines]
    for row in rows:
        yield [row.get(name) for name in HEADER]


def _add_row(contents: Contents, row: dict[str, Any], choices: dict[str, dict[str, str]]) -> None:
    for name, known in choices.items():
        if row[name] and fold(row[name]) in known:
            row[name] = known[fold(row[name])]
        elif row[name] or name == "section":
            words = {"value": quoted(row[name]), "known": ", ".join(dict.fromkeys(known.values()))}
            cause = (
                _("“%(value)s” is not one of: %(known)s.")
                if row[name]
                else _("Name the section: %(known)s.")
            )
            raise ValidationError({name: cause % words})
    if row["section"] != MAIN:
        contents.lines.setdefault(row["section"], []).append(build_line(row["section"], row))
    elif contents.main:
        raise ValidationError({"section": _("A sheet has only one main parameter.")})
    else:
        for name, own in MAIN_FIELDS.items():
            if row[name] is not None:
                try:
                    contents.main[own] = Sheet._meta.get_field(own).clean(row[name], None)  # type: ignore[union-attr]
                except ValidationError as error:
                    raise ValidationError({name: error}) from None


def _in_every_language(label: Any) -> list[str]:
    found = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found.append(str(label))
    return found


def _spellings(choices: list[tuple[str, Any]]) -> dict[str, str]:
    return {
        fold(spelling): value
        for value, label in choices
        for spelling in (value, f"{value}s", *_in_every_language(label))
    }


def _aliases() -> dict[str, list[str]]:
    """A column is known by its name, and by every label that a page gives it."""
    labels = {name: [each.verbose_name] for name, each in FIELDS.items()}
    for layout in LAYOUTS.values():
        for name, label in layout.labels.items():
            labels[name].append(label)
    labels |= {name: [label] for name, label in _MAIN_LABELS.items()}
    return {
        name: [spelling for label in own for spelling in _in_every_language(label)]
        for name, own in labels.items()
    }


def _ignored(path: Path, aliases: dict[str, list[str]], encoding: str | None) -> list[str]:
    """Tabs and columns that were not read: a misspelt header must not drop labour unseen."""
    headers = {name: [name, *own] for name, own in aliases.items()}
    known = [header for own in headers.values() for header in own]
    ignored = []
    for tab in open_table(path, encoding=encoding, known=known).sheets:
        read = {
            name: next((at for header in own if (at := tab.find(header)) is not None), None)
            for name, own in headers.items()
        }
        if read["name"] is None:
            ignored.append(tab.name)
        else:
            ignored += [h for at, h in enumerate(tab.header) if h and at not in read.values()]
    return [quoted(name) for name in dict.fromkeys(ignored)]
