"""Empty tables to fill in. They hold no example rows, which would be imported as real ones."""

from typing import IO

import xlsxwriter
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from fleet.kinds.base import Column, Kind, Type
from fleet.tables.writing import XLSX_ROWS

# These are for the product's own use: an export carries them, but nobody types them in.
NOT_TYPED = {"meter_status", "reviewed", "source", "first_depot"}


def template_columns(kind: Kind) -> list[Column]:
    return [column for column in kind.export_columns if column.name not in NOT_TYPED]


def heading(column: Column) -> str:
    """Field names are English words already; other languages get their labels."""
    return column.name if get_language() == "en" else str(column.label)


def _words(column: Column) -> list[str]:
    if column.type is Type.YES_NO:
        return [_("yes"), _("no")]
    return list(column.choices if get_language() == "en" else map(str, column.choices.values()))


def hint(column: Column) -> str:
    how = {
        Type.NUMBER: _("A number."),
        Type.INTEGER: _("A whole number."),
        Type.DAY: _("A date."),
        Type.MOMENT: _("A date, a date and time, or only a month."),
        Type.LIST: _("A list, split by a vertical bar."),
        Type.PARTS: _("A list, split by a vertical bar."),
    }
    sentences = [
        f"{column.label}.",
        _("Required.") if column.required else "",
        how.get(column.type),
    ]
    text = " ".join(filter(None, [*sentences, ", ".join(_words(column))]))
    return text[0].upper() + text[1:]


def write_template(target: IO[bytes], kind: Kind) -> None:
    """A workbook whose columns explain themselves, offer their choices and keep leading zeros."""
    with xlsxwriter.Workbook(target, {"in_memory": True}) as book:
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
            rule: dict[str, object] = {"validate": "list" if words else "any", "source": words}
            rule |= {"input_message": hint(column)[:255], "show_error": False}
            sheet.data_validation(0, index, XLSX_ROWS, index, rule)
