"""Empty tables to fill in. Examples stand on a sheet apart, or they would be imported as real."""

from decimal import Decimal
from typing import IO, Any

import xlsxwriter
from django.utils.formats import number_format
from django.utils.text import capfirst
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from fleet.imports.guide import GUIDE, example, meaning
from fleet.kinds.base import Column, Kind, Type
from fleet.tables.writing import XLSX_ROWS

# These are for the product's own use: an export carries them, but nobody types them in.
NOT_TYPED = {"meter_status", "component_status", "reviewed", "source", "first_depot"}


def template_columns(kind: Kind) -> list[Column]:
    return [column for column in kind.export_columns if column.name not in NOT_TYPED]


def heading(column: Column) -> str:
    """Field names are English words already; other languages get their labels."""
    return column.name if get_language() == "en" else str(column.label)


def _words(column: Column) -> list[str]:
    if column.type is Type.YES_NO:
        return [_("yes"), _("no")]
    return list(column.choices if get_language() == "en" else map(str, column.choices.values()))


def _form(column: Column) -> str:
    how = {
        Type.NUMBER: _("A number."),
        Type.INTEGER: _("A whole number."),
        Type.DAY: _("A date."),
        Type.MOMENT: _("A date, a date and time, or only a month."),
        Type.LIST: _("A list, split by a vertical bar."),
        Type.PARTS: _("A list, split by a vertical bar."),
    }
    return how.get(column.type) or "; ".join(_words(column))


def hint(column: Column) -> str:
    sentences = [f"{column.label}.", _("Required.") if column.required else "", _form(column)]
    return capfirst(" ".join(filter(None, sentences)))


def _typed(column: Column, value: object) -> str:
    """A value as its user would type it."""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, str) and value and column.choices and get_language() != "en":
        return str(column.choices[value.lower()])
    if isinstance(value, int | float):
        return number_format(Decimal(f"{value:.15g}"))
    return "|".join(value) if isinstance(value, list) else str(value or "")


def write_template(target: IO[bytes], kind: Kind) -> None:
    """A workbook whose columns explain themselves, offer their choices and keep leading zeros."""
    with xlsxwriter.Workbook(target, {"in_memory": True}) as book:
        _add_table(book, kind)
        _add_guide(book, kind)


def _add_table(book: Any, kind: Kind) -> None:
    sheet = book.add_worksheet(kind.name)
    sheet.freeze_panes(1, 0)
    as_text = book.add_format({"num_format": "@"})
    for index, column in enumerate(template_columns(kind)):
        textual = column.type in (Type.CODE, Type.TEXT, Type.LIST)
        width = max(len(heading(column)) + 2, 14)
        sheet.set_column(index, index, width, as_text if textual else None)
        style = book.add_format({"bold": column.required, "bottom": 1})
        sheet.write_string(0, index, heading(column), style)
        words = _words(column)
        # A spreadsheet keeps such a list as one short text, split by commas.
        if len(",".join(words)) > 255 or any("," in word for word in words):
            words = list(column.choices)
        rule: dict[str, object] = {"validate": "list" if words else "any", "source": words}
        rule |= {"input_message": hint(column)[:255], "show_error": False}
        sheet.data_validation(0, index, XLSX_ROWS, index, rule)


def _add_guide(book: Any, kind: Kind) -> None:
    sheet = book.add_worksheet(str(GUIDE))
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    plain, bold = (
        book.add_format({"text_wrap": True, "valign": "top", "bold": on}) for on in (False, True)
    )
    advice = _(
        "Type your rows on the sheet “%(sheet)s”. Bold columns are required; you may leave the "
        "others blank or delete them. This sheet is never imported."
    )
    sheet.merge_range(0, 0, 0, 4, advice % {"sheet": kind.name}, plain)
    sheet.set_row(0, 32)
    titles = (_("Column"), _("Example"), _("What it holds"), _("How to write it"), _("If blank"))
    header = book.add_format({"bold": True, "bottom": 1})
    for index, (title, width) in enumerate(zip(titles, (28, 20, 60, 44, 16), strict=True)):
        sheet.set_column(index, index, width)
        sheet.write_string(1, index, title, header)
    sheet.freeze_panes(2, 0)
    for row, column in enumerate(template_columns(kind), 2):
        texts = (
            heading(column),
            _typed(column, example(column)),
            meaning(kind, column) or capfirst(str(column.label)),
            _form(column),
            "" if column.required else _typed(column, column.default),
        )
        for index, text in enumerate(texts):
            sheet.write_string(row, index, text, bold if column.required and not index else plain)
