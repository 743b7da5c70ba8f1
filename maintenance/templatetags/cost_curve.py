"""`{% cost_curve advice unit %}` draws what `advise_replacement` gave."""

from typing import Any

import numpy as np
from django import template
from django.utils.translation import gettext as _

from fleet.ui import formats
from fleet.ui.charts import Chart
from maintenance.stats.replacement import cost_rate
from reliability.displays.words import per_usage
from reliability.stats import law_from_dict

register = template.Library()


@register.inclusion_tag("ui/chart.html")
def cost_curve(advice: dict[str, Any] | None, unit: str = "") -> dict[str, Any]:
    if not advice or not advice.get("law") or not advice["run_to_failure_cost_rate"]:
        return {"chart": None}
    law = law_from_dict(advice["law"]).for_planning()
    factor, per = per_usage(unit)
    ages = float(law.quantile(0.97)) * np.linspace(0, 1, 121)[1:] ** 1.5
    costs = factor * cost_rate(law, ages, advice["preventive_cost"], advice["failure_cost"])
    waiting = factor * advice["run_to_failure_cost_rate"]
    note = _("A preventive replacement costs %(preventive)s, and a failure %(failure)s.") % {
        "preventive": formats.money(advice["preventive_cost"]),
        "failure": formats.money(advice["failure_cost"]),
    }
    chart = Chart(
        _("Cost against the age of replacement"),
        x=formats.with_unit(_("Age of replacement"), unit),
        y=f"{_('Cost')} {per}",
        y_range=[0, 1.6 * max(waiting, costs.min())],
        note=note,
    )
    chart.line(_("Replacing at this age"), ages, costs).hline(waiting, _("Run to failure"))
    return {"chart": chart.vline(advice["age"], _("Advised"))}
