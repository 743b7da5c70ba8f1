"""The jobs that the topics declare in their `job` modules."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from reliability.engine.context import Context

FRESH, SLOW = "fresh", "slow"

Compute = Callable[[Context], dict[str, Any]]
ReportKeys = Callable[[Context], Callable[[int], dict[str, Any]]]


@dataclass(frozen=True)
class Job:
    name: str
    compute: Compute
    queue: str
    daily: bool
    version: int
    affects: Callable[[int], Iterable[int]] | None


_jobs: dict[str, Job] = {}
_report_keys: list[ReportKeys] = []


def job(
    name: str,
    *,
    queue: str = SLOW,
    daily: bool = False,
    version: int = 1,
    affects: Callable[[int], Iterable[int]] | None = None,
) -> Callable[[Compute], Compute]:
    """Declare a job: a function from a model's context to its results, by key.

    `daily` reruns it each day. Raising `version` reruns it after an upgrade. `affects` names the
    other models whose results depend on a changed model's records.
    """

    def register(compute: Compute) -> Compute:
        _jobs[name] = Job(name, compute, queue, daily, version, affects)
        return compute

    return register


def report_keys(prepare: ReportKeys) -> ReportKeys:
    """Declare more keys for the report's components: `prepare(context)(component_id)`."""
    _report_keys.append(prepare)
    return prepare


def all_jobs() -> dict[str, Job]:
    return _jobs


def all_report_keys() -> list[ReportKeys]:
    return _report_keys
