"""Completes a plan from the file itself."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.guessing.notes import Note, flag
from fleet.guessing.profiles import Profile
from fleet.guessing.vocabulary import FUEL
from fleet.imports.auto.census import Census
from fleet.imports.auto.earlier import DOUBTED, as_read_before
from fleet.imports.auto.sheets import (
    HISTORIES,
    Group,
    groups_of,
    heads_its_rows,
    vehicle_in,
    work_out,
)
from fleet.imports.auto.sorting import sorted_otherwise
from fleet.imports.auto.values import ValuesGuess
from fleet.imports.auto.vehicles import Known, VehiclesGuess
from fleet.imports.binding import check_headers, chosen_sheets, fill_down, kind_named, vehicle_of
from fleet.imports.fields import STAND_INS, fields_of
from fleet.imports.plan import ALL, AUTO, Plan
from fleet.kinds.base import KINDS
from fleet.models.people import Actor
from fleet.tables.errors import quoted
from fleet.tables.notes import uncomputed_notes
from fleet.tables.reading import Sheet, Table
from fleet.tables.units import in_thousands, split_unit
from fleet.usage.clock import UNDATED


@dataclass(frozen=True)
class Guess:
    """With `questions`, the plan is only a start: loading by it could give wrong figures."""

    plan: Plan
    questions: list[Note] = field(default_factory=list)
    twins: dict[str, str] = field(default_factory=dict)


def guess(table: Table, plan: Plan, *, name: str, actor: Actor = None) -> Guess:
    """What `plan` says wins; its kind may be AUTO. `name` is the file's."""
    plan = replace(plan, auto=plan.kind == AUTO, create_missing=True)
    chosen = chosen_sheets([sheet.name for sheet in table.sheets], plan)
    sheets = [sheet for sheet in table.sheets if sheet.name in chosen]
    if plan.kind == ALL or (plan.auto and _is_whole_export(sheets)):
        return Guess(replace(plan, kind=ALL, create_missing=False))
    check_headers(sheets, plan)
    unsaid = not plan.fill_down and "vehicle" not in plan.constants
    if unsaid and sheets and (header := heads_its_rows(sheets[0])):
        plan = replace(plan, fill_down=header)
        fill_down(sheets, header)
    return _Guesser(plan, groups_of(sheets), name, actor).guess(table.delimiter)


def _is_whole_export(sheets: Sequence[Sheet]) -> bool:
    kinds = [(kind, sheet) for sheet in sheets if (kind := kind_named(sheet.name))]
    return len({kind.name for kind, _sheet in kinds}) > 1 and all(
        column.name in sheet.header
        for kind, sheet in kinds
        for column in kind.columns
        if column.required
    )


class _Guesser:
    def __init__(self, plan: Plan, groups: list[Group], name: str, actor: Actor) -> None:
        self.plan, self.name, self.actor = plan, name, actor
        self.every_group = self.groups = groups
        self.notes: list[Note] = []
        self.questions: list[Note] = []
        self.twins: dict[str, str] = {}

    def guess(self, delimiter: str | None) -> Guess:
        if self.plan.mapping:
            text = _("Filled in from the saved mapping “%(name)s”.")
            self.notes.append(Note("columns", text % {"name": quoted(self.plan.mapping)}))
        self._find_columns(self.plan.constants.get("unit", ""))
        known = Known(self._codes(), self.plan, self.actor)
        if (
            known.count
            and not self.plan.mapping
            and (before := as_read_before(self.plan, self.groups, self.actor))
        ):
            self.plan, note = before
            self._find_columns(self.plan.constants.get("unit", known.unit))
            self.notes.append(note)
        elif known.unit == "h" and "hours" in self.found:
            self._find_columns(known.unit)
        self.notes += [note for group in self.groups for note in group.notes]
        self._assume(**{n: v for group in self.groups for n, v in group.constants.items()})
        if self.plan.fill_down:
            text = _("A blank in “%(column)s” is taken for the value above it.")
            self.notes.append(Note("columns", text % {"column": quoted(self.plan.fill_down)}))
        self._name_sheets()
        self._name_empty_formulas()
        self._check_required()
        if self.plan.prefix:
            text = _("Each vehicle's code gets “%(prefix)s” before it.")
            self.notes.append(Note("questions", text % {"prefix": quoted(self.plan.prefix)}))
        if delimiter == "," and not self.plan.decimal:
            self._settle_commas()
        if self.plan.kind in HISTORIES:
            self._read_through()
        layouts = self._layouts
        columns = {
            role: [*dict.fromkeys(found[role] for found in layouts.values() if role in found)]
            for role in fields_of(KINDS[self.plan.kind])
        }
        doubted = [role for role in DOUBTED if self._guessed(role) and not self._is_ours]
        plan = replace(
            self.plan,
            layouts=layouts,
            columns=self.plan.columns | columns,
            assumed=[*self.plan.assumed, *doubted],
            notes=[asdict(note) for note in dict.fromkeys(self.notes)],
        )
        return Guess(plan, self.questions, self.twins)

    @property
    def found(self) -> dict[str, Profile]:
        return {r: c for group in reversed(self.groups) for r, c in group.found.items()}

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for group in self.groups for sheet in group.sheets]

    @property
    def _layouts(self) -> dict[str, dict[str, str]]:
        return {g.layout: {r: c.header for r, c in g.found.items()} for g in self.groups}

    @property
    def _columns(self) -> list[Profile]:
        return [column for group in self.groups for column in group.columns]

    @property
    def _is_ours(self) -> bool:
        return all(group.is_ours for group in self.groups)

    def _guessed(self, role: str) -> bool:
        return role in self.found and role not in self.plan.columns

    def _change(self, **changes: Any) -> None:
        self.plan = replace(self.plan, **changes)

    def _assume(self, **constants: str) -> None:
        self._change(
            constants=self.plan.constants | constants, assumed=[*self.plan.assumed, *constants]
        )

    def _find_columns(self, unit: str) -> None:
        """Work out every sheet, and keep those of one kind."""
        for group in self.groups:
            work_out(group, self.plan, unit=unit, name=self.name)
        dated = [g for g in self.groups if not {"date", "year"}.isdisjoint(g.found)]
        tables = dated or [g for g in self.groups if "vehicle" in g.found] or self.groups
        named = [g for g in tables if "vehicle" in g.found]
        if named and not any(vehicle_in(g.sheets) for g in tables if g not in named):
            tables = named
        kinds = {group.kind for group in tables}
        kind = next((kind for kind in HISTORIES if kind in kinds), tables[0].kind)
        self.groups = [group for group in tables if group.kind == kind]
        self._change(kind=kind)
        if "vehicle" not in self.found and not self._has("vehicle") and kind in HISTORIES[:3]:
            self._change(vehicle_in=vehicle_in(self.sheets))

    def _has(self, role: str) -> bool:
        return role in self.plan.constants or (role == "vehicle" and bool(self.plan.vehicle_in))

    def _codes(self) -> list[str]:
        codes = [
            code for g in self.groups if "vehicle" in g.found for code in g.found["vehicle"].counts
        ]
        if self.plan.vehicle_in:
            return [*codes, *(vehicle_of(sheet, self.plan) for sheet in self.sheets)]
        return [*codes, self.plan.constants.get("vehicle", "")]

    def _name_sheets(self) -> None:
        left = [group for group in self.every_group if group not in self.groups]
        if left:
            self._change(sheets=[sheet.name for sheet in self.sheets])
        for group in left:
            if "vehicle" in group.found and group.kind != self.plan.kind:
                text = _(
                    "Sheet “%(sheet)s” seems to hold another table: %(kind)s. Import it apart."
                )
                name = group.sheets[0].name
                text %= {"sheet": quoted(name), "kind": KINDS[group.kind].label}
                self.notes.append(Note("columns", text, flag("sheet", name)))
        if self.plan.vehicle_in:
            text = _("The vehicles are taken from the names or titles of the sheets: %(codes)s.")
            codes = ", ".join(map(quoted, self._codes()[:12])) + "…" * (len(self.sheets) > 12)
            other = "title" if self.plan.vehicle_in == "sheet" else "sheet"
            self.notes.append(Note("columns", text % {"codes": codes}, flag("vehicle-in", other)))

    def _name_empty_formulas(self) -> None:
        """Such a column looks empty, and so is given no field."""
        for group in self.groups:
            unread = [c.index for c in group.columns if c not in group.found.values()]
            texts = (text for sheet in group.sheets for text in uncomputed_notes(sheet, unread))
            self.notes += [Note("columns", text) for text in texts]

    def _check_required(self) -> None:
        kind, found = KINDS[self.plan.kind], self.found
        if not self._is_ours and not any(sheet.sample for sheet in self.sheets):
            text = _("The file has a header but no rows, so there is nothing to import.")
            self.questions.append(Note("columns", text))
            return
        undated = not self._has("date") and {"date", "year"}.isdisjoint(found)
        if (
            undated
            and kind.name in HISTORIES[:2]
            and ("meter" in found or "since_last" in found)
            and not self._hints_at_dates()
        ):
            self._assume(date=UNDATED.isoformat())
            text = _(
                "The file has no dates. Usage comes from the meter, and what needs dates is "
                "withheld."
            )
            self.notes.append(Note("columns", text, flag("map", "date=COLUMN")))
        elif undated and "vehicle" not in found and any(c.says("^age$") for c in self._columns):
            text = _("This seems to be a table of lives, which is analysed without importing it.")
            self.questions.append(Note("columns", text, "meantime analyse FILE"))
            return
        for group in self.groups:
            for column in kind.columns:
                name = column.name
                given = self._has(name) or not {name, STAND_INS.get(name)}.isdisjoint(group.found)
                made_up = kind.name == "vehicles" and name != "vehicle"
                if column.required and not given and not made_up:
                    self._ask_for(name, column.label, group)
        fuel = [column.header for column in self._columns if column.says(FUEL)]
        described = not {"component", "sort", "symptom", "mode", "kind"}.isdisjoint(found)
        if self.plan.auto and kind.name == "failures" and len(fuel) > 1 and not described:
            text = _(
                "“%(column)s” suggests fuel or trips, but no column is a meter. Which one is? If "
                "the rows are failures after all, name that kind of table."
            )
            text %= {"column": quoted(fuel[0])}
            self.questions.append(Note("columns", text, flag("map", "meter=COLUMN")))

    def _settle_commas(self) -> None:
        """No meter is read to three decimals, so 61,500 among commas is in thousands."""
        meter = self.found.get("meter")
        if meter is None or in_thousands(meter.header):
            return
        marked = [str(split_unit(text)[0]) for text in meter.counts if "," in text]
        if marked and all(re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) for text in marked):
            self._change(decimal=".")
            text = _("In numbers such as %(value)s, the comma is taken to mark thousands.")
            self.notes.append(
                Note("columns", text % {"value": marked[0]}, flag("decimal", "comma"))
            )

    def _hints_at_dates(self) -> bool:
        """Dates that cannot be read are not the same as none."""
        hint = r"date\w*|year|month|дата|год|месяц"
        return any(c.filled and c.says(hint) for c in self._columns)

    def _ask_for(self, name: str, label: str, group: Group) -> None:
        text = _("Which column holds the field “%(field)s”? The file has: %(header)s.") % {
            "field": label,
            "header": ", ".join(quoted(column.header) for column in group.columns[:40]),
        }
        settings = f"{flag('map', f'{name}=COLUMN')} | {flag('set', f'{name}=VALUE')}"
        self.questions.append(Note("columns", text, settings))

    def _read_through(self) -> None:
        """What a sample cannot tell: every code, every vehicle, and whether ids repeat."""
        census = Census(
            (sheet, {role: column.index for role, column in group.found.items()})
            for group in self.groups
            for sheet in group.sheets
        )
        known = Known([*census.counts["vehicle"], *self._codes()], self.plan, self.actor)
        if not self._is_ours:
            self._check_ids(census)
            if census.longest_symptom > fields_of(KINDS["failures"])["symptom"].max_length:
                self._move("symptom", "notes")
            values = ValuesGuess(self.plan, self.found, census)
            self._change(values=values.values, exclude=values.exclude, split=values.split)
            self.twins = values.twins
            self.notes += values.notes
            self.questions += values.questions
            if self.plan.kind == "failures" and "kind" not in {*self.found, *self.plan.constants}:
                self.plan, notes = sorted_otherwise(self.plan, self.groups)
                self.notes += notes
        if self._is_ours and self.plan.kind == "vehicles":
            return
        self._change(layouts=self._layouts)
        vehicles = VehiclesGuess(self.plan, self.found, self._columns, known, self.name, self.actor)
        self._assume(**vehicles.constants)
        self.notes += vehicles.notes
        if known.count and self.plan.kind != "vehicles":
            text = _(
                "Vehicles that are stored already, and get these records: %(count)d (model "
                "“%(model)s”)."
            )
            text %= {"count": known.count, "model": quoted(known.model)}
            self.notes.append(Note("questions", text, flag("prefix", "TEXT")))

    def _move(self, role: str, other: str | None) -> None:
        if self._guessed(role):
            for group in self.groups:
                if (
                    (column := group.found.pop(role, None))
                    and other
                    and other not in self.plan.columns
                ):
                    group.found[other] = column

    def _check_ids(self, census: Census) -> None:
        """A row replaces the record of its id, so only a number that is the row's own is one."""
        if not self._guessed("external_id"):
            return
        column = self.found["external_id"]
        if key_of(column.header) == "external_id":
            return
        ids = census.counts["external_id"]
        if any(count > 1 for code, count in ids.items() if code):
            stops = self.plan.kind == "failures" and "stop" not in self.found
            self._move("external_id", "stop" if stops else None)
            text = _("“%(column)s” repeats, so a vehicle's rows that share it are one stop.")
        elif (column.says("^(?:id|number|номер)$") and "1" in ids) or self._ids_are_taken(column):
            self._move("external_id", None)
            text = _("“%(column)s” is not read: other files may use the same numbers.")
        else:
            return
        setting = flag("map", f"external_id={column.header}")
        self.notes.append(Note("columns", text % {"column": quoted(column.header)}, setting))

    def _ids_are_taken(self, ids: Profile) -> bool:
        """By records of other vehicles, as when two systems number their orders alike."""
        codes = {key_of(self.plan.prefix + code) for code in self._codes()}
        taken = [
            key in codes
            for kind in HISTORIES[:2]
            for key in KINDS[kind]
            .model.objects.filter(source="", external_id__in=list(ids.counts))
            .values_list("vehicle__key", flat=True)
        ]
        return sum(taken) < len(taken) / 2
