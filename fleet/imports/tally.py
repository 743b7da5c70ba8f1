"""What became of each row, with counts and totals to reconcile against the source."""

from collections import Counter, defaultdict
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

from fleet.imports.converting import Line
from fleet.tables.reading import Sheet
from fleet.writes.base import Outcome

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
        row, status = line.row, outcome.status
        key = (line.kind, row.get("kind") or row.get("type") or "")
        if key == ("failures", ""):
            key = ("failures", "failure")
        group = self._groups.get(key) or self._groups.setdefault(key, Group(*key))
        self.counts[status] += 1
        group.counts[status] += 1
        for name in SUMMED:
            if name in row:
                group.totals[name] = group.totals.get(name, 0) + row[name]
        if "date" in row:
            self._spans[key].add(row["date"].value.date())
        if outcome.repeated:
            self.repeat_count += 1
            if len(self.repeats) < LISTED:
                self.repeats.append(sheet.place(line.number))
        if line.warning and len(self.warnings) < LISTED:
            self.warnings.append(f"{sheet.place(line.number)}: {line.warning}")

    def groups(self) -> list[Group]:
        for key, days in self._spans.items():
            self._groups[key].first, self._groups[key].last = str(min(days)), str(max(days))
        return sorted(self._groups.values(), key=lambda group: -sum(group.counts.values()))
