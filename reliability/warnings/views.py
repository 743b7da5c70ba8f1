"""Early warnings, their evidence and their acknowledgement."""

from django.conf import settings
from django.contrib import messages
from django.forms import modelform_factory
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.ui import menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from reliability.models.warnings import Acknowledgement
from reliability.stats.surges import LEAST_EXCESS
from reliability.stats.surveillance import FALSE_DISCOVERY_RATE
from reliability.warnings.forms import AlarmSearch
from reliability.warnings.reading import Alarm, watchlist
from reliability.warnings.writes import acknowledge

MOST_SHOWN = 12
NoteForm = modelform_factory(Acknowledgement, fields=["note"])

menu.add_item(
    menu.RELIABILITY,
    gettext_lazy("Early warnings"),
    "warnings",
    order=20,
    also=["warning-acknowledge"],
)


@allow(Role.CLERK)
def warnings(request: Request) -> HttpResponseBase:
    watched, search = watchlist(), AlarmSearch(request)
    found = search.among(watched.alarms)
    waiting = [alarm for alarm in found if not alarm.acknowledgement]
    context = {
        "watched": watched,
        "filters": search,
        "found": found,
        "waiting": sum(not alarm.acknowledgement for alarm in watched.alarms),
        "alarms": [(alarm, alarm.may_acknowledge(request.user)) for alarm in waiting[:MOST_SHOWN]],
        "chart": _chart(found[:MOST_SHOWN]),
        "table": alarms_table(request, found),
        "excess": LEAST_EXCESS,
        "rate": FALSE_DISCOVERY_RATE,
        "can_mail": settings.EMAIL_ENABLED,
    }
    return render_page(request, "reliability/warnings/warnings.html", context)


@allow(Role.MANAGER)
def acknowledge_warning(request: Request) -> HttpResponseBase:
    alarm = watchlist().find(request.GET.get("warning", ""))
    if alarm is None:
        messages.info(request, _("That warning no longer stands."))
        return redirect("warnings")
    form = NoteForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        acknowledge(alarm=alarm, note=form.cleaned_data["note"], actor=request.user)
        messages.success(
            request, _("The warning is acknowledged. It returns if its failures double.")
        )
        return redirect("warnings")
    context = {
        "title": _("Acknowledge a warning"),
        "intro": alarm.sentence,
        "form": form,
        "submit": _("Acknowledge"),
        "cancel": reverse("warnings"),
    }
    return render_page(request, "form_page.html", context)


def _chart(alarms: list[Alarm]) -> Chart:
    labels = [f"{alarm.subject} · {alarm.model.code} · {alarm.place}" for alarm in alarms]
    chart = Chart(_("Recent failures against those expected"), x=_("Failures"))
    chart.bars(_("Occurred"), labels, [a.failures for a in alarms], horizontal=True, color="bad")
    return chart.bars(
        _("Expected"), labels, [a.expected for a in alarms], horizontal=True, color="muted"
    )


def alarms_table(request: Request, alarms: list[Alarm]) -> Table:
    def state(alarm: Alarm) -> str:
        note = alarm.acknowledgement
        if note is None:
            return _("Not acknowledged")
        # What a depot writes of its own trouble may name its vehicles.
        said = note.note if alarm.may_acknowledge(request.user) else ""
        return ": ".join(filter(None, [note.author, said]))

    columns = [
        Column(
            "component",
            _("Component"),
            value=lambda a: a.subject,
            link=lambda a: (
                reverse("component", args=[a.model.pk, a.component.pk])
                if a.component
                else reverse("model", args=[a.model.pk])
            ),
        ),
        Column("model", _("Model"), wide=True),
        Column("place", _("Depot")),
        Column(
            "failures",
            _("Failures"),
            "integer",
            link=lambda a: a.cards_url if a.concerns(request.user) else None,
        ),
        Column("expected", _("Expected"), "fixed", digits=1),
        Column("since", _("Since"), "date", wide=True),
        Column("vehicles", _("Vehicles"), "integer", wide=True),
        Column(
            "state",
            _("Acknowledged by"),
            value=state,
            tone=lambda a: None if a.acknowledgement else "bad",
            wide=True,
        ),
    ]
    return Table(
        request,
        alarms,
        columns,
        name="warnings",
        title=_("Early warnings"),
        empty=_("There are no warnings."),
    )


urlpatterns = [
    path("warnings/", warnings, name="warnings"),
    path("warnings/acknowledge/", acknowledge_warning, name="warning-acknowledge"),
]
