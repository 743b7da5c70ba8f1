"""`{% freshness model "job" %}` says when a page is out of date, and has it refresh itself."""

from typing import Any
from urllib.parse import urlencode

from django import template
from django.urls import reverse

from reliability.engine.store import REPORT, shown, states

register = template.Library()


@register.inclusion_tag("reliability/engine/freshness.html", takes_context=True)
def freshness(context: template.Context, models: Any = None, *jobs: str) -> dict[str, Any]:
    """`models` is a model, an id, a list of either, or None for all."""
    jobs = jobs or (REPORT,)
    ids = None
    if models is not None and models != "":
        several = models if hasattr(models, "__iter__") else [models]
        ids = [getattr(model, "pk", model) for model in several]
    found = {(model, job): state for job in jobs for model, state in states(job, ids).items()}
    query = {"job": jobs} | ({} if ids is None else {"model": ids or [0]})
    request = context.get("request")
    return {
        # Reloading the answer to a form would send the form again.
        "posted": request is not None and request.method == "POST",
        "url": f"{reverse('freshness')}?{urlencode(query, doseq=True)}",
        "revision": sum(shown.revisions.pop(key, state.revision) for key, state in found.items()),
        "stale": any(state.stale for state in found.values()),
        "failed": any(state.failed for state in found.values()),
    }
