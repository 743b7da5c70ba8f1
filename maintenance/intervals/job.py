"""Each component's advised interval."""

from typing import Any

from maintenance.intervals.advice import advise_component
from maintenance.intervals.backlog import present_parts
from maintenance.intervals.terms import load_consumption, load_terms
from maintenance.models.strategies import ServiceLevel, SupplierOffer
from maintenance.plan.outlook import from_today, yearly_usage
from maintenance.plan.services import ServiceGrid, service_grid
from reliability.engine import Context, job
from reliability.history import History


def _levels_in(history: History, grid: ServiceGrid) -> list[ServiceLevel]:
    """The levels at the periods that the usual vehicle keeps, in the history's unit."""
    pace = history.per_model_unit
    return [
        ServiceLevel(period=period * pace, overhaul=level.overhaul)
        for level, period in zip(grid.levels, grid.usual_periods, strict=True)
        if pace
    ]


@job("intervals", daily=True, version=3)
def intervals(context: Context) -> dict[str, Any]:
    history, model = context.history, context.model
    terms = load_terms(history)
    outlook, grid = from_today(history), service_grid(history)
    offers = list(SupplierOffer.objects.filter(model=model))
    components = context.each_component(
        lambda component: advise_component(
            context,
            component,
            terms[component],
            yearly_usage=yearly_usage(history.of(component), outlook),
            levels=_levels_in(history.of(component), grid),
            measured=terms[component].measured,
            offers=[offer for offer in offers if offer.component_id == component],
        )
    )
    wearing = [row["id"] for row in components.values() if row.get("life", {}).get("wears_out")]
    parts = present_parts(history, terms, load_consumption(history), wearing) if wearing else {}
    return {"": {"components": components}, **parts}
