"""Vehicles that should go, and those that fail far more often than their peers."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from scipy.special import pdtrc

from fleet.models.catalogue import VehicleModel
from fleet.ui import formats
from maintenance.decisions.registry import Source, register
from maintenance.decisions.worth import at_stake, failure_costs
from maintenance.forecast.reading import read_vehicles
from maintenance.models.decisions import Advice, DecisionKind
from maintenance.models.economics import VehicleCost
from reliability.stats import Estimate, rates
from reliability.stats.multiplicity import FALSE_FINDING_RATE

MOST_TO_LOOK_AT = 5
# A vehicle is worth a look if it is forecast to fail this many times as often as a usual one.
NOTABLE = 1.25


def to_replace(model: VehicleModel) -> Iterator[Advice]:
    for costs in VehicleCost.objects.filter(model=model, replace=True).select_related("vehicle"):
        excess = costs.excess or {}
        yield Advice(
            vehicle=costs.vehicle,
            depot_id=costs.vehicle.depot_id,
            worth=excess["value"],
            lower=excess["lower"],
            upper=excess["upper"],
            size=excess["value"] or 0.0,
            facts={"keep": costs.keep_cost, "new": costs.new_cost},
            url=f"{reverse('vehicle', args=[costs.vehicle_id])}#costs",
        )


def _replace_sentence(row: Advice) -> str:
    return _(
        "Replace vehicle %(vehicle)s (%(model)s, %(depot)s): kept, it will cost %(keep)s a year, "
        "against %(new)s for a new one."
    ) % (row.names | {name: formats.rough_money(sum) for name, sum in row.facts.items()})


def to_look_at(model: VehicleModel) -> Iterator[Advice]:
    """Were all vehicles alike, the chance of naming any would be one in twenty."""
    if not (rows := read_vehicles(model.pk)):
        return
    usual = sum(row["failures"]["12"] for row in rows) / len(rows)
    costs = {row.vehicle_id: row for row in VehicleCost.objects.filter(model=model)}
    counts = {row["id"]: costs[row["id"]].failures_year for row in rows if row["id"] in costs}
    mean = sum(counts.values()) / max(len(counts), 1)
    found = [
        row
        for row in rows
        if counts.get(row["id"])
        and not costs[row["id"]].replace
        and row["why"] != "busy"
        and row["failures"]["12"] >= NOTABLE * usual
        and pdtrc(counts[row["id"]] - 1, mean) < FALSE_FINDING_RATE / len(rows)
    ]
    found.sort(key=lambda row: -row["failures"]["12"])
    price = failure_costs(model.pk).get(None) if found else None
    for row in found[:MOST_TO_LOOK_AT]:
        own, count = row["failures"]["12"], counts[row["id"]]
        # Its own level is known about as well as its last year's count.
        level = rates.failure_rate(count / own, count)
        lower, upper = (max((end or 0.0) - usual, 0.0) for end in (level.lower, level.upper))
        # Failures that are many and small are not priced as the model's usual ones.
        spent = costs[row["id"]].spend_year
        each = min(price, spent / count) if price and spent else price
        yield Advice(
            vehicle_id=row["id"],
            depot_id=row["depot"],
            **at_stake(Estimate(own - usual, lower, upper), each),
            size=count,
            facts={"usual": mean},
            url=reverse("vehicle", args=[row["id"]]),
        )


def _look_sentence(row: Advice) -> str:
    figures = {"count": formats.integer(row.size), "usual": formats.number(row.facts["usual"], 2)}
    return _(
        "Look into vehicle %(vehicle)s (%(model)s, %(depot)s). Failures in 12 months: %(count)s, "
        "against its model's mean of %(usual)s."
    ) % (row.names | figures)


register(
    Source(
        "replace_vehicle",
        to_replace,
        _replace_sentence,
        gettext_lazy("Approve"),
        kind=DecisionKind.REPLACE_VEHICLE,
    )
)
register(
    Source(
        "vehicle", to_look_at, _look_sentence, gettext_lazy("Take it up"), kind=DecisionKind.WARNING
    )
)
