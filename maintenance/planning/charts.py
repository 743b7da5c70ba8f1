"""The charts of intervals and suppliers."""

from typing import Any

import numpy as np
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.models.catalogue import Unit, VehicleModel
from fleet.ui import formats
from fleet.ui.charts import Chart
from maintenance.planning.reading import Bid
from maintenance.stats.intervals import best_cost, cycle_cost
from maintenance.stats.replacement import cost_rate
from reliability.stats import best_fit
from reliability.stats.arrays import Floats

BAND_DRAWS = 80
MOST_BARS = 12


def cost_scale(model: VehicleModel) -> tuple[int, str]:
    """The usage that costs are quoted for, and its heading."""
    per = 1000 if model.unit in (Unit.KM, Unit.MILES) else 100
    return per, _("Cost per %(usage)s") % {"usage": formats.usage(per, model.unit)}


def savings(model: VehicleModel, rows: list[dict[str, Any]]) -> Chart:
    rows = rows[:MOST_BARS]
    chart = Chart(_("What the advised intervals save"), x=_("Saving a year"), height="short")
    value, lower, upper = ([r["yearly"][end] for r in rows] for end in ("value", "lower", "upper"))
    links = [reverse("interval", args=[model.pk, row["id"]]) for row in rows]
    names = [row["name"] for row in rows]
    return chart.bars(
        _("Saving a year"), names, value, horizontal=True, lower=lower, upper=upper, links=links
    )


def cost_curve(
    model: VehicleModel,
    life: dict[str, Any],
    preventive: float | None,
    failure: float | None,
    cycle: float | None,
    options: dict[str, Any],
) -> Chart | None:
    fit = best_fit(life)
    if fit is None or not preventive or not failure:
        return None
    law, (per, label) = fit.law.for_planning(), cost_scale(model)
    waiting = failure / law.mean * per
    marked = [option for option in options.values() if option["cost_rate"]]
    last = max([float(law.quantile(0.97)), *(1.1 * option["age"] for option in marked)])
    ages = np.linspace(last / 150, last, 150)
    costs = cost_rate(law, ages, preventive, failure) * per
    draws = fit.draw(np.random.default_rng(0), BAND_DRAWS)
    likely = [cost_rate(draw, ages, preventive, failure) * per for draw in draws]
    lower, upper = np.quantile(likely, [0.025, 0.975], axis=0)
    top = 1.5 * max([waiting, costs.min(), *(option["cost_rate"] * per for option in marked)])

    chart = Chart(
        _("Cost against the interval"),
        x=formats.with_unit(_("Interval"), model.unit),
        y=label,
        y_range=(0, top),
        height="tall",
    )
    name = _("Long-run cost")
    chart.line(name, ages, costs).band(name, ages, lower, upper)
    # Z / T_o is in the same unit, and does not depend on the cycle's length.
    by_cycle = cycle_cost(law, ages, preventive, failure, cycle or 1.0) / (cycle or 1.0) * per
    chart.line(_("Cost counted by the cycle"), ages, by_cycle, dash=True, color="muted")
    chart.hline(waiting, _("Run to failure"))
    for colour, option in enumerate(options.values(), 1):
        if option in marked:
            chart.markers(
                option["label"], [option["age"]], [option["cost_rate"] * per], color=colour
            )
    return chart


def damage_sweep(
    model: VehicleModel, bids: list[Bid], damages: Floats, damage: float
) -> Chart | None:
    offers = {bid.row["supplier"]: bid.offer for bid in bids if bid.offer}
    if len(offers) < 2:
        return None
    per, label = cost_scale(model)
    chart = Chart(_("Each supplier at its best interval"), x=_("Damage of a breakdown"), y=label)
    for supplier, offer in sorted(offers.items()):
        chart.line(supplier, damages, [best_cost(offer, each)[1] * per for each in damages])
    return chart.vline(damage, _("Now"))
