"""What a user should be told of a workbook's hidden sheets and rows, and its empty formulas."""

from collections.abc import Iterable, Sequence

from fleet.tables.errors import gettext as _
from fleet.tables.errors import quoted
from fleet.tables.reading import Sheet, Table, located

_NAMED = 10


def hidden_notes(table: Table, read: Iterable[Sheet], *, flags: bool = True) -> list[str]:
    """Ask after the sheets have been `read` to their ends. `flags`: say how to change it."""
    notes = []
    opened = {sheet.name for sheet in table.sheets}
    if left_out := [name for name in table.hidden_sheets if name not in opened]:
        note = _("Hidden sheets left out: %(sheets)s.") % {"sheets": _listing(left_out)}
        notes.append(note + " " + _("To read them: --hidden-sheets.") if flags else note)
    if taken := [name for name in table.hidden_sheets if name in opened]:
        notes.append(_("Hidden sheets read: %(sheets)s.") % {"sheets": _listing(taken)})
    for sheet in read:
        if not sheet.hidden_rows:
            continue
        if sheet.keeps_hidden_rows:
            message = _("Hidden rows kept: %(rows)s.")
            if flags:
                message += " " + _("To leave them out: --skip-hidden-rows.")
        else:
            message = _("Hidden rows left out: %(rows)s.")
        note = message % {"rows": _listing(sheet.hidden_rows)}
        words = {"sheet": quoted(sheet.name), "cause": note}
        notes.append(_("Sheet “%(sheet)s”: %(cause)s") % words if sheet.name else note)
    return notes


def uncomputed_notes(sheet: Sheet, columns: Iterable[int]) -> list[str]:
    message = _(
        "A formula was saved without its result, so the cell is blank. Such cells in this "
        "column: %(count)d. Open the file in a spreadsheet and save it again."
    )
    return [
        located(sheet.place(rows[0]), sheet.header[column], message % {"count": len(rows)})
        for column in sorted(set(columns))
        if (rows := sheet.uncomputed(column))
    ]


def _listing(items: Sequence[object]) -> str:
    named = ", ".join(map(quoted, items[:_NAMED]))
    if len(items) <= _NAMED:
        return named
    return _("%(first)s and %(count)d more") % {"first": named, "count": len(items) - _NAMED}
