"""Turns a tracker's counter into a total that runs on across resets. Time is in days.

A run is a stretch in which the counter only rises, at a possible pace. A value that does not
continue the last run is a suspect. If the next one continues the run after all, it was a glitch;
if the counter rises from the suspect, it was a reset, and a new run begins.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

KEPT_RUNS = 20
# Another device or attribute takes over once the one in use has been missing for so many days.
TAKEOVER = 1


class Point(NamedTuple):
    at: float
    value: float
    source: str


class Total(NamedTuple):
    at: float
    value: float


@dataclass(frozen=True)
class Pace:
    # The most that it can rise in a day, and at once; the most that it may slip back.
    daily: float
    leap: float
    slip: float

    def allows(self, earlier: Point, later: Point) -> bool:
        most = self.leap + self.daily * (later.at - earlier.at)
        return -self.slip <= later.value - earlier.value <= most


@dataclass
class Run:
    first: Point
    last: Point
    shift: float

    def total(self, point: Point) -> Total:
        return Total(point.at, point.value + self.shift)


class Counter:
    def __init__(self, pace: Pace, state: dict[str, Any] | None = None) -> None:
        state = state or {"runs": [], "suspect": None}
        self.pace = pace
        self.runs = [Run(Point(*one), Point(*other), shift) for one, other, shift in state["runs"]]
        self.suspect = Point(*state["suspect"]) if state["suspect"] else None

    @property
    def state(self) -> dict[str, Any]:
        runs = [[run.first, run.last, run.shift] for run in self.runs[-KEPT_RUNS:]]
        return {"runs": runs, "suspect": self.suspect}

    @property
    def latest(self) -> Total:
        return self.runs[-1].total(self.runs[-1].last)

    def add(self, at: float, values: dict[str, float]) -> list[Total]:
        """The totals that this settles: none, its own, or a suspect's and its own."""
        if (source := self._source(at, values)) is None:
            return []
        point = Point(at, values[source], source)
        if not self.runs:
            self.runs.append(Run(point, point, 0.0))
            return [self.latest]
        return self._newest(point) if at > self.runs[-1].last.at else self._late(point)

    def _source(self, at: float, values: dict[str, float]) -> str | None:
        last = self.runs[-1].last if self.runs else None
        if last and last.source in values:
            return last.source
        # A counter that has never left zero may be one that the device cannot read.
        free = last is None or at > last.at + TAKEOVER or not self.latest.value
        return next(iter(values), None) if free else None

    def _newest(self, point: Point) -> list[Total]:
        run, suspect = self.runs[-1], self.suspect
        if self.pace.allows(run.last, point):
            run.last = point._replace(value=max(point.value, run.last.value))
            if suspect and suspect.at <= point.at:
                self.suspect = None
            return [self.latest]
        if suspect and suspect.source == point.source:
            first, last = sorted([suspect, point])
            if first.value < last.value and self.pace.allows(first, last):
                self.suspect = None
                self.runs.append(new := Run(first, last, self._shift_after(run, first)))
                return [new.total(first), new.total(last)]
        self.suspect = point
        return []

    def _shift_after(self, run: Run, first: Point) -> float:
        """What was counted since a reset to zero was really run. A jump elsewhere was not."""
        possible = min(self.pace.daily * (first.at - run.last.at), run.last.value / 2)
        from_zero = first.source == run.last.source and first.value <= possible
        return run.total(run.last).value - (0 if from_zero else first.value)

    def _late(self, point: Point) -> list[Total]:
        index = next(i for i, run in enumerate(self.runs) if point.at <= run.last.at)
        run, before = self.runs[index], self.runs[index - 1] if index else None
        if point.at >= run.first.at:
            return [run.total(point)] if run.first.value <= point.value <= run.last.value else []
        low = before.total(before.last).value if before else -float("inf")
        high = run.total(run.first).value
        if before and low <= before.total(point).value <= high:
            before.last = point
            return [before.total(point)]
        if self.pace.allows(point, run.first) and low <= run.total(point).value <= high:
            run.first = point
            return [run.total(point)]
        return []
