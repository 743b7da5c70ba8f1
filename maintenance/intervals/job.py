"""Each component's advised interval."""

from typing import Any

from maintenance.intervals.advice import advise_component
from maintenance.intervals.backlog import present_parts
from maintenance.intervals.terms import load_consumption, load_terms
from maintenance.models.strategies import ServiceLevel, SupplierOffer
from maintenance.plan.outlook import YEAR, from_today
from reliability.engine import Context, job


@job("intervals", daily=True, version=3)
def intervals(context: Context) -> dict[str, Any]:
    history, model = context.history, context.model
    terms = load_terms(history)
    yearly_usage = float(from_today(history).vehicles["rate"].sum()) * YEAR
    levels = list(ServiceLevel.objects.filter(model=model))
    offers = list(SupplierOffer.objects.filter(model=model))
    components = context.each_component(
        lambda component: advise_component(
            context,
            component,
            terms[component],
            yearly_usage=yearly_usage,
            levels=levels,
            measured=terms[component].measured,
            offers=[offer for offer in offers if offer.component_id == component],
        )
    )
    wearing = [row["id"] for row in components.values() if row.get("life", {}).get("wears_out")]
    parts = present_parts(history, terms, load_consumption(history), wearing) if wearing else {}
    return {"": {"components": components}, **parts}
