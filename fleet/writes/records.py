"""Stores dated records in bulk, and knows those that it has stored before."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from itertools import chain
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.kinds.base import Kind, Row
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among
from fleet.tables.values import Moment
from fleet.writes import identity
from fleet.writes.authorship import author_of
from fleet.writes.base import Origin, Outcome, Refused, Status, Writer, refuse
from fleet.writes.hours import settle_hours
from fleet.writes.inserting import insert_new, update
from fleet.writes.patterns import Pattern, Shapes
from fleet.writes.twins import twins
from fleet.writes.whereabouts import Whereabouts, aware

# A phone's clock may run a little ahead of the server's.
CLOCK_SLACK = timedelta(minutes=10)
# A local time, read as UTC, is at most this far ahead.
ZONE_SLACK = timedelta(hours=14)
# These say where a record comes from or how it is judged; they are not what happened.
NOT_CONTENT = {
    "external_id",
    "source",
    "model",
    "unit",
    "reviewed",
    "meter_status",
    "hours_status",
    "primary",
}
CODES = ("component", "position", "mode", "parameter", "depot", "part_off", "part_on")
REMEMBERED_DATES = 20_000


@dataclass(slots=True)
class Draft:
    """A valid row as the table's values, and the outcome that it will get."""

    values: Row
    vehicle: Vehicle
    outcome: Outcome
    # Its source and its external id.
    key: tuple[str, str]
    # What its fingerprint was taken of.
    content: Row | None = None


class RecordWriter(Writer):
    # Two identical cards may both be real. Two identical readings, outside a file, are one.
    may_repeat = False

    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.whereabouts = Whereabouts(self.find)
        self.occurrences = identity.Occurrences()
        self.defaults = {column.name: column.default for column in kind.columns}
        self.latest = timezone.now() + CLOCK_SLACK
        # The record being corrected.
        self.target: Any = None
        self._has_turn = False
        # For a file, the date of the last record stored before it; None if there was none.
        self._stored_until: datetime | None = None
        self._shapes = Shapes()
        self._vehicles: dict[str, Vehicle] = {}
        # By a vehicle's id, the depot that it has never left.
        self._homes: dict[int, Depot] = {}
        self._timed = lru_cache(REMEMBERED_DATES)(self._time)

    def store(self, rows: Iterable[Row]) -> list[Outcome]:
        rows = list(rows)
        # A file may create what it names, so it takes its turn before it looks anything up.
        if not self._has_turn and (self.origin.from_file or len(rows) != 1):
            self.lock(self.origin.source)
            self._has_turn = True
            if self.origin.from_file:
                self._stored_until = self.kind.model.objects.aggregate(last=Max("date"))["last"]
        self._preload(rows)
        outcomes, drafts = [], []
        # A transfer's own depot decides its zone and its fingerprint.
        plain = len(rows) > 1 and "depot" not in self.defaults and self.clean.passes(rows)
        self._shapes.trim()
        for row in rows:
            try:
                drafts.append(self._draft_alike(row) if plain else self._draft(self.clean(row)))
                outcomes.append(drafts[-1].outcome)
            except ValidationError as error:
                outcomes.append(Outcome.refused(error))
        if len(rows) == len(drafts) == 1 and not self.origin.from_file:
            self.lock(self.origin.source, drafts[0].key[1] or str(drafts[0].values["fingerprint"]))
        self._match_by_content([draft for draft in drafts if not draft.key[1]])
        repeats = self._match_by_external_id([draft for draft in drafts if draft.key[1]])
        self._insert([draft for draft in drafts if draft.outcome.status is Status.CREATED])
        for repeat, first in repeats:
            repeat.outcome.id = first.outcome.id
        return outcomes

    def correct(self, instance: Any, changes: Row) -> None:
        self.target = instance
        try:
            if changes.get("external_id", instance.external_id) != instance.external_id:
                raise refuse("external_id", _("An external id cannot be changed."))
            draft = self._draft(self.clean(self.kind.row_of(instance) | changes))
        except ValidationError as error:
            raise Refused([Outcome.refused(error)]) from error
        if draft.values["date"] == instance.date:
            draft.values["local_time"] = instance.local_time
        # A verdict is about one value: a corrected meter is judged anew.
        for meter in ("meter", "hours"):
            changed = draft.values.get(meter) != getattr(instance, meter, None)
            if changed and f"{meter}_status" not in changes:
                draft.values[f"{meter}_status"] = ""
        self.touched(instance.vehicle)
        self._update({instance.pk: draft}, received=instance.received or instance.fingerprint)

    def recognises(self, rows: list[Row], excepted: Collection[int | None]) -> list[bool]:
        """Whether each of a file's rows is stored, other than by these batches. Stores nothing."""
        self._preload(rows)
        sought: dict[int, tuple[int, tuple[str, str]]] = {}
        for index, raw in enumerate(rows):
            with suppress(ValidationError):
                row = self.clean(raw)
                if vehicle := self.find.existing(Vehicle, row["vehicle"]):
                    content = self._described(row, vehicle, self.depot_of(row, vehicle))[1]
                    key = row.get("source") or self.origin.source, row.get("external_id") or ""
                    sought[index] = identity.fingerprint(content), key
        prints = [print_ for print_, _key in sought.values()]
        alike = identity.by_content(self.kind.model, prints, live=False)
        records = self.kind.model.objects.filter(among("pk", {*chain(*alike.values())}))
        keys = {
            pk: (source, name)
            for pk, batch, source, name in records.values_list(
                "pk", "batch", "source", "external_id"
            )
            if batch is None or batch not in excepted
        }
        known = [False] * len(rows)
        numbers = self.occurrences.number(prints)
        for (index, (print_, key)), number in zip(sought.items(), numbers, strict=True):
            found = [keys[pk] for pk in alike.get(print_, ()) if pk in keys]
            known[index] = key in found if key[1] else number < len(found)
        return known

    def resolve(self, values: Row, vehicle: Vehicle) -> None:
        """Replace the kind's own codes in `values` with ids, and check what ties them together."""

    def depot_of(self, row: Row, vehicle: Vehicle) -> Depot:
        """The depot that the record belongs to. The actor must be one of its own."""
        depot = self.whereabouts.depot_at(vehicle, row["date"].value)
        if not self.find.may_use(depot.pk):
            self.find.vehicle(row["vehicle"])
            raise refuse("date", _("At that time the vehicle was at another depot."))
        return depot

    def touched(self, vehicle: Vehicle) -> None:
        self.changed.add(vehicle.model_id)

    def carry_over(self, drafts: dict[int, Draft]) -> None:
        """A file is about to replace the records of these ids. Keep what it has no column for."""

    def may_replace(self, known: identity.Known) -> bool:
        return self.find.may_use(known.depot_id)

    def _preload(self, rows: list[Row]) -> None:
        """Look up what the rows name in a few queries, however many rows there are."""
        codes = self.clean.codes(rows, "vehicle")
        components = self.clean.codes(rows, "component")
        if len(rows) == len(codes) == 1:
            if stayed := self.find.preload_one(*codes, *components or [""]):
                self.whereabouts.add_new(stayed)
            return
        new = codes - self._vehicles.keys()
        self.find.preload(Vehicle, new)
        vehicles = {code: found for code in new if (found := self.find.existing(Vehicle, code))}
        self.whereabouts.preload(vehicle.pk for vehicle in vehicles.values())
        self.find.preload_depots(vehicle.first_depot_id for vehicle in vehicles.values())
        self._vehicles |= vehicles
        models = {self._vehicles[code].model_id for code in codes & self._vehicles.keys()}
        self.find.preload_fitments(models, components)

    def _draft(self, row: Row) -> Draft:
        vehicle = self.find.existing(Vehicle, row["vehicle"]) or self._missing_vehicle(row)
        depot, moment = self.depot_of(row, vehicle), row["date"]
        values, content = self._described(row, vehicle, depot)
        self.resolve(values, vehicle)
        self.vehicle_ids.add(values.pop("vehicle"))
        values.pop("depot", None)
        values.update(
            vehicle_id=vehicle.id,
            depot_id=depot.id,
            precision=moment.precision,
            local_time=moment.value.tzinfo is None,
            fingerprint=identity.fingerprint(content),
            source=row.get("source") or self.origin.source,
        )
        key = values["source"], values.get("external_id", "")
        return Draft(values, vehicle, Outcome(Status.CREATED), key, content)

    def _described(self, row: Row, vehicle: Vehicle, depot: Depot) -> tuple[Row, Row]:
        """The row's values, its codes not yet resolved, and its content."""
        defaults = self.defaults
        values = {
            name: value
            for name, value in row.items()
            if value is not None and name in defaults and value != defaults[name]
        }
        if "hours" in values or "new_hours" in values:
            settle_hours(values, vehicle)
        moment: Moment = row["date"]
        values["date"], shown = self._timed(moment.value, moment.value.fold, depot.id)
        if "restored_at" in values:
            values["restored_at"] = self._restored(values["restored_at"], values["date"], depot)
        values["vehicle"] = vehicle.id
        return values, _content(values, depot, shown, moment.precision)

    def _draft_alike(self, row: Row) -> Draft:
        """What `_draft` gives, for a clean row with no blanks."""
        shape, vehicle = self._shapes[tuple(row)], self._vehicles.get(row["vehicle"])
        if vehicle is None or not shape.is_plain:
            return self._draft(row)
        written, precision = row["date"]
        if (depot := self._homes.get(vehicle.id)) is None:
            depot = self.depot_of(row, vehicle)
            if self.whereabouts.has_stayed(vehicle):
                self._homes[vehicle.id] = depot
        setting = shape.settled(row), vehicle.model_id, depot.id, precision, not written.tzinfo
        pattern = shape.patterns.get(setting)
        if pattern is None:
            draft = self._draft(row)
            shape.patterns[setting] = Pattern(draft.values, draft.content or {})
            return draft
        values, varied = pattern.values.copy(), row.copy()
        for name in shape.free:
            values[name] = row[name]
        values["date"], varied["date"] = self._timed(written, written.fold, depot.id)
        if "restored_at" in row:
            values["restored_at"] = self._restored(row["restored_at"], values["date"], depot)
            varied["restored_at"] = _on_the_clock(values["restored_at"], depot)
        values["vehicle_id"] = varied["vehicle"] = vehicle.id
        values["fingerprint"] = pattern.fingerprint(varied)
        self.vehicle_ids.add(vehicle.id)
        key = values["source"], values.get("external_id", "")
        return Draft(values, vehicle, Outcome(Status.CREATED), key)

    def _missing_vehicle(self, row: Row) -> Vehicle:
        if not self.origin.create_missing:
            raise self.find.unknown_vehicle(row["vehicle"])
        # A row that will be refused for its date must leave no vehicle behind.
        self._past(row["date"].value.replace(tzinfo=UTC) - ZONE_SLACK, "date", row["date"].value)
        vehicle = self.find.new_vehicle(row)
        self.whereabouts.add_new(vehicle)
        return vehicle

    def _time(self, written: datetime, _fold: int, depot_id: int) -> tuple[datetime, str]:
        """The moment, and how the depot's clock showed it. Times compare equal across folds."""
        depot = self.find.depot_by_id(depot_id)
        moment = self._past(aware(written, depot), "date")
        return moment, _on_the_clock(moment, depot)

    def _past(self, moment: datetime, column: str, shown: datetime | None = None) -> datetime:
        if moment > self.latest:
            date = f"{shown or moment:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
            raise refuse(column, _("%(date)s is in the future."), date=date)
        return moment

    def _restored(self, moment: Moment, start: datetime, depot: Depot) -> datetime:
        restored = self._past(aware(moment.value, depot), "restored_at")
        if moment.precision == "day" and restored.date() == start.astimezone(depot.zone).date():
            return start
        if restored.timestamp() < start.timestamp():
            raise refuse("restored_at", _("The vehicle cannot be back before it stopped."))
        return restored

    def _match_by_content(self, drafts: list[Draft]) -> None:
        """The n-th identical row of a file is the n-th such record, if there are that many."""
        from_file = self.origin.from_file
        if not drafts or (self.may_repeat and not from_file):
            return
        prints = [draft.values["fingerprint"] for draft in drafts]
        stored = (
            {}
            if self._is_first
            else identity.by_content(self.kind.model, prints, live=not from_file)
        )
        unknown = []
        for draft, print_, number in zip(
            drafts, prints, self.occurrences.number(prints), strict=True
        ):
            draft.outcome.repeated = number > 0
            if number < len(stored.get(print_, ())):
                draft.outcome.status, draft.outcome.id = Status.UNCHANGED, stored[print_][number]
            elif self._may_have_twins(draft):
                unknown.append((draft, number))
        for (draft, number), ids in zip(unknown, self._twins(d for d, _n in unknown), strict=True):
            ids = list(dict.fromkeys([*stored.get(draft.values["fingerprint"], ()), *ids]))
            if number < len(ids):
                draft.outcome.status, draft.outcome.id = Status.UNCHANGED, ids[number]

    @property
    def _is_first(self) -> bool:
        """Whether this is a file and its table was empty, so that it can repeat only itself."""
        return self.origin.from_file and self._stored_until is None

    def _may_have_twins(self, draft: Draft) -> bool:
        until = self._stored_until
        if until is None or draft.values["date"] > until:
            return False
        return draft.vehicle.batch is None or draft.vehicle.batch != self.origin.batch

    def _twins(self, drafts: Iterable[Draft]) -> list[list[int]]:
        return twins(self.kind, [draft.values for draft in drafts], NOT_CONTENT, self.origin.batch)

    def _match_by_external_id(self, drafts: list[Draft]) -> list[tuple[Draft, Draft]]:
        """Settle the drafts whose id is known. Return each repeat of a new one, with the first."""
        # In a file, an id that came in an earlier chunk must not be taken for an update.
        keys = [draft.key for draft in drafts]
        earlier = self.occurrences.number(list(map(hash, keys)))
        if self._is_first and not any(earlier):
            return []
        stored = identity.by_external_id(self.kind.model, keys)
        if self._stored_until:
            self._add_twins(drafts, stored)
        firsts: dict[tuple[str, str], Draft] = {}
        repeats, changed = [], {}
        for draft, came_before in zip(drafts, earlier, strict=True):
            outcome, print_ = draft.outcome, draft.values["fingerprint"]
            known, first = stored.get(draft.key), firsts.setdefault(draft.key, draft)
            if known is None and first is draft:
                continue
            if known is None and print_ == first.values["fingerprint"]:
                outcome.status = Status.UNCHANGED
                repeats.append((draft, first))
            elif known and print_ in (known.fingerprint, known.received):
                outcome.status, outcome.id = Status.UNCHANGED, known.id
            elif known and self.origin.from_file and self.may_replace(known) and not came_before:
                changed[known.id] = draft
                outcome.status, outcome.id = Status.UPDATED, known.id
            else:
                outcome.status = Status.REFUSED if self.origin.from_file else Status.CONFLICT
                message = _("Another record has the id “%(id)s”, with other content.")
                outcome.errors = {"external_id": message % {"id": draft.key[1]}}
        if changed:
            # A changed row may name another vehicle, and the one that loses it changes too.
            records = self.kind.model.objects.filter(among("pk", changed)).select_for_update()
            before = set(records.values_list("vehicle", flat=True))
            for vehicle in Vehicle.objects.filter(among("pk", before)):
                self.touched(vehicle)
            self.carry_over(changed)
            self._update(changed, received=None)
        return repeats

    def _add_twins(
        self, drafts: list[Draft], stored: dict[tuple[str, str], identity.Known]
    ) -> None:
        """Make a record that holds a draft's very values known by that draft's fingerprint."""
        unlike = [
            draft
            for draft in drafts
            if draft.values["fingerprint"] != getattr(stored.get(draft.key), "fingerprint", None)
            and self._may_have_twins(draft)
        ]
        for draft, ids in zip(unlike, self._twins(unlike), strict=True):
            if ids:
                print_ = draft.values["fingerprint"]
                stored[draft.key] = identity.Known(ids[0], draft.values["depot_id"], print_, None)

    def _insert(self, drafts: list[Draft]) -> None:
        if not drafts:
            return
        stamp = {"author": author_of(self.origin.actor), "batch": self.origin.batch}
        ids = insert_new(self.kind.model, [draft.values for draft in drafts], stamp)
        for draft, pk in zip(drafts, ids, strict=True):
            draft.outcome.id = pk
        for vehicle in {draft.vehicle.id: draft.vehicle for draft in drafts}.values():
            self.touched(vehicle)

    def _update(self, drafts: dict[int, Draft], received: int | None) -> None:
        """Give the records of these ids the drafts' values."""
        meta = self.kind.model._meta
        blank = {meta.get_field(name).attname: value for name, value in self.defaults.items()}
        rows = []
        for pk, draft in drafts.items():
            values = blank | draft.values
            del values["source"]
            values["received"] = None if received == values["fingerprint"] else received
            rows.append(values | {"id": pk})
            self.touched(draft.vehicle)
        with self.acting():
            update(self.kind.model, rows)


def _content(values: Row, depot: Depot, date: str, precision: str) -> Row:
    """What makes a record the same as another. Times are as the depot's clock showed them."""
    content = values | {"date": date}
    for name in NOT_CONTENT.intersection(values):
        del content[name]
    # A guess is no part of what happened: the row is the same with it and without.
    if content.pop("component_status", "") == "inferred":
        content.pop("component", None)
    if "restored_at" in content:
        content["restored_at"] = _on_the_clock(values["restored_at"], depot)
    for name in CODES:
        if name in content:
            content[name] = key_of(content[name])
    if precision == "month":
        content["precision"] = precision
    return content


def _on_the_clock(moment: datetime, depot: Depot) -> str:
    return moment.astimezone(depot.zone).replace(tzinfo=None).isoformat()
