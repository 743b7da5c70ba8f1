"""`{% overdue_work %}` for the clerk's home, and planned work in words."""

from typing import Any

from django import template

from maintenance.plan.wording import explain_job, name_job, visible_work

SHOWN = 6

register = template.Library()
register.filter(name_job)
register.filter(explain_job)


@register.inclusion_tag("maintenance/plan/overdue_work.html", takes_context=True)
def overdue_work(context: template.Context) -> dict[str, Any]:
    late = visible_work(context["request"].user).filter(overdue=True)
    jobs = list(late.order_by("due_on", "vehicle__key", "pk")[:SHOWN])
    return {"jobs": jobs, "count": late.count() if jobs else 0}
