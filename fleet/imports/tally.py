"""What became of each row, with counts and totals to reconcile against the source."""

from collections import Counter, defaultdict
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

from fleet.imports.converting import Line
from fleet.kinds.base import Row
from fleet.tables.reading import Sheet
from fleet.writes.base import Outcome, Status

STATUSES = ("created", "updated", "unchanged", "refused")
SUMMED = ("cost", "labour_hours")
# So many rows are named in a report; all refused ones are in the file of refused rows.
LISTED = 100


@dataclass
class Group:
    """The accepted rows of one kind, or of one sort within it, such as damage among the cards."""

    kind: str
    sort: str
    counts: dict[str, int] = field(default_factory=lambda: dict.fromkeys(STATUSES[:3], 0))
    totals: dict[str, float] = field(default_factory=dict)
    first: str = ""
    last: str = ""


@dataclass(frozen=True)
class Report:
    rows: int
    counts: dict[str, int]
    left_out: int
    totals_skipped: int
    groups: list[Group]
    vehicles: int
    # Vehicles, components, models and depots that were created because rows named them.
    added: dict[str, int]
    model_ids: list[int]
    refusals: list[str]
    warnings: list[str]
    repeats: list[str]
    repeat_count: int
    # For each sheet that was read: its name, {field: header} and the headers that were not read.
    sheets: list[dict[str, Any]]
    unread_sheets: list[str]
    encoding: str | None
    stored: bool
    # Cells were read as the sheet shows them. The reports of release 1.0 lack it.
    as_shown: bool = True
    # Of a log of work: see `SpanWatch`.
    span: dict[str, Any] = field(default_factory=dict)
    # The plan's `decimal` and `date_order`, where the file settles them.
    written: dict[str, str | None] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


class Tally:
    def __init__(self) -> None:
        self.counts = Counter(dict.fromkeys(STATUSES, 0))
        self.left_out = 0
        self.repeat_count = 0
        self.repeats: list[str] = []
        self.warnings: list[str] = []
        self._groups: dict[tuple[str, str], Group] = {}
        self._spans: dict[tuple[str, str], set[date]] = defaultdict(set)

    def accept(self, sheet: Sheet, line: Line, outcome: Outcome) -> None:
        self.accept_all(sheet, [line], [outcome])

    def accept_all(self, sheet: Sheet, lines: list[Line], outcomes: list[Outcome]) -> None:
        """Count the lines that their writer did not refuse."""
        by_sort: dict[tuple[str, str], list[Row]] = defaultdict(list)
        statuses: dict[tuple[str, str], list[Status]] = defaultdict(list)
        for line, outcome in zip(lines, outcomes, strict=True):
            if outcome.errors:
                continue
            row = line.row
            key = line.kind, row.get("kind") or row.get("type") or ""
            by_sort[key].append(row)
            statuses[key].append(outcome.status)
            if outcome.repeated:
                self.repeat_count += 1
                if len(self.repeats) < LISTED:
                    self.repeats.append(sheet.place(line.number))
            if line.warning and len(self.warnings) < LISTED:
                self.warnings.append(f"{sheet.place(line.number)}: {line.warning}")
        for key, rows in by_sort.items():
            self._add(
                ("failures", "failure") if key == ("failures", "") else key, rows, statuses[key]
            )

    def _add(self, key: tuple[str, str], rows: list[Row], statuses: list[Status]) -> None:
        group = self._groups.setdefault(key, Group(*key))
        for status, count in Counter(statuses).items():
            self.counts[status.value] += count
            group.counts[status.value] += count
        for name in SUMMED:
            if amounts := [row[name] for row in rows if name in row]:
                group.totals[name] = sum(amounts, group.totals.get(name, 0))
        if moments := {row["date"] for row in rows if "date" in row}:
            self._spans[key].update(moment.value.date() for moment in moments)

    def groups(self) -> list[Group]:
        for key, days in self._spans.items():
            self._groups[key].first, self._groups[key].last = str(min(days)), str(max(days))
        return sorted(self._groups.values(), key=lambda group: -sum(group.counts.values()))
