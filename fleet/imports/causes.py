"""One cause of refusal gives one message, with its count and its remedy."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from fleet.guessing.notes import flag
from fleet.imports.converting import Converter, Line
from fleet.imports.tally import LISTED
from fleet.kinds.base import Type
from fleet.tables.errors import quoted
from fleet.tables.reading import located
from fleet.tables.values import parse_code

ROWS_NAMED = 10
# Up to so many different bad values of one column are each named. Codes all are, up to LISTED.
VALUES_NAMED = 3
_PARTICULARS = re.compile(r"“.*?”|«.*?»|-?\d[\d.,:-]*")


@dataclass
class _Alike:
    """Rows refused in the same words. `first` is the whole message of the first of them."""

    first: str
    remedy: str
    count: int = 0
    rows: list[int] = field(default_factory=list)

    def add(self, number: int) -> None:
        self.count += 1
        if len(self.rows) <= ROWS_NAMED:
            self.rows.append(number)

    def message(self, *, remedies: bool) -> str:
        text = self.first
        if self.count > 1:
            rows = ", ".join(map(str, self.rows[1:])) + ("…" if self.count > len(self.rows) else "")
            more = _("Rows with this cause: %(count)d (also %(rows)s).")
            text += " " + more % {"count": self.count, "rows": rows}
        return f"{text} {self.remedy}" if remedies and self.remedy else text


class Causes:
    def __init__(self) -> None:
        # By column and wording: all such rows, whether they hold codes, and each value's rows.
        self._causes: dict[tuple[str, str], tuple[_Alike, bool, dict[str, _Alike]]] = {}

    def add(self, converter: Converter, line: Line, name: str, reason: str) -> None:
        cause = line.errors[name]
        key = converter.header_of(name), _PARTICULARS.sub("", cause)
        if key not in self._causes:
            column = converter.fields.get(name)
            coded = column is not None and column.type in (Type.CHOICE, Type.YES_NO)
            self._causes[key] = _Alike(reason, _remedy(converter, line, name)), coded, {}
        whole, _coded, values = self._causes[key]
        whole.add(line.number)
        if cause not in values and len(values) <= LISTED:
            values[cause] = _Alike(reason, _remedy(converter, line, name))
        if cause in values:
            values[cause].add(line.number)

    def messages(self, *, remedies: bool = False) -> Iterator[str]:
        """With `remedies`, each names the flag of the command that settles it."""
        for whole, coded, values in self._causes.values():
            few = len(values) <= (LISTED if coded else VALUES_NAMED)
            for alike in values.values() if few else [whole]:
                yield alike.message(remedies=remedies)


def reason_of(converter: Converter, line: Line, name: str) -> str:
    place = converter.binding.sheet.place(line.number)
    return located(place, converter.header_of(name), line.errors[name])


def _remedy(converter: Converter, line: Line, name: str) -> str:
    index, column = converter.binding.columns.get(name), converter.fields.get(name)
    if index is None or column is None or index >= len(line.cells):
        return ""
    value = parse_code(line.cells[index])
    if column.type in (Type.CHOICE, Type.YES_NO):
        setting = flag("value", f"{name}:{quoted(value or '')}=MEANING")
        return _("Say what it means with %(flag)s.") % {"flag": setting}
    if value is None:
        setting = flag("exclude", f"{converter.header_of(name)}=")
        return _("Leave such rows out with %(flag)s.") % {"flag": setting}
    if name in ("vehicle", "component") and name in line.row and not converter.plan.create_missing:
        return _("Create what is missing with --create-missing.")
    if not column.required and column.type in (Type.NUMBER, Type.MOMENT) and name not in line.row:
        settings = flag("value", f"{name}:{quoted(value)}="), flag("map", f"{name}=")
        message = _("Read it as blank with %(blank)s, or leave the column out with %(unread)s.")
        return message % dict(zip(("blank", "unread"), settings, strict=True))
    return ""
