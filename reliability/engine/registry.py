"""The jobs that the topics declare in their `job` modules."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from reliability.engine.context import Context

FRESH, SLOW = "fresh", "slow"

Compute = Callable[[Context], dict[str, Any]]
ReportKeys = Callable[[Context], Callable[[int], dict[str, Any]]]
AfterStoring = Callable[[int, bool], None]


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
_model_keys: list[Compute] = []
_after_storing: list[AfterStoring] = []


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


def model_keys(compute: Compute) -> Compute:
    """Declare more keys for the report as a whole."""
    _model_keys.append(compute)
    return compute


def after_storing(follow: AfterStoring) -> AfterStoring:
    """Have `follow(model_id, strict)` run in the transaction that stores slow jobs' results."""
    _after_storing.append(follow)
    return follow


def all_model_keys() -> list[Compute]:
    return _model_keys


def all_after_storing() -> list[AfterStoring]:
    return _after_storing


def all_jobs() -> dict[str, Job]:
    return _jobs


def all_report_keys() -> list[ReportKeys]:
    return _report_keys
