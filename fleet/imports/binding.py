"""Settles, for each sheet, which column feeds which field, before any row is stored."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.guessing.names import vehicle_in_titles
from fleet.imports.fields import (
    REASON,
    STAND_INS,
    fields_of,
    for_new_vehicles,
    in_every_language,
    known_headers,
    recognise,
)
from fleet.imports.guide import is_guide
from fleet.imports.plan import ALL, AUTO, Plan
from fleet.kinds.base import KINDS, Kind
from fleet.tables.cells import fold
from fleet.tables.errors import TableError, quoted
from fleet.tables.reading import Sheet, Table, open_table
from fleet.tables.values import parse_code


@dataclass(frozen=True)
class Filter:
    column: int
    words: frozenset[str]
    keeps: bool


@dataclass(frozen=True)
class Binding:
    sheet: Sheet
    kind: Kind
    columns: dict[str, int]
    filters: list[Filter]

    @property
    def used(self) -> set[int]:
        return {*self.columns.values(), *(each.column for each in self.filters)}


def word_of(cell: object) -> str:
    """A cell as it is compared with the user's words; any blank is the empty word."""
    return key_of(parse_code(cell) or "")


def layout_of(header: Sequence[str]) -> str:
    """Refused rows have the layout of their source, and so get its saved mapping."""
    reasons = tuple(map(fold, in_every_language(REASON)))
    return "|".join(name for name in map(fold, header) if not name.startswith(reasons))


def open_for(path: Path, plan: Plan) -> Table:
    kinds = KINDS.values() if plan.kind in (ALL, AUTO) else [KINDS[plan.kind]]
    known = known_headers(column for kind in kinds for column in kind.file_columns)
    known += [header for headers in plan.columns.values() for header in headers]
    table = open_table(
        path,
        encoding=plan.encoding,
        delimiter=plan.delimiter,
        known=known,
        hidden_sheets=plan.hidden_sheets or plan.sheets,
        hidden_rows=not plan.skip_hidden_rows,
    )
    sheets = [sheet for sheet in table.sheets if not is_guide(sheet.name)]
    if not sheets:
        raise TableError(_("The file is empty."))
    if plan.fill_down:
        fill_down(sheets, plan.fill_down)
    return replace(table, sheets=sheets)


def fill_down(sheets: Sequence[Sheet], header: str) -> None:
    for sheet in sheets:
        sheet.filled_down = sheet.find(header)
    if all(sheet.filled_down is None for sheet in sheets):
        raise _no_column(sheets[0], header)


def kind_named(sheet_name: str) -> Kind | None:
    """The kind that an exported sheet holds. One that was too long goes on as "readings 7"."""
    return KINDS.get(sheet_name.lower().rstrip("0123456789 "))


def chosen_sheets(names: Sequence[str], plan: Plan) -> list[str]:
    if plan.sheets:
        known = {fold(name): name for name in names}
        for name in plan.sheets:
            if fold(name) not in known:
                message = _("There is no sheet “%(sheet)s”. The file has: %(sheets)s.")
                raise TableError(message % {"sheet": quoted(name), "sheets": _listing(names)})
        return [name for name in names if fold(name) in map(fold, plan.sheets)]
    own = KINDS.get(plan.kind)
    if own and any(kind_named(name) is own for name in names):
        return [name for name in names if kind_named(name) in (own, None)]
    return list(names)


def bind(table: Table, plan: Plan) -> list[Binding]:
    """Sheets with none of the required columns are left out; a sheet with only some is an error."""
    chosen = chosen_sheets([sheet.name for sheet in table.sheets], plan)
    sheets = [sheet for sheet in table.sheets if sheet.name in chosen]
    if plan.kind == ALL:
        pairs = [(sheet, kind) for sheet in sheets if (kind := kind_named(sheet.name))]
        if not pairs:
            message = _("No sheet is named after a kind of table: %(kinds)s.")
            raise TableError(message % {"kinds": ", ".join(KINDS)})
        pairs.sort(key=lambda pair: (pair[1].order, pair[1].name))
    else:
        pairs = [(sheet, KINDS[plan.kind]) for sheet in sheets]
    _check_plan(plan, pairs)
    mapped = [(sheet, kind, _columns(sheet, kind, plan)) for sheet, kind in pairs]
    tables = [
        (sheet, kind, columns)
        for sheet, kind, columns in mapped
        if any(column.required and column.name in _filled(columns) for column in kind.columns)
    ]
    bindings = []
    for sheet, kind, columns in tables or mapped:
        named = ["vehicle"] if plan.vehicle_in else []
        _check_required(sheet, kind, _filled([*columns, *plan.constants, *named]))
        bindings.append(Binding(sheet, kind, columns, _filters(sheet, columns, plan)))
    return bindings


def vehicle_of(sheet: Sheet, plan: Plan) -> str:
    """The vehicle that a whole sheet is about."""
    code = sheet.name.strip() if plan.vehicle_in == "sheet" else vehicle_in_titles(sheet.titles)
    if not code:
        raise _on(sheet, _("No vehicle is named there. Use --set vehicle=CODE for one sheet."))
    return code


def _filled(names: Iterable[str]) -> set[str]:
    given = set(names)
    return given | {name for name, stand_in in STAND_INS.items() if stand_in in given}


def _listing(names: Iterable[str]) -> str:
    return ", ".join(map(quoted, [name for name in names if name][:40]))


def _check_plan(plan: Plan, pairs: list[tuple[Sheet, Kind]]) -> None:
    fields = {name: None for _sheet, kind in pairs for name in fields_of(kind)}
    for name in (*plan.columns, *plan.constants, *plan.values):
        if name not in fields:
            message = _("There is no field “%(field)s”. The fields are: %(fields)s.")
            raise TableError(message % {"field": quoted(name), "fields": ", ".join(fields)})
    if not all(layout_of(sheet.header) in plan.layouts for sheet, _kind in pairs):
        check_headers([sheet for sheet, _kind in pairs], plan)


def check_headers(sheets: Sequence[Sheet], plan: Plan) -> None:
    for headers in filter(None, plan.columns.values()):
        if all(sheet.find(header) is None for sheet in sheets for header in headers):
            raise _no_column(sheets[0], headers[0])


def _no_column(sheet: Sheet, header: str) -> TableError:
    message = _("There is no column “%(column)s”. The file has: %(header)s.")
    return _on(sheet, message % {"column": quoted(header), "header": _listing(sheet.header)})


def _on(sheet: Sheet, message: str) -> TableError:
    if not sheet.name:
        return TableError(message)
    return TableError(_("Sheet “%(sheet)s”: %(cause)s") % {"sheet": sheet.name, "cause": message})


def _columns(sheet: Sheet, kind: Kind, plan: Plan) -> dict[str, int]:
    exact = plan.layouts.get(layout_of(sheet.header))
    if exact is not None:
        return _first_found(sheet, {name: [header] for name, header in exact.items()})
    fields = fields_of(kind)
    found = _first_found(sheet, {n: headers for n, headers in plan.columns.items() if n in fields})
    settled = {*found, *plan.constants, *(n for n, headers in plan.columns.items() if not headers)}
    if not plan.create_missing:
        settled |= for_new_vehicles(kind)
    free = ["" if index in found.values() else name for index, name in enumerate(sheet.header)]
    return found | recognise(free, [c for name, c in fields.items() if name not in settled])


def _first_found(sheet: Sheet, headers: Mapping[str, Sequence[str]]) -> dict[str, int]:
    return {
        name: index
        for name, options in headers.items()
        for header in reversed(options)
        if (index := sheet.find(header)) is not None
    }


def _check_required(sheet: Sheet, kind: Kind, given: set[str]) -> None:
    for column in kind.columns:
        if column.required and column.name not in given:
            message = _(
                "No column holds the required field “%(field)s”. Use --map %(field)s=COLUMN or "
                "--set %(field)s=VALUE. The columns are: %(header)s."
            )
            raise _on(sheet, message % {"field": column.name, "header": _listing(sheet.header)})


def _filters(sheet: Sheet, columns: dict[str, int], plan: Plan) -> list[Filter]:
    """A filter names a header, or else a field, which serves sheets whose headers differ."""
    filters = []
    for wanted, keeps in ((plan.only, True), (plan.exclude, False)):
        merged: dict[int, set[str]] = {}
        for name, words in wanted.items():
            index = sheet.find(name)
            if name in columns and (index is None or plan.layouts):
                index = columns[name]
            if index is None:
                raise _no_column(sheet, name)
            merged.setdefault(index, set()).update(map(word_of, words))
        filters += [Filter(index, frozenset(words), keeps) for index, words in merged.items()]
    return filters
