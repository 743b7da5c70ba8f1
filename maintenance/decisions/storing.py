"""Keeps the stored list in step with its sources."""

import logging
from collections.abc import Iterable

from django.db import InterfaceError, OperationalError, transaction

from fleet.models.catalogue import VehicleModel
from fleet.queries.locks import wait_for_turn
from maintenance.decisions.registry import Source, announce, sources
from maintenance.models.decisions import Advice

logger = logging.getLogger(__name__)

CHANGING = (
    *("kind", "depot_id", "worth", "lower", "upper", "failures", "size"),
    *("facts", "url", "action_url"),
)


@transaction.atomic
def refresh(models: Iterable[VehicleModel] = (), *, strict: bool = False) -> None:
    """Ask the sources of these models, and those of the whole fleet."""
    wait_for_turn("decisions")
    models = list(models)
    for source in sources().values():
        for model in models if source.per_model else [None]:
            try:
                with transaction.atomic():
                    _store(source, model)
            except (OperationalError, InterfaceError):
                raise
            except Exception:
                if strict:
                    raise
                logger.exception("The decisions of source %s could not be listed", source.name)


def _store(source: Source, model: VehicleModel | None) -> None:
    rows = Advice.objects.filter(source=source.name).order_by()
    stored = {row.key: row for row in (rows.filter(model=model) if model else rows)}
    new, changed, notable = [], [], []
    for row in source.find(model) if model else source.find():
        row.source, row.kind = source.name, row.kind or source.kind
        if model:
            row.model = model
        row.key = row.identity
        if (old := stored.pop(row.key, None)) is None:
            new.append(row)
        elif any(getattr(row, name) != getattr(old, name) for name in CHANGING):
            row.appeared_at = old.appeared_at
            changed.append(row)
            if _gist(row) != _gist(old):
                notable.append(row)
    announce("closed", list(stored.values()))
    Advice.objects.filter(pk__in=[row.pk for row in stored.values()]).delete()
    Advice.objects.bulk_create(
        [*new, *changed],
        update_conflicts=True,
        unique_fields=["key"],
        update_fields=[name.removesuffix("_id") for name in CHANGING],
        batch_size=1000,
    )
    announce("created", new)
    announce("changed", notable)


def _gist(row: Advice) -> tuple[str, ...]:
    """Every card moves the figures a little, which is no news."""
    return row.kind, f"{row.worth or 0:.2g}", f"{row.size:.2g}"
