"""A decision as a row, and the lists of decisions that other topics' pages show."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models.people import Role
from fleet.ui.sparse import filled
from fleet.ui.tables import Column, Table
from maintenance.decisions.follow_up import Outcome, followed_up, totals
from maintenance.decisions.reading import OPEN, Decision, decisions
from maintenance.decisions.writes import may_answer
from maintenance.models.decisions import DecisionKind, Response

TONES = {DecisionKind.SAFETY: "bad", DecisionKind.WARNING: "warn", DecisionKind.OVERDUE: "warn"}
ADOPTED = {
    "interval": gettext_lazy("Replacing by age"),
    "inspection": gettext_lazy("Inspecting"),
    "warning": gettext_lazy("Early warning"),
    "repairs": gettext_lazy("Better repairs"),
    "vehicle": gettext_lazy("Looking into a vehicle"),
    "replace_vehicle": gettext_lazy("Replacing a vehicle"),
}

register = template.Library()


@register.inclusion_tag("maintenance/decisions/rows.html", takes_context=True)
def decision_rows(context: template.Context, found: list[Decision]) -> dict[str, Any]:
    request = context["request"]
    user, back = request.user, urlencode({"next": request.get_full_path()})

    def shown(each: Decision) -> dict[str, Any]:
        row, answers = each.row, user.is_manager and may_answer(each.row, user)
        acts = each.state == OPEN and user.has_role(each.source.role)
        acts = acts and (user.depot_ids is None or not each.source.all_depots)
        joint = "&" if "?" in row.action_url else "?"
        return {
            "decision": each,
            "tone": TONES.get(DecisionKind(row.kind), ""),
            "cost": _cost(each.worth),
            "link": acts and row.action_url and f"{row.action_url}{joint}{back}",
            "for_engineer": each.source.role == Role.ENGINEER and not user.is_engineer,
            "adopt": acts and answers and not row.action_url,
            "answer": answers and f"{reverse('decision', query={'key': row.key})}&{back}",
        }

    return {"rows": [shown(each) for each in found], "csrf_token": context.get("csrf_token")}


def _cost(worth: dict[str, Any]) -> dict[str, float] | None:
    """A safety measure may be worth less than nothing."""
    if (worth["value"] or 0) >= 0:
        return None
    return {"value": -worth["value"], "lower": -worth["upper"], "upper": -worth["lower"]}


@register.simple_tag(takes_context=True)
def assigned_decisions(context: template.Context) -> list[Decision]:
    user = context["request"].user
    if not Response.objects.filter(assignee=user.username).exists():
        return []
    return [each for each in decisions(user) if each.assignee == user.username]


@register.simple_tag(takes_context=True)
def adopted_decisions(context: template.Context) -> dict[str, Any]:
    """Their totals, and their `table`."""
    request = context["request"]
    outcomes = followed_up(request.user)
    columns = [
        Column("what", _("Decision"), value=_what),
        Column("response.created_at", _("Adopted on"), "date", wide=True),
        Column("response.worth", _("Expected a year"), "money_estimate", wide=True),
        Column("expected", _("Expected by now"), "money_estimate"),
    ]
    columns = [
        *filled(columns, outcomes),
        Column("saved", _("Saved so far"), "money_estimate"),
        Column("failures_avoided", _("Failures avoided"), "estimate", digits=2, wide=True),
    ]
    table = Table(request, outcomes, columns, name="adopted", title=_("Adopted decisions"))
    return totals(outcomes) | {"table": table}


def _what(outcome: Outcome) -> str:
    about = outcome.response
    names = filter(None, [about.component, about.vehicle, about.model, about.depot])
    return f"{ADOPTED.get(about.source, about.source)}: {', '.join(map(str, names))}"
