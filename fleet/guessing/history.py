"""Works out one table: whether it lists work, readings or vehicles, and what each column is."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime, time
from functools import cached_property

from fleet.guessing import pairs
from fleet.guessing import vocabulary as words
from fleet.guessing.durations import unit_named
from fleet.guessing.meanings import names_a_fault, sort_of
from fleet.guessing.meters import Usage, counts_hours, start_and_end, steps, usage_columns
from fleet.guessing.notes import Note, flag
from fleet.guessing.profiles import MOSTLY, Profile, words_of
from fleet.guessing.roles import Role, assign
from fleet.tables.errors import gettext as _
from fleet.tables.errors import quoted

# Any of these shows that the rows are repairs or services, and not readings.
OF_WORK = ("component", "sort", "then_sort", "mode", "downtime", "labour_hours", "remedy", "cause")
# But a waybill has idle time and a driver's hours.
OF_TRIPS_TOO = ("downtime", "labour_hours")
# The share of descriptions that name a fault, above which they are of repairs.
FAULTY = 0.2
SHARES = ("parts_cost", "labour_cost", "other_cost")


class HistoryGuess:
    """`settled` are the user's own choices: a role's column, or None for no column at all.

    `unit` is what the vehicles count in, where that is known. `name` is the file's or the sheet's.
    `owners` are the rows' sheets, where each sheet is one vehicle's.
    """

    def __init__(
        self,
        columns: Sequence[Profile],
        settled: Mapping[str, Profile | None],
        *,
        kind: str = "",
        unit: str = "",
        name: str = "",
        owners: Sequence[str] = (),
    ) -> None:
        self.columns, self.settled, self.unit = columns, settled, unit
        self.found = {role: column for role, column in settled.items() if column is not None}
        self.notes: list[Note] = []
        self.constants: dict[str, str] = {}
        self._rows = len(columns[0].cells) if columns else 0
        self._owners = owners or [""] * self._rows
        if vehicles := words.VEHICLE.candidates(self._free()):
            self._take("vehicle", min(vehicles, key=lambda column: not column.is_full))
        self._find_dates()
        work = self._assigned([*words.WORK_ROLES, words.PLANNED_OR_NOT])
        if "kind" not in settled:
            coded = [c for c in words.CODED_SORT.candidates(columns) if self._varies(c)]
            sorting = [words.ACCIDENT_OR_NOT, words.SORT_BY_VALUES, words.FAILED_OR_NOT]
            work = assign(columns, sorting, {**settled, **work})
            work = assign(coded, [words.CODED_SORT], {**settled, **work})
        work = assign(columns, [words.ORDER_NUMBER], {**settled, **work})
        spare = [column for column in self._free() if column not in work.values()]
        if "vehicle" not in self.found and not owners:
            self._find_vehicle_by_values(spare)
        usage = usage_columns([c for c in self._free() if c in spare], self._vehicles, self._dates)
        self.kind = kind or self._kind(work, usage, name)
        if self.kind == "vehicles":
            self.found = {r: c for r, c in self.found.items() if r == "vehicle" or r in settled}
            self.found = self._assigned(words.ROSTER_ROLES)
        else:
            self._take_usage(usage)
        if self.kind in ("failures", "actions"):
            self._take_work(work)
        elif self.kind == "readings":
            self._drop("restored_at", "restored_time")
        for role in words.OF_THE_VEHICLE:
            fixed = filter(self._same_within_vehicles, role.candidates(self._free()))
            self._take(role.name, next(fixed, None))

    def _free(self) -> list[Profile]:
        return [column for column in self.columns if column not in self.found.values()]

    def _assigned(self, roles: Sequence[Role]) -> dict[str, Profile]:
        return assign(self.columns, roles, {**self.settled, **self.found})

    def _take(self, role: str, column: Profile | None) -> bool:
        if column is None or role in self.settled or role in self.found:
            return False
        self.found[role] = column
        return True

    def _drop(self, *roles: str) -> None:
        for role in roles:
            if role not in self.settled:
                self.found.pop(role, None)

    def _say(self, text: str, role: str, column: Profile, *, read: bool = False) -> None:
        """The flag is the one that would turn the decision round."""
        setting = flag("map", f"{role}={'' if read else column.header}")
        self.notes.append(Note("columns", text % {"column": quoted(column.header)}, setting))

    @property
    def _vehicles(self) -> Sequence[object]:
        return self.found["vehicle"].texts if "vehicle" in self.found else self._owners

    @cached_property
    def _dates(self) -> Sequence[datetime | None]:
        if "date" in self.found:
            return self.found["date"].dates
        pieces = [self.found[name].texts for name in ("day", "month", "year") if name in self.found]
        # Near enough to put the rows in order.
        joined = [
            ("." if "".join(texts).replace(".", "").isdigit() else " ").join(texts)
            for texts in ([text or "" for text in row] for row in zip(*pieces, strict=True))
        ]
        return Profile(0, "", joined).dates or [None] * self._rows

    def _find_dates(self) -> None:
        starts = words.DATE.candidates(self._free())
        # A date that most rows lack, as the start of an outage, cannot be the rows' date.
        most = max((column.filled for column in starts), default=0)
        self._take("date", next((c for c in starts if c.filled >= 0.98 * most), None))
        ends = words.RESTORED.candidates(self._free())
        if "date" not in self.found and "date" not in self.settled:
            pieces = self._assigned(words.PIECES_OF_A_DATE)
            if "year" in pieces and ("month" in pieces or "day" in pieces):
                self.found = pieces
            else:
                self._take("date", next((c for c in ends if not c.says("in service")), None))
        if self._is_undated and "vehicle" in self.found:
            # Whatever its header, a date that differs among a vehicle's rows is that of an event.
            dates = (c for c in self._free() if c.is_full and words.is_date(c) and self._varies(c))
            self._take("date", next(dates, None))
        if start := self.found.get("date"):
            self._find_end(start, [column for column in ends if column is not start])
        for role, whole in (("time", "date"), ("restored_time", "restored_at")):
            self._take(role, self._time_beside(self.found.get(whole), first=role == "time"))
        if "time" in self.found and "restored_at" not in self.found:
            clocks = (c for c in self._free() if c.is_time and c.says(words.END))
            self._take("restored_time", next(clocks, None))

    def _find_end(self, start: Profile, ends: list[Profile]) -> None:
        if self._take("restored_at", next((c for c in ends if pairs.follows(start, c)), None)):
            return
        others = [column for column in self._free() if words.is_date(column)]
        known = rf"{words.NO_EVENT}|{words.PAPERWORK}|{words.END}|creat\w*|report\w*|enter\w*"
        if len(others) != 1 or others[0].says(known) or "restored_at" in self.settled:
            return
        # Of two dates that their headers do not explain, the earlier is the start.
        if pairs.follows(start, others[0]):
            self._take("restored_at", others[0])
        elif pairs.follows(others[0], start) and others[0].is_full and "date" not in self.settled:
            self.found |= {"date": others[0], "restored_at": start}

    def _time_beside(self, day: Profile | None, *, first: bool) -> Profile | None:
        if day is None and not (first and "day" in self.found):
            return None
        if day and any(date and date.time() != time() for date in day.dates):
            return None
        times = [
            column
            for column in self._free()
            if column.is_time
            and (not column.says(words.NO_TIME_OF_DAY) or pairs.twins(day, column))
            if not (first and column.says(words.END))
        ]
        beside = (column for column in times if day and column.index == day.index + 1)
        cue = rf"{words.START}|{words.FAILED}|^time$|^время$" if first else words.END
        # Alone and away from its date, a "Down time" is a length of time.
        paired = len(times) > 1 or "time" in self.found
        named = (c for c in times if c.says(cue) or (paired and pairs.twins(day, c)))
        return next(beside, None) or next(named, None)

    def _find_vehicle_by_values(self, spare: list[Profile]) -> None:
        """What repeats like a code; of several such, the one within which some number rises."""
        codes = [
            column
            for column in spare
            if words.is_code(column) and column.is_full and not column.says(words.NO_VEHICLE)
            if 1 < len(column.counts) <= 0.6 * column.filled and column.mean_words <= 2
            if column.share(lambda text: len(text) <= 2 or re.search(r"\d", text)) >= MOSTLY
        ]
        numbers = [column for column in spare if column.is_number and column not in codes]
        # A fuel card and its holder, say, tell the same vehicles apart.
        if codes and all(pairs.in_step(codes[0], other) for other in codes[1:]):
            codes = [min(codes, key=lambda column: column.is_number)]
        if len(codes) > 1:
            fleet = [""] * self._rows
            codes = [
                code
                for code in codes
                if any(
                    (moved := steps(number, code.texts, self._dates)).moves >= 4
                    and moved.rising >= 0.9 > steps(number, fleet, self._dates).rising
                    for number in numbers
                )
            ]
        if len(codes) == 1 and self._take("vehicle", codes[0]):
            text = _("“%(column)s” is taken for the vehicle, since its values repeat like codes.")
            self.notes.append(
                Note(
                    "columns",
                    text % {"column": quoted(codes[0].header)},
                    flag("map", "vehicle=COLUMN"),
                )
            )

    def _kind(self, work: Mapping[str, Profile], usage: Usage, name: str) -> str:
        if "trip" in self.found:
            return "readings"
        if self._is_roster(work):
            return "vehicles"
        shown = {role for role in OF_WORK if role in work}
        # A waybill's type of work is haulage or the like.
        unknown = "sort" in work and "sort" not in self.settled and not work["sort"].share(sort_of)
        if unknown and start_and_end(usage.meters):
            shown.remove("sort")
        if "kind" in self.settled or shown - set(OF_TRIPS_TOO):
            return "failures"
        if not (usage.meters or usage.sparse or usage.trips or "meter" in self.found):
            return "failures"
        # A log of shifts gives the hours worked, and lists those with no stop too.
        worked = start_and_end(usage.meters) or any(c.says(words.TRIP) for c in usage.trips)
        down = work.get("downtime")
        idle = down if worked and down and down.is_number and not all(down.numbers) else None
        said = " ".join([words_of(name), *(c.words for c in self.columns if c is not idle)])
        if re.search(rf"\b(?:{words.WORK})\b", said):
            return "failures"
        if re.search(rf"\b(?:{words.FUEL})\b", said):
            # A list of repairs may give the route or the sort of fuel too.
            texts = work.get("symptom")
            faults = texts and (shown or texts.share(names_a_fault) >= FAULTY)
            return "failures" if faults else "readings"
        billed = ("symptom", "cost", "open", "fix_hours", *SHARES, *OF_WORK)
        if self._is_undated or any(role in work and work[role] is not idle for role in billed):
            return "failures"
        text = _("Nothing in the file speaks of repairs, so its rows are taken for meter readings.")
        self.notes.append(Note("columns", text, flag("set", "kind=failure")))
        return "readings"

    @property
    def _is_undated(self) -> bool:
        return "date" not in self.found and "year" not in self.found

    def _is_roster(self, work: Mapping[str, Profile]) -> bool:
        """Each vehicle once, with what describes it, and nothing that happened to it."""
        vehicle = self.found.get("vehicle")
        if not (vehicle and vehicle.is_unique) or any(
            role in work and not work[role].says("category") for role in OF_WORK
        ):
            return False
        roster = assign(self.columns, [*words.ROSTER_ROLES[:2], *words.OF_THE_VEHICLE[:2]])
        dated = self.found.get("date") or self.found.get("year")
        return bool(roster) and (
            dated is None or dated in roster.values() or dated.says(words.OF_A_ROSTER)
        )

    def _take_usage(self, usage: Usage) -> None:
        reads = self.kind == "readings"
        meters = usage.meters or (usage.sparse if reads else [])
        hours = [column for column in meters if counts_hours(column)]
        distances = [column for column in meters if column not in hours]
        own = hours if hours and (self.unit == "h" or not distances) else distances
        if "trip" in self.found:
            return
        if pair := start_and_end(own):
            if self._take("meter", pair[1] if reads else pair[0]) and reads:
                self._take("meter_start", pair[0])
        elif own and self._take("meter", own[0]) and not own[0].says("|".join(words.METER.headers)):
            text = _("“%(column)s” is taken for the meter, since it rises within each vehicle.")
            self._say(text, "meter", own[0], read=True)
        if "meter" in self.found:
            if hours and self.unit != "h" and not counts_hours(self.found["meter"]):
                pair = start_and_end(hours)
                self._take("hours", pair[reads] if pair else hours[0])
        elif "meter" not in self.settled:
            self._without_a_meter(usage)

    def _without_a_meter(self, usage: Usage) -> None:
        trips = sorted(usage.trips, key=lambda column: counts_hours(column) != (self.unit == "h"))
        if self.kind == "readings" and trips and self._take("trip", trips[0]):
            text = _(
                "“%(column)s” does not rise as a meter does, so it is taken for the usage of each "
                "trip, and added up."
            )
            self._say(text, "meter", trips[0])
            return
        for column in usage.level[:1]:
            text = _("“%(column)s” is not read: it is the same in all the rows of a vehicle.")
            self._say(text, "meter", column)
        for column in usage.sparse[:1]:
            self._say(
                _("“%(column)s” is not read: most rows have no value in it."), "meter", column
            )
        for column in [column for column in trips if not counts_hours(column)][:1]:
            text = _("“%(column)s” is not read: it does not rise as a meter does.")
            self._say(text, "meter", column)

    def _take_work(self, work: Mapping[str, Profile]) -> None:
        for role, column in work.items():
            if column not in self.found.values():
                self._take(role, column)
        if "kind" in self.settled:
            self._drop("sort", "then_sort")
        self.found = self._assigned([words.DURATION, words.REASON])
        if self._is_undated and "meter" not in self.found:
            self.found = self._assigned([words.SINCE_LAST])
        if "symptom" not in self.found and "notes" not in self.found:
            prose = [
                column
                for column in self._free()
                if column.is_text and column.mean_words >= 3 and len(column.counts) > 5
                if not self._same_within_vehicles(column) and not column.says(words.NO_PROSE)
            ]
            self._take("symptom", max(prose, key=lambda column: len(column.counts), default=None))
        money = [column for column in self._free() if words.is_money(column)]
        if len(money) == 1 and self.found.keys().isdisjoint(SHARES[:2]):
            self._take("cost", money[0])
        self._check_costs()
        self._check_downtime()

    def _check_costs(self) -> None:
        total, labour, hours = map(self.found.get, ("cost", "labour_cost", "labour_hours"))
        shares = [self.found[name] for name in SHARES[:2] if name in self.found]
        # "Service cost" beside "Part cost" may be the total, or one more share of it.
        if (
            total
            and len(shares) == 1
            and "cost" not in self.settled
            and not total.says(words.TOTAL)
            and pairs.often_below(total, shares[0])
            and self._take("other_cost", total)
        ):
            self._drop("cost")
            total = None
        if total:
            self._drop(*SHARES)
        short = total and any(pairs.lacking(total, share, whole=True) for share in shares)
        if total and short and "cost" not in self.settled:
            self._drop("cost")
            text = _("“%(column)s” is not read: in many rows it is less than one of its own parts.")
            self._say(text, "cost", total)
        if hours and labour and pairs.lacking(hours, labour) and "labour_hours" not in self.settled:
            self._drop("labour_hours")
            text = _("“%(column)s” is not read: it is zero in many rows that charge for labour.")
            self._say(text, "labour_hours", hours)
        if "cost" in self.settled:
            self._drop(*SHARES)

    def _check_downtime(self) -> None:
        down, end = self.found.get("downtime"), self.found.get("restored_at")
        if down is None:
            return
        guessed = "downtime" not in self.settled
        if guessed and down.numbers.count(0) > MOSTLY * down.filled:
            self._drop("downtime")
            self._say(_("“%(column)s” is not read: it is zero in most rows."), "downtime", down)
            return
        timed = end and ("restored_time" in self.found or any(d and d.hour for d in end.dates))
        if guessed and (timed or (end and "restored_at" in self.settled)):
            self._drop("downtime")
            return
        self._drop("restored_at", "restored_time")
        beside = [column for column in self._free() if column.index == down.index + 1]
        units = words.DOWNTIME_UNIT.candidates(beside)
        self._take("downtime_unit", next((c for c in units if c.share(unit_named) == 1), None))
        unsaid = "downtime_unit" not in {*self.found, *self.settled} and not unit_named(down.header)
        if not unsaid or not down.is_number or down.unit:
            return
        text = _("“%(column)s” names no unit, and is taken to be in hours.")
        if end and "date" in self.found and pairs.counts_days(down, self.found["date"], end):
            self.constants["downtime_unit"] = "d"
            text = _("“%(column)s” is taken to be in days, as it agrees with the dates.")
        setting = flag("set", "downtime_unit=min|h|d")
        self.notes.append(Note("columns", text % {"column": quoted(down.header)}, setting))

    def _varies(self, column: Profile) -> bool:
        return "vehicle" not in self.found or not self._same_within_vehicles(column)

    def _same_within_vehicles(self, column: Profile) -> bool:
        seen = defaultdict(set)
        for vehicle, text in zip(self._vehicles, column.texts, strict=True):
            if text:
                seen[vehicle].add(text)
        return sum(len(texts) == 1 for texts in seen.values()) >= MOSTLY * len(seen)
