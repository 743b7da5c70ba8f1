"""Depots whose repairs last less than the others', or have to be done again."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models.catalogue import VehicleModel
from fleet.ui import formats
from maintenance.decisions.registry import Source, register
from maintenance.decisions.worth import at_stake, failure_costs
from maintenance.forecast.reading import Forecast, read_forecasts
from maintenance.models.decisions import Advice, DecisionKind
from reliability.engine import read
from reliability.stats import Estimate
from reliability.warnings.reading import watchlist

Row = dict[str, Any]


def repairs(model: VehicleModel) -> Iterator[Advice]:
    """A depot has one row for all its parts, or else one for each part that stands out."""
    if not (result := read(model.pk, "repair_quality").data):
        return
    parts, url = result["components"], reverse("repair-quality", args=[model.pk])
    poor = {depot["depot_id"]: depot for depot in result["depots"] if depot["verdict"] == "poor"}
    # A warning's row has those failures already.
    alarms = watchlist().within(model, None)
    warned = {(a.component.pk, a.depot.pk) for a in alarms if a.component and a.depot}
    for depot in poor.values():
        unwarned = [part for part in parts if (part["id"], depot["depot_id"]) not in warned]
        yield _short_lived(model, depot, unwarned, url=url)
    named = set(poor)
    for part in parts:
        for depot in part["depots"]:
            pk = depot["depot_id"]
            if depot["verdict"] == "poor" and pk not in poor and (part["id"], pk) not in warned:
                named.add(pk)
                own = reverse("repair-quality-component", args=[model.pk, part["id"]])
                yield _short_lived(model, depot, [part], url=own, component_id=part["id"])
    for depot in result.get("repeats", {}).get("depots", ()):
        if depot["excessive"] and depot["depot_id"] not in named:
            yield _repeated(model, depot, result["repeats"]["days"], url=f"{url}#repeats")


def _forecast(model: VehicleModel, depot: Row) -> Forecast | None:
    return read_forecasts([model.pk], depot["depot_id"]).get(model.pk)


def _short_lived(model: VehicleModel, depot: Row, parts: list[Row], **fields: Any) -> Advice:
    """Parts that last q times as long fail 1/q times as often: a share of 1 − q is the excess."""
    pk, forecast, costs = depot["depot_id"], _forecast(model, depot), failure_costs(model.pk)
    failures = money = 0.0
    for part in parts:
        later, first = (
            sum(row["failures"] for row in rows if row["depot_id"] == pk)
            for rows in (part["depots"], part["first_lives"]["groups"])
        )
        if forecast and later:
            of_repairs = (forecast.own_failures(part["id"]) or 0.0) * later / (later + first)
            failures += of_repairs
            money += of_repairs * costs.get(part["id"], 0.0)
    excess = Estimate(1 - depot["value"], 1 - depot["upper"], 1 - depot["lower"])
    return Advice(
        depot_id=pk,
        **at_stake(excess, money / failures if money else None, times=failures),
        size=depot["failures"] * (1 - depot["value"]),
        facts={"life": depot["value"]},
        **fields,
    )


def _repeated(model: VehicleModel, depot: Row, days: int, **fields: Any) -> Advice:
    forecast, ratio = _forecast(model, depot), depot["ratio"]
    value, lower, upper = (1 - 1 / max(ratio[end], 1) for end in ("value", "lower", "upper"))
    repeats = depot["share"] * forecast.failures()["value"] if forecast else 0.0
    return Advice(
        depot_id=depot["depot_id"],
        name="repeats",
        **at_stake(Estimate(value, lower, upper), failure_costs(model.pk).get(None), times=repeats),
        size=depot["repeats"] - depot["expected"],
        facts={"share": depot["share"], "luck": depot["share"] / ratio["value"], "days": days},
        **fields,
    )


def _sentence(row: Advice) -> str:
    if row.name:
        text = _(
            "Check how %(model)s is repaired at %(depot)s: %(share)s of repairs are followed by "
            "another within %(days)s days, where chance explains %(luck)s."
        )
    elif row.component_id:
        text = _(
            "Check how “%(component)s” on %(model)s is repaired at %(depot)s: it lasts %(life)s "
            "as long as in the fleet."
        )
    else:
        text = _(
            "Check how %(model)s is repaired at %(depot)s: the parts fitted there last %(life)s "
            "as long as the fleet's."
        )
    shares = {name: formats.percent(row.facts.get(name)) for name in ("life", "share", "luck")}
    return text % (row.names | row.facts | shares)


register(
    Source(
        "repairs", repairs, _sentence, gettext_lazy("Take it up"), kind=DecisionKind.REPAIR_QUALITY
    )
)
