"""Notes which models have exchanged parts, so that a change to one outdates the other."""

from collections.abc import Collection
from typing import Any

from fleet.changes import mark_changed
from fleet.models.changes import Change
from fleet.models.parts import SharedParts
from reliability.engine import Context
from reliability.engine.registry import model_keys
from reliability.engine.store import REPORT
from reliability.models.results import Run


@model_keys
def link_models(context: Context) -> dict[str, Any]:
    own = context.model.pk
    others = {other.model.pk for other in context.history.others} - {own}
    links = SharedParts.objects.filter(model=own)
    linked = set(links.values_list("other", flat=True))
    if others == linked:
        return {}
    new = others - linked
    seen = _progress(new)

    def store() -> None:
        links.exclude(other__in=others).delete()
        SharedParts.objects.bulk_create(SharedParts(model_id=own, other_id=pk) for pk in new)
        # What changed there since the snapshot found no link to follow.
        if _progress(new) != seen:
            mark_changed([own], alone=True)

    context.on_store(store)
    return {}


def _progress(model_ids: Collection[int]) -> tuple[set[Any], set[Any]]:
    """Differs whenever the records of these models may."""
    pending = Change.objects.filter(model__in=model_ids, job="").values_list("pk")
    runs = Run.objects.filter(model__in=model_ids, job=REPORT).values_list("model", "revision")
    return set(pending), set(runs)
