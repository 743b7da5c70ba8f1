"""`{% sorting_prompt %}` leads to the sorting page, where cards wait for it."""

from typing import Any

from django import template
from django.db.models import Count
from django.template import RequestContext

from fleet.models.catalogue import VehicleModel
from fleet.models.records import Failure
from reliability.sorting.pile import HAS_TEXT, INFERRED, UNSORTED

register = template.Library()


@register.inclusion_tag("reliability/sorting/prompt.html", takes_context=True)
def sorting_prompt(context: RequestContext, model: VehicleModel | None = None) -> dict[str, Any]:
    """A line for that model, or for each."""
    cards = Failure.objects.restrict(context.request.user).live()
    cards = cards.filter(vehicle__model=model) if model else cards
    piles = (
        cards.filter(UNSORTED | INFERRED, HAS_TEXT)
        .values_list("vehicle__model", "vehicle__model__code")
        .annotate(waiting=Count("pk", filter=UNSORTED), inferred=Count("pk", filter=INFERRED))
    )
    return {"piles": piles.order_by("-waiting"), "named": model is None}
