"""`{% cost_curve advice unit %}` draws what `advise_replacement` gave."""

from typing import Any

from django import template

from maintenance.intervals.charts import advice_curve

register = template.Library()


@register.inclusion_tag("ui/chart.html")
def cost_curve(advice: dict[str, Any] | None, unit: str = "") -> dict[str, Any]:
    return {"chart": advice_curve(advice, unit)}
