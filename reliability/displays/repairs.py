"""Repeated failures and their repairs, for a whole model or for one component."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from fleet.ui import formats
from fleet.ui.charts import Chart
from fleet.ui.tables import Column, Table
from reliability.displays import words
from reliability.displays.life_charts import rate_markers
from reliability.displays.lives import band_columns
from reliability.stats import Lognormal
from reliability.stats.curves import Curve, column


def cards_url(model_id: int, component_id: int | None = None) -> str:
    """The counted failures behind a figure."""
    component = {"component": component_id} if component_id else {}
    return f"{reverse('cards')}?{urlencode({'model': model_id, **component, 'counted': 1})}"


def repair_sections(
    request: HttpRequest, found: Mapping[str, Any], expected: Curve, unit: str
) -> dict[str, Any]:
    """The context of templates/reliability/repairs.html. `expected` is for one vehicle."""
    if "flow" not in found:
        return {}
    usage, (factor, per) = formats.with_unit(_("Usage"), unit), words.per_usage(unit)
    failures = Chart(_("Failures per vehicle"), x=usage, y=_("Failures so far"))
    failures.curve(_("Observed"), found["mean_cumulative"], steps=True)
    if found["mean_cumulative"] and expected:
        # What is observed counts from where the records begin.
        ages, values = column(expected, "age"), column(expected, "value")
        start = found["mean_cumulative"][0]["age"]
        since = (values - np.interp(start, ages, values))[ages >= start]
        failures.line(_("Expected"), ages[ages >= start], since, dash=True)
        failures.note = _("The expected curve assumes no preventive replacements and no patches.")
    cost = Chart(
        _("Cost of failures per vehicle"), x=usage, y=formats.with_currency(_("Cost so far"))
    )
    cost.curve(_("Observed"), found["mean_cumulative_cost"], steps=True)
    if found["uncosted"]:
        cost.note = _("Failures whose cards give no cost, and count as free: %(count)s.") % {
            "count": formats.integer(found["uncosted"])
        }
    flow = Chart(_("Failure flow"), x=usage, y=f"{_('Failures')} {per}")
    rate_markers(flow, found["flow"], "rate", factor)
    columns = [
        *band_columns(unit),
        Column("vehicles", _("Vehicles"), "integer", wide=True),
        Column("exposure", _("Usage observed"), "number", unit=unit, wide=True),
        Column("rate", f"{_('Failures')} {per}", "estimate"),
    ]
    rows = [band | {"rate": words.times(band["rate"], factor)} for band in found["flow"]]
    law = found["trend"]["power_law"]
    return {
        "repairs": found,
        "power_law_shape": law
        and dict(
            zip(("value", "lower", "upper"), (law["shape"], *law["shape_bounds"]), strict=True)
        ),
        "failures_chart": failures,
        "cost_chart": cost,
        "flow_chart": flow,
        "flow_table": Table(request, rows, columns, name="flow"),
        "restoration_chart": _restoration_chart(found["restoration"]),
    }


def _restoration_chart(restoration: Mapping[str, Any]) -> Chart:
    chart = Chart(
        _("Probability of restoration, V(t)"),
        x=formats.with_unit(_("Time to find and fix"), "h"),
        y=_("Repairs finished"),
        y_percent=True,
        y_range=[0, 1.02],
    )
    if not restoration["finished"]:
        return chart
    chart.curve(_("Observed"), restoration["empirical"], steps=True)
    if stored := restoration["lognormal"]:
        law = Lognormal(stored["mu"], stored["sigma"])
        last = min(restoration["empirical"][-1]["age"], float(law.quantile(0.995)))
        hours = np.linspace(0, last, 80)
        chart.layout["xaxis"]["range"] = [0, last]
        chart.line(words.law_label(law.name), hours, law.cdf(hours), dash=True)
    return chart
