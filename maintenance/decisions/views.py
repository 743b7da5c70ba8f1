"""The manager's home: what to do next, and what it is worth."""

from collections import Counter
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, allow
from fleet.ui import menu
from fleet.ui.editing import way_back
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.decisions.follow_up import followed_up, totals
from maintenance.decisions.forms import MINE, AnswerForm, DecisionFilter
from maintenance.decisions.outlook import outlook
from maintenance.decisions.reading import OPEN, Decision, decisions, in_short
from maintenance.decisions.worth import total_worth
from maintenance.decisions.writes import answer_decision, ask_for_weekly_mail, may_answer
from maintenance.economics.life import NO_AGES, NO_COSTS, NO_PRICE
from maintenance.economics.reading import summaries
from maintenance.models.decisions import Answer, DecisionKind, WeeklyMail
from maintenance.models.economics import VehicleCost

FIRST_OF_A_KIND = 2
MOST_NAMED = 12
LACKING = {
    NO_COSTS: gettext_lazy("the costs of repairs"),
    NO_PRICE: gettext_lazy("the price of a new vehicle"),
    NO_AGES: gettext_lazy("the dates of entering service"),
}

menu.add_item(
    menu.DECISIONS,
    gettext_lazy("What to do"),
    "decisions",
    order=0,
    roles=[Role.MANAGER],
    also=["decision"],
)


@allow(Role.CLERK)
def decision_list(request: Request) -> HttpResponseBase:
    user, form = request.user, DecisionFilter(request.GET, user=request.user)
    everything, kind, show = decisions(form.viewer, state=None), *map(form.chosen, ("kind", "show"))
    waiting = [each for each in everything if each.state == OPEN]
    found = (
        [each for each in everything if each.state == show] if show in Answer.values else waiting
    )
    found = [each for each in found if kind in (None, each.row.kind)]
    if show == MINE:
        found = [each for each in found if each.assignee == user.username]
    shown = found if kind or show or "export" in request.GET else in_short(found, FIRST_OF_A_KIND)
    kinds, records = Counter(each.row.kind for each in waiting), summaries()
    verdicts = VehicleCost.objects.restrict(form.viewer).exclude(replace=None)
    to_replace = [d.row.vehicle for d in waiting if d.row.kind == DecisionKind.REPLACE_VEHICLE]
    lacking = {reason for summary in records.values() for reason in summary["lacking"]}
    context: dict[str, Any] = {
        "form": form,
        "count": len(waiting),
        "kinds": dict(kinds),
        "total": total_worth(each.row for each in waiting),
        "unpriced": any(each.row.failures for each in waiting)
        and not any(each.row.worth for each in waiting),
        "judged": verdicts.exists(),
        "to_replace": to_replace[:MOST_NAMED],
        "lacking": [words for reason, words in LACKING.items() if reason in lacking],
        "table": _table(request, shown),
        "more": _more(request, found, shown),
        "adopted": totals(followed_up(form.viewer)),
        "forecast": reverse("forecast", query={"depot": request.GET.get("depot", "")}),
        "analysed": bool(records),
        "can_mail": settings.EMAIL_ENABLED and bool(user.email),
        "mailed": WeeklyMail.objects.filter(user=user).exists(),
        **outlook(request, form.viewer, records),
    }
    return render_page(request, "maintenance/decisions/decisions.html", context)


def _more(
    request: Request, found: list[Decision], shown: list[Decision]
) -> list[tuple[str, int, str]]:
    """Each kind that is not shown in full: its name, its rows and its address."""
    query = request.GET.dict()
    kinds, listed = (Counter(each.row.kind for each in rows) for rows in (found, shown))
    return [
        (str(DecisionKind(kind).label), count, reverse("decisions", query=query | {"kind": kind}))
        for kind, count in kinds.items()
        if count > listed[kind]
    ]


def _table(request: Request, found: list[Decision]) -> Table:
    """It pages and exports the list, which its template draws."""
    columns = [
        Column("kind", _("Kind"), value=lambda each: each.row.get_kind_display()),
        Column("title", _("Decision")),
        Column("worth", _("Worth a year"), "money_estimate"),
        Column("row.failures", _("Failures a year"), "number"),
        Column("assignee", _("Assigned to")),
        Column("reason", _("Reason")),
    ]
    return Table(request, found, columns, name="decisions", per_page=30)


@allow(Role.MANAGER)
def decision(request: Request) -> HttpResponseBase:
    back = way_back(request) or reverse("decisions")
    found = decisions(request.user, state=None, key=request.GET.get("key", "").replace("\0", ""))
    if not found:
        messages.info(request, _("That decision no longer stands."))
        return redirect(back)
    row, posted = found[0].row, request.POST if request.method == "POST" else None
    if posted and posted.get("answer") == Answer.ADOPTED and not row.action_url:
        if found[0].state != Answer.ADOPTED:
            answer_decision(row=row, actor=request.user, answer=Answer.ADOPTED)
        messages.success(request, _("Adopted. “Did it work?” will follow it up."))
        return redirect(back)
    first = Answer.ASSIGNED if found[0].state == OPEN else Answer.REOPENED
    form = AnswerForm(posted, row=row, initial={"answer": first, "assignee": found[0].assignee})
    if form.is_valid():
        answer_decision(row=row, actor=request.user, **form.cleaned_data)
        messages.success(request, _("Saved."))
        return redirect(back)
    context = {"decision": found[0], "form": may_answer(row, request.user) and form, "back": back}
    return render_page(request, "maintenance/decisions/decision.html", context)


@allow(Role.CLERK)
@require_POST
def weekly_mail(request: Request) -> HttpResponseBase:
    ask_for_weekly_mail(user=request.user, wanted="stop" not in request.POST)
    messages.success(request, _("Saved."))
    return redirect("decisions")


urlpatterns = [
    path("decisions/", decision_list, name="decisions"),
    path("decisions/answer/", decision, name="decision"),
    path("decisions/mail/", weekly_mail, name="decision-mail"),
]
