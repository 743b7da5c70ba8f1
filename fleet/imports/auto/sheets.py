"""Guesses the kind and the columns of each sheet, and which sheets go together."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from fleet.guessing.history import HistoryGuess
from fleet.guessing.meanings import sort_of
from fleet.guessing.names import names_a_period, vehicle_in_titles
from fleet.guessing.notes import Note
from fleet.guessing.profiles import MOSTLY, Profile, profiles_of, spread, words_of
from fleet.guessing.vocabulary import VEHICLE
from fleet.imports.binding import layout_of
from fleet.imports.converting import constant
from fleet.imports.fields import fields_of, recognise
from fleet.imports.plan import AUTO, Plan
from fleet.kinds.base import KINDS, Column, Kind, Type, file_kinds
from fleet.tables.errors import TableError
from fleet.tables.reading import Sheet

# The kinds that other systems export, in the order in which one is chosen from a mixed workbook.
HISTORIES = ("failures", "actions", "readings", "vehicles")
# Only an export of ours means by these what we do; the rest the guesser has judged by their values.
NOT_BY_NAME = {"source", "meter", "hours", "unit", "model", "depot", "date", "vehicle", "cost"}
NOT_BY_NAME |= {"labour_hours", "restored_at", "level", "load", "first_depot"}


@dataclass
class Group:
    """The sheets that share one header row."""

    layout: str
    sheets: list[Sheet]
    columns: list[Profile] = field(default_factory=list)
    # The name of the sheet of each row in `columns`.
    origins: list[str] = field(default_factory=list)
    kind: str = ""
    found: dict[str, Profile] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    # Laid out as our own templates and exports are, so that there is nothing to guess.
    is_ours: bool = False

    def column(self, header: str) -> Profile | None:
        index = self.sheets[0].find(header)
        return next((column for column in self.columns if column.index == index), None)


def groups_of(sheets: Sequence[Sheet]) -> list[Group]:
    groups: dict[str, Group] = {}
    for sheet in sheets:
        layout = layout_of(sheet.header)
        groups.setdefault(layout, Group(layout, [])).sheets.append(sheet)
    for group in groups.values():
        rows = spread((sheet.name, cells) for sheet in group.sheets for _n, cells in sheet.rows())
        group.origins = [name for name, _cells in rows]
        group.columns = profiles_of(group.sheets[0].header, (cells for _name, cells in rows))
    return list(groups.values())


def heads_its_rows(sheet: Sheet) -> str:
    """The header of a first column that names each vehicle once, above or beside all its rows."""
    columns = profiles_of(sheet.header, (cells for _number, cells in sheet.sample))
    for column in replace(VEHICLE, fits=lambda column: column.filled).candidates(columns[:2]):
        once = column.texts[0] and column.is_unique and column.filled <= len(column.cells) / 2
        if once and not VEHICLE.candidates(c for c in columns if c.is_full):
            return column.header
    return ""


def vehicle_in(sheets: Sequence[Sheet]) -> str:
    """Where each sheet names a vehicle of its own: "sheet", "title", or "" for neither."""
    named = all(sheet.name and not names_a_period(sheet.name) for sheet in sheets)
    named = named and not any(sort_of(sheet.name) for sheet in sheets)
    titles = [vehicle_in_titles(sheet.titles) for sheet in sheets]
    # A name such as "14 ft (6 yrs)" describes the vehicle that the title names.
    described = len(set(titles)) == len(sheets) and all(
        title and " " in sheet.name.strip() and title not in sheet.name
        for title, sheet in zip(titles, sheets, strict=True)
    )
    if named and not described and all(any(map(str.isdigit, sheet.name)) for sheet in sheets):
        return "sheet"
    if all(titles) and (len(set(titles)) > 1 or len(sheets) == 1 or not named):
        return "title"
    return "sheet" if named and len(sheets) > 1 else ""


def work_out(group: Group, plan: Plan, *, unit: str, name: str) -> None:
    """Fill in the group's kind and columns. The plan's own columns and constants win."""
    settled: dict[str, Profile | None] = dict.fromkeys(plan.constants)
    for role, headers in plan.columns.items():
        column = next(filter(None, map(group.column, headers)), None)
        if column or not headers:
            settled[role] = column
    if plan.vehicle_in:
        settled["vehicle"] = None
    kind = "" if plan.kind == AUTO else plan.kind
    if ours := _our_kind(group, settled, kind, name):
        group.is_ours = ours.name not in HISTORIES[:3] or _is_export(group)
        # A vehicle, a date and a meter may be failures as well: the file's name can tell.
        if group.is_ours or ours.name != "readings":
            kind = ours.name
    if group.is_ours or (kind and kind not in HISTORIES):
        group.kind, group.found = kind, {role: c for role, c in settled.items() if c}
        group.found |= _by_name(group, settled, sure=group.is_ours)
        return
    own = {"kind": group.column("kind")} if "kind" not in settled else {}
    settled |= {n: c for n, c in own.items() if c and _fits(c, fields_of(KINDS["failures"])[n])}
    apart = len(group.sheets) > 1 and (plan.vehicle_in or vehicle_in(group.sheets))
    guess = HistoryGuess(
        group.columns,
        settled,
        kind=kind,
        unit=unit,
        name=" ".join([name, *(sheet.name for sheet in group.sheets[:3])]),
        owners=group.origins if apart else (),
    )
    group.kind, group.found, group.notes = guess.kind, guess.found, guess.notes
    group.constants = guess.constants
    if group.kind == "actions":
        for theirs, ours_ in (("sort", "type"), ("symptom", "notes")):
            if theirs in group.found and ours_ not in settled:
                group.found.setdefault(ours_, group.found.pop(theirs))
    fields = fields_of(KINDS[group.kind])
    group.found = {r: c for r, c in group.found.items() if r in fields}
    by_name = _by_name(group, settled, sure=False)
    # Under its very name, a required column is read whatever it holds, and its rows say why not.
    plain = {r for r, c in by_name.items() if c.words == r and (fields[r].required or not c.filled)}
    group.found |= {r: c for r, c in by_name.items() if r in plain or r not in NOT_BY_NAME}


def _is_export(group: Group) -> bool:
    return bool(group.column("reviewed") or group.column("observed_from"))


def _by_name(group: Group, settled: dict[str, Profile | None], *, sure: bool) -> dict[str, Profile]:
    """The fields left, from the columns left that bear their names and hold what they can."""
    fields = fields_of(KINDS[group.kind])
    free = [column for column in group.columns if column not in group.found.values()]
    wanted = [each for name, each in fields.items() if name not in {*settled, *group.found}]
    loose = not sure and group.kind not in HISTORIES
    named = recognise([column.header for column in free], wanted, guess=loose)
    return {
        name: free[index]
        for name, index in named.items()
        if sure or fields[name].required or _fits(free[index], fields[name])
    }


def _fits(column: Profile, field: Column) -> bool:
    if field.type in (Type.CHOICE, Type.YES_NO):
        return column.share(lambda text: _is_valid(field, text)) >= MOSTLY or not column.filled
    if field.type in (Type.NUMBER, Type.INTEGER):
        return not column.is_text and not (column.is_date and not column.is_number)
    return not (field.type is Type.PARTS and column.is_number)


def _is_valid(field: Column, text: str) -> bool:
    try:
        constant(field, text, {})
    except TableError:
        return False
    return True


def _our_kind(
    group: Group, settled: dict[str, Profile | None], given: str, name: str
) -> Kind | None:
    """The kind with all its required fields here under their own names, and the most of them."""
    headers = [column.header for column in group.columns]
    ranked = []
    for kind in [KINDS[given]] if given else file_kinds():
        fields = fields_of(kind)
        named = recognise(headers, [*fields.values()])
        required = [each for each in kind.columns if each.required]
        if not all(
            each.name in settled
            or (each.name in named and _fits(group.columns[named[each.name]], each))
            for each in required
        ):
            continue
        called = words_of(kind.name) in words_of(f"{name} {group.sheets[0].name}")
        # A vehicle, a date and a depot are more often a repair than a transfer.
        if len(named) == len(headers) and (kind.name != "transfers" or called or _is_export(group)):
            ranked.append((called, len(required), kind.name in HISTORIES, -kind.order, kind.name))
    return KINDS[max(ranked)[-1]] if ranked else None
