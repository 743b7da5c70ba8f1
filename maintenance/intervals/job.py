"""Each component's advised interval."""

from typing import Any

from fleet.models.catalogue import Parameter
from maintenance.intervals.advice import advise_component
from maintenance.intervals.terms import load_terms
from maintenance.models.strategies import ServiceLevel, SupplierOffer
from maintenance.plan.outlook import YEAR, from_today
from reliability.engine import Context, job


@job("intervals", version=2)
def intervals(context: Context) -> dict[str, Any]:
    history, model = context.history, context.model
    terms = load_terms(history)
    yearly_usage = float(from_today(history).vehicles["rate"].sum()) * YEAR
    levels = list(ServiceLevel.objects.filter(model=model))
    limited = Parameter.objects.filter(limit__isnull=False)
    measured = set(limited.values_list("component", flat=True))
    offers = list(SupplierOffer.objects.filter(model=model))
    components = context.each_component(
        lambda component: advise_component(
            context,
            component,
            terms[component],
            yearly_usage=yearly_usage,
            levels=levels,
            measured=component in measured,
            offers=[offer for offer in offers if offer.component_id == component],
        )
    )
    return {"": {"components": components}}
