"""How the installation is doing, for the status page and for Prometheus."""

from dataclasses import dataclass

from django.conf import settings
from django.db import connection
from django.db.models import Count, Min
from django.db.models.functions import Now

from meantime import __version__
from meantime.operation import pulse
from reliability.engine.registry import FRESH, SLOW
from reliability.engine.runner import pending
from reliability.models.results import Run


@dataclass(frozen=True)
class Backlog:
    """The models whose results wait for a queue, and how long the oldest has been stale."""

    models: int
    seconds: float


@dataclass(frozen=True)
class Status:
    redis: bool
    scheduler: bool
    workers: dict[str, int]
    backlogs: dict[str, Backlog]
    failed_jobs: int
    database_version: str
    database_bytes: int


def read_status() -> Status:
    pulses = pulse.alive(settings.REDIS_URL)
    duties = [duty for one in pulses or [] for duty in one.duties]
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT current_setting('server_version'), pg_database_size(current_database())"
        )
        version, size = cursor.fetchone()
    return Status(
        redis=pulses is not None,
        scheduler="scheduler" in duties,
        workers={queue: duties.count(queue) for queue in pulse.QUEUES},
        backlogs={queue: backlog(queue) for queue in (FRESH, SLOW)},
        failed_jobs=Run.objects.filter(failed=True).count(),
        database_version=version.split()[0],
        database_bytes=size,
    )


def backlog(queue: str) -> Backlog:
    found = pending(queue).aggregate(
        models=Count("model", distinct=True), age=Now() - Min("created_at")
    )
    return Backlog(found["models"], found["age"].total_seconds() if found["age"] else 0.0)


def prometheus_text(status: Status) -> str:
    backlogs = status.backlogs.items()
    return "".join(
        [
            _gauge("info", "The release that is running.", {f'version="{__version__}"': 1}),
            _gauge(
                "oldest_stale_result_age_seconds",
                "Time since the oldest change that no stored result includes.",
                {f'queue="{queue}"': one.seconds for queue, one in backlogs},
            ),
            _gauge(
                "stale_models",
                "Vehicle models whose results are out of date.",
                {f'queue="{queue}"': one.models for queue, one in backlogs},
            ),
            _gauge(
                "workers",
                "Workers that take tasks from a queue.",
                {f'queue="{queue}"': count for queue, count in status.workers.items()},
            ),
            _gauge("failed_jobs", "Analyses whose last run failed.", {"": status.failed_jobs}),
            _gauge("redis_up", "Whether Redis answers.", {"": int(status.redis)}),
            _gauge("scheduler_up", "Whether the scheduler runs.", {"": int(status.scheduler)}),
            _gauge("database_size_bytes", "Size of the database.", {"": status.database_bytes}),
        ]
    )


def _gauge(name: str, meaning: str, values: dict[str, float]) -> str:
    lines = [f"# HELP meantime_{name} {meaning}", f"# TYPE meantime_{name} gauge"]
    for labels, value in values.items():
        lines.append(f"meantime_{name}{'{' + labels + '}' if labels else ''} {value}")
    return "\n".join(lines) + "\n"
