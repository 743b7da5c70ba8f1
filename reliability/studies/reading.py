"""What stored results say about observation studies."""

from collections.abc import Collection, Iterable
from typing import Any

from fleet.models.catalogue import VehicleModel
from fleet.queries.search import with_parts
from reliability.engine import read, read_all
from reliability.models.studies import Study


def progress_of(studies: Iterable[Study]) -> list[tuple[Study, dict[str, Any] | None]]:
    """Each study with its progress, or None where that has not been computed yet."""
    studies = list(studies)
    stored = read_all("studies", model_ids={study.model_id for study in studies})
    found = {
        key: progress
        for result in stored.values()
        for key, progress in (result.data or {}).get("studies", {}).items()
    }
    return [(study, found.get(str(study.pk))) for study in studies]


def ready_to_stop() -> list[Study]:
    """The running studies that have met their plan's rule."""
    running = list(Study.objects.filter(stopped_on=None))
    if not running:
        return []
    return [study for study, progress in progress_of(running) if progress and progress["may_stop"]]


def expected_usage_per_failure(model: VehicleModel, component_ids: Collection[int]) -> float | None:
    """From the records so far: of those components with all their parts, or of the vehicle."""
    report = read(model.pk, "report").data
    if not report:
        return None
    watched = {part for component in component_ids for part in with_parts(component)}
    rows = [row for row in report["components"] if row["id"] in watched]
    failures = sum(row["failures"] or 0 for row in rows) if component_ids else report["failures"]
    return report["exposure"] / failures if failures and report["exposure"] else None


def expected_usage_per_year(model: VehicleModel) -> float | None:
    return (read(model.pk, "studies").data or {}).get("usage_per_year") or None
