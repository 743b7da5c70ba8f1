"""Loads a file in one transaction: it is stored whole, or not at all."""

import gc
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.events import happened
from fleet.imports.binding import Binding, bind, open_for
from fleet.imports.cautions import cautions
from fleet.imports.converting import Converter, Line, chunked
from fleet.imports.namesakes import NamesakeCheck
from fleet.imports.plan import Plan
from fleet.imports.recognising import Recogniser, first_readings
from fleet.imports.refusals import Refusals
from fleet.imports.shapes import Shaper
from fleet.imports.showing import Showing
from fleet.imports.span import SpanWatch
from fleet.imports.tally import Report, Tally
from fleet.imports.trips import Trips
from fleet.kinds.base import KINDS, Row
from fleet.models.imports import Import
from fleet.models.vehicles import Vehicle
from fleet.tables.errors import TableError, quoted
from fleet.tables.notes import hidden_notes
from fleet.tables.reading import Table
from fleet.writes.authorship import acting
from fleet.writes.background import copying_in_background
from fleet.writes.base import Origin, Writer
from fleet.writes.undo import NewRows, take_turn

Progress = Callable[[int, int], None]


def load(
    path: Path,
    plan: Plan,
    batch: Import,
    refusals: Refusals,
    *,
    dry_run: bool = False,
    progress: Progress = lambda done, total: None,
    table: Table | None = None,
) -> Report:
    """Store the file's rows as `batch`, and mark it done. A dry run does it all and rolls back.

    `table` is the file, if it is open already.
    Raises TableError for what is wrong with the file or the plan as a whole.
    """
    check_window(*_window(plan))
    table = table or open_for(path, plan)
    refusals.delimiter = table.delimiter
    bindings = bind(table, plan)
    readings = {each.sheet: first_readings(each, plan) for each in bindings}
    showings = [Showing(each, plan, known_before=bool(readings[each.sheet])) for each in bindings]
    csv = table.delimiter == ","
    converters = [Converter(each, plan, comma_separated=csv) for each in bindings]
    total = sum(converter.row_count for converter in converters)
    progress(0, total)
    with transaction.atomic(), acting(batch.user, batch=batch.pk), _rare_collections():
        take_turn()
        new_rows = NewRows()
        run = _Run(plan, batch, refusals)
        shapers = [Shaper(converter, plan) for converter in converters]
        trips = Trips(Shaper(converter, plan) for converter in converters)
        recogniser = Recogniser(readings, run.origin, comma_separated=csv)
        span, done = SpanWatch(), 0
        with copying_in_background():
            for converter, shaped in zip(converters, shapers, strict=True):
                run.begin_sheet(converter.binding)
                for chunk in chunked(converter.binding.sheet.rows()):
                    lines = shaped(converter.convert_all(chunk))
                    trips.fill(converter.binding.sheet.name, lines)
                    lines = recogniser(converter, lines)
                    run.store(converter, lines)
                    if plan.layouts and plan.kind in ("failures", "actions"):
                        span.add(lines)
                    done += len(chunk)
                    progress(done, total)
        run.finish(trips.openings)
        read = [each.sheet for each in bindings]
        report = Report(
            rows=total,
            counts=dict(run.tally.counts),
            left_out=run.tally.left_out,
            totals_skipped=sum(sheet.totals_skipped for sheet in read),
            groups=run.tally.groups(),
            vehicles=len(run.vehicle_ids),
            added=dict(+run.added),
            model_ids=run.model_ids(),
            refusals=refusals.listed,
            warnings=[
                *cautions(batch, bindings, run.vehicle_ids),
                *hidden_notes(table, read),
                *(text for each in showings for text in each.cautions()),
                *(text for each in shapers for text in each.cautions()),
                *recogniser.cautions(),
                *run.tally.warnings,
            ],
            repeats=run.tally.repeats,
            repeat_count=run.tally.repeat_count,
            sheets=[_description(each) for each in bindings],
            unread_sheets=[sheet.name for sheet in table.sheets if sheet not in read],
            encoding=table.encoding,
            span=span.to_json(),
            written=_written(converters),
            stored=not dry_run and (plan.skip_invalid or not refusals),
        )
        if report.stored:
            batch.mark_done(report.to_json(), new_rows.found())
            happened("imports", "finished", [batch.pk])
        else:
            transaction.set_rollback(True)
    return report


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Rows hold no cycles, yet the garbage collector would take a fifth of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _window(plan: Plan) -> tuple[date | None, date | None]:
    start, end = plan.records_from, plan.complete_to
    return date.fromisoformat(start) if start else None, date.fromisoformat(end) if end else None


def check_window(start: date | None, end: date | None) -> None:
    # Somewhere it is tomorrow already.
    for day in (start, end):
        if day and day > timezone.now().date() + timedelta(days=1):
            raise TableError(_("%(date)s is in the future.") % {"date": day})
    if start and end and end < start:
        raise TableError(_("The records cannot end before they start."))


def _written(converters: list[Converter]) -> dict[str, str | None]:
    ways = {way for converter in converters for way in converter.written}
    sorts = Counter(sort for sort, _way in ways)
    names = {"number": "decimal", "date": "date_order"}
    return {names[sort]: way for sort, way in ways if sorts[sort] == 1}


def _description(binding: Binding) -> dict[str, object]:
    header = binding.sheet.header
    return {
        "name": binding.sheet.name,
        "read": {name: header[index] for name, index in binding.columns.items()},
        "unread": [name for i, name in enumerate(header) if name and i not in binding.used],
    }


class _Run:
    """The writers of one file, and what they have done so far."""

    def __init__(self, plan: Plan, batch: Import, refusals: Refusals) -> None:
        self.plan, self.refusals = plan, refusals
        self.origin = Origin(
            actor=batch.user, from_file=True, batch=batch.pk, create_missing=plan.create_missing
        )
        self.tally = Tally()
        self.added: Counter[str] = Counter()
        self.vehicle_ids: set[int] = set()
        self._namesakes = NamesakeCheck(plan, batch.pk)
        self._kind = ""
        self._writers: dict[str, Writer] = {}

    def begin_sheet(self, binding: Binding) -> None:
        if binding.kind.name != self._kind:
            # Records take their depots from transfers, so one kind is settled before the next.
            self._finish_writers()
            self._kind = binding.kind.name

    def store(self, converter: Converter, lines: list[Line]) -> None:
        sheet = converter.binding.sheet
        for kind in dict.fromkeys(line.kind for line in lines if line.kind):
            sound = [line for line in lines if line.kind == kind and not line.errors]
            outcomes = self._writer(kind).store([line.row for line in sound])
            for line, outcome in zip(sound, outcomes, strict=True):
                line.errors = outcome.errors
                if self._namesakes.wanted and outcome.status == "created" and "date" in line.row:
                    self._namesakes.note(line.row)
            self.tally.accept_all(sheet, sound, outcomes)
        refused = 0
        for line in lines:
            if line.errors:
                # The pieces of a row that was split are refused as the one row that they were.
                if line.number != refused:
                    self.tally.counts["refused"] += 1
                    self.refusals.add(converter, line)
                refused = line.number
            elif not line.kind:
                self.tally.left_out += 1

    def finish(self, openings: Sequence[Row] = ()) -> None:
        if openings:
            opened = self._writer("readings").store(openings)
            self.added["readings"] += sum(outcome.status == "created" for outcome in opened)
        self._finish_writers()
        self._namesakes.finish(self.vehicle_ids)
        if self.plan.survivors:
            self._add_survivors()
        if self.plan.from_new:
            unknown = Vehicle.objects.filter(pk__in=self.vehicle_ids, observed_from=None)
            self._store_vehicles(
                [
                    {"vehicle": code, "model": model, "depot": depot, "observed_from": 0}
                    for code, model, depot in unknown.values_list(
                        "code", "model__code", "depot__code"
                    )
                ]
            )

    def model_ids(self) -> list[int]:
        vehicles = Vehicle.objects.filter(pk__in=self.vehicle_ids).order_by("model")
        return list(vehicles.values_list("model", flat=True).distinct())

    def _writer(self, kind: str) -> Writer:
        if kind not in self._writers:
            writer = KINDS[kind].writer(self.origin)
            # Work orders of both sorts may name the same new vehicle: it is created once.
            for other in self._writers.values():
                writer.find, writer.changed = other.find, other.changed
            self._writers[kind] = writer
        return self._writers[kind]

    def _finish_writers(self) -> None:
        for writer in self._writers.values():
            writer.finish(*_window(self.plan))
            self.vehicle_ids |= writer.vehicle_ids
        if self._writers:
            self.added += writer.created
        self._writers = {}

    def _add_survivors(self) -> None:
        """Vehicles that never failed are of the model and depot given for new vehicles."""
        given = {name: self.plan.constants.get(name) for name in ("model", "depot", "unit")}
        find = self._writer("vehicles").find
        rows = []
        for code in self.plan.survivors:
            known = find.existing(Vehicle, code)
            place = {"model": known.model.code, "depot": known.depot.code} if known else given
            rows.append({"vehicle": code, **place})
        created = self._store_vehicles(rows)
        self.added["vehicles"] += created

    def _store_vehicles(self, rows: list[Row]) -> int:
        outcomes = self._writer("vehicles").store(rows)
        for row, outcome in zip(rows, outcomes, strict=True):
            if outcome.errors:
                cause = " ".join(outcome.errors.values())
                message = _("Vehicle “%(code)s”: %(cause)s")
                raise TableError(message % {"code": quoted(row["vehicle"]), "cause": cause})
        self._finish_writers()
        return sum(outcome.status == "created" for outcome in outcomes)
