"""The charts of intervals and suppliers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.models.catalogue import Unit, VehicleModel
from fleet.ui import formats
from fleet.ui.charts import Chart
from maintenance.intervals.reading import Bid
from maintenance.stats.intervals import best_cost, cycle_cost
from maintenance.stats.replacement import cost_rate
from reliability.displays.words import per_usage
from reliability.stats import Law, best_fit, law_from_dict
from reliability.stats.arrays import Floats

BAND_DRAWS = 80
MOST_BARS = 12


def cost_scale(model: VehicleModel) -> tuple[int, str]:
    """The usage that costs are quoted for, and its heading."""
    per = 1000 if model.unit in (Unit.KM, Unit.MILES) else 100
    return per, _("Cost per %(usage)s") % {"usage": formats.usage(per, model.unit)}


def savings(model: VehicleModel, rows: list[dict[str, Any]]) -> Chart:
    rows = rows[:MOST_BARS]
    chart = Chart(
        _("What the advised intervals save"),
        x=formats.with_currency(_("Saving a year")),
        height="short",
    )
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
    marked = [option for option in options.values() if option["cost_rate"]]
    name = _("Long-run cost")
    chart, ages = _cost_chart(
        law,
        (preventive, failure),
        per,
        name,
        marked,
        title=_("Cost against the interval"),
        x=formats.with_unit(_("Interval"), model.unit),
        y=formats.with_currency(label),
        height="tall",
    )
    draws = fit.draw(np.random.default_rng(0), BAND_DRAWS)
    likely = [cost_rate(draw, ages, preventive, failure) * per for draw in draws]
    chart.band(name, ages, *np.quantile(likely, [0.025, 0.975], axis=0))
    # Z / T_o is in the same unit, and does not depend on the cycle's length.
    by_cycle = cycle_cost(law, ages, preventive, failure, cycle or 1.0) / (cycle or 1.0) * per
    chart.line(_("Cost counted by the cycle"), ages, by_cycle, dash=True, color="muted")
    for colour, option in enumerate(options.values(), 1):
        if option in marked:
            chart.markers(
                option["label"], [option["age"]], [option["cost_rate"] * per], color=colour
            )
    return chart


def advice_curve(advice: dict[str, Any] | None, unit: str) -> Chart | None:
    """The plain cost curve of what `advise_replacement` gave."""
    if not advice or not advice.get("law") or not advice["run_to_failure_cost_rate"]:
        return None
    preventive, failure = advice["preventive_cost"], advice["failure_cost"]
    per, label = per_usage(unit)
    note = _("A preventive replacement costs %(preventive)s, and a failure %(failure)s.")
    chart, _ages = _cost_chart(
        law_from_dict(advice["law"]).for_planning(),
        (preventive, failure),
        per,
        _("Replacing at this age"),
        title=_("Cost against the age of replacement"),
        x=formats.with_unit(_("Age of replacement"), unit),
        y=formats.with_currency(f"{_('Cost')} {label}"),
        note=note % {"preventive": formats.money(preventive), "failure": formats.money(failure)},
    )
    return chart.vline(advice["age"], _("Advised"))


def _cost_chart(
    law: Law,
    costs: tuple[float, float],
    per: int,
    name: str,
    marked: Sequence[dict[str, Any]] = (),
    **labels: Any,
) -> tuple[Chart, Floats]:
    """The long-run cost beside running to failure, and its ages. The axes take in `marked`."""
    last = max([float(law.quantile(0.97)), *(1.1 * option["age"] for option in marked)])
    ages = last * np.linspace(0, 1, 151)[1:] ** 1.5
    rates, waiting = cost_rate(law, ages, *costs) * per, costs[1] / law.mean * per
    top = 1.5 * max([waiting, rates.min(), *(option["cost_rate"] * per for option in marked)])
    chart = Chart(y_range=(0, top), **labels)
    return chart.line(name, ages, rates).hline(waiting, _("Run to failure")), ages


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
