"""The plan, a visit's job sheet, marking work done, and seasons of remote work."""

from datetime import date, timedelta
from typing import Any

from django.contrib import messages
from django.contrib.postgres.aggregates import ArrayAgg, BoolOr
from django.db.models import Count, Max, Min, Q, QuerySet, Sum, Value
from django.db.models.functions import Coalesce, NullIf
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.grids import grid, rows_of, save_grid
from fleet.models.catalogue import VehicleModel
from fleet.models.vehicles import Vehicle
from fleet.ui import formats, menu
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.usage.vehicle import vehicle_usage
from fleet.writes.base import Refused
from maintenance.models.plan import PlannedWork, Season
from maintenance.plan.forms import DoneForm, PlanFilter, SeasonRow
from maintenance.plan.wording import explain_job, name_job, visible_work, visit_url, visits_of
from maintenance.plan.writes import record_done, was_recorded
from reliability.engine import read_all

MOST_SHEET_JOBS = 600

menu.add_item(
    menu.MAINTENANCE,
    gettext_lazy("Plan"),
    "plan",
    order=10,
    also=["plan-visit", "plan-sheets", "plan-calendar", "seasons"],
)


def _filtered(request: Request) -> tuple[PlanFilter, QuerySet[PlannedWork], date]:
    form = PlanFilter(request.GET, user=request.user)
    days = form.chosen("days") or (366 if form.chosen("vehicle") else 30)
    until = timezone.localdate() + timedelta(days=days)
    work = visible_work(request.user).filter(planned_on__lte=until)
    for name, field in (("depot", "vehicle__depot"), ("model", "model"), ("vehicle", "vehicle")):
        if form.chosen(name):
            work = work.filter(**{field: form.chosen(name)})
    return form, work if form.is_valid() else work.none(), until


@allow(Role.CLERK)
def plan(request: Request) -> HttpResponseBase:
    form, work, until = _filtered(request)
    model = form.chosen("model")
    outlooks = read_all("plan", "outlook", [model.pk] if model else None)
    known = {pk: stored.data for pk, stored in outlooks.items() if stored.data}
    stopped = VehicleModel.objects.filter(pk__in=[pk for pk in known if known[pk]["stopped_on"]])
    by_job = form.chosen("show") or form.chosen("vehicle")
    context = {
        "form": form,
        "until": until,
        "model_shown": model,
        "vehicle": form.chosen("vehicle"),
        "stopped": [(each, known[each.pk]["stopped_on"]) for each in stopped],
        "silent": sum(outlook["silent"] for outlook in known.values()),
        "visits": work.values("vehicle", "planned_on").order_by().distinct().count(),
        **work.aggregate(
            jobs=Count("pk"), late=Count("pk", filter=Q(overdue=True)), hours=Sum("labour_hours")
        ),
        "table": _job_table(request, work) if by_job else _visit_table(request, work),
    }
    return render_page(request, "maintenance/plan/plan.html", context)


def _visit_table(request: Request, work: QuerySet[PlannedWork]) -> Table:
    name = Coalesce(NullIf("component__name", Value("")), "component__code")
    visits = (
        work.values("vehicle", "vehicle__code", "planned_on", "model__unit")
        .annotate(
            depot=Max(Coalesce(NullIf("vehicle__depot__name", Value("")), "vehicle__depot__code")),
            late=BoolOr("overdue"),
            due=Min("due_on"),
            at=Min("planned_usage"),
            service=Max("level"),
            parts=ArrayAgg(name, filter=Q(component__isnull=False), default=[], order_by=name),
            before=Max("season"),
            hours=Sum("labour_hours"),
        )
        .order_by("-late", "planned_on", "due", "vehicle__code")
    )

    def when(visit: dict[str, Any]) -> str:
        if visit["late"]:
            return _("due on %(day)s") % {"day": formats.day(visit["due"])}
        return formats.day(visit["planned_on"])

    def summary(visit: dict[str, Any]) -> str:
        counts = {part: visit["parts"].count(part) for part in visit["parts"]}
        parts = ", ".join(part if n == 1 else f"{part} × {n}" for part, n in counts.items())
        replace = parts and _("Replace: %(part)s") % {"part": parts}
        season = visit["before"] and _("Before “%(season)s”") % {"season": visit["before"]}
        return " · ".join(filter(None, [visit["service"], replace, season]))

    columns = [
        Column(
            "vehicle__code",
            _("Vehicle"),
            "label",
            link=lambda v: visit_url(v["vehicle"], v["planned_on"]),
        ),
        Column("depot", _("Depot"), wide=True),
        Column(
            "planned_on",
            _("When"),
            "label",
            value=when,
            export=lambda v: v["planned_on"],
            tone=lambda v: "bad" if v["late"] else None,
        ),
        Column(
            "at",
            _("At usage"),
            "label",
            value=lambda v: formats.meter(round(v["at"]), v["model__unit"]),
            export=lambda v: round(v["at"]),
            wide=True,
        ),
        Column("work", _("Work"), value=summary, sort=False),
        Column("hours", _("Labour"), "number", unit="h", digits=2, wide=True),
    ]
    return Table(request, visits, columns, name="visits", empty=_("Nothing falls due."))


def _job_table(request: Request, work: QuerySet[PlannedWork]) -> Table:
    columns = [
        Column(
            "vehicle__code",
            _("Vehicle"),
            "label",
            link=lambda job: visit_url(job.vehicle_id, job.planned_on),
        ),
        Column("vehicle__depot__code", _("Depot"), value=lambda j: str(j.vehicle.depot), wide=True),
        Column("planned_on", _("Visit"), "date", wide=True),
        Column("job", _("Job"), value=name_job, sort=False),
        Column("due_on", _("Due on"), "date", tone=lambda job: "bad" if job.overdue else None),
        Column(
            "due_usage",
            _("Due at usage"),
            "label",
            value=lambda job: formats.meter(round(job.due_usage), job.model.unit),
            export=lambda job: round(job.due_usage),
            wide=True,
        ),
        Column("why", _("Why"), value=explain_job, sort=False, wide=True),
        Column("labour_hours", _("Labour"), "number", unit="h", digits=2, wide=True),
    ]
    return Table(request, work, columns, name="jobs", empty=_("Nothing falls due."))


@allow(Role.CLERK)
def sheets(request: Request) -> HttpResponseBase:
    jobs = list(_filtered(request)[1][: MOST_SHEET_JOBS + 1])
    visits, cut = visits_of(jobs), len(jobs) > MOST_SHEET_JOBS
    context = {"visits": visits[:-1] if cut else visits, "cut": cut}
    return render_page(request, "maintenance/plan/job_sheets.html", context)


@allow(Role.CLERK)
def visit(request: Request, vehicle_id: int) -> HttpResponseBase:
    """The visit of `?day=`; the vehicle's next one if the plan has since moved."""
    vehicle = get_object_or_404(Vehicle.objects.restrict(request.user), pk=vehicle_id)
    its_plan = f"{reverse('plan')}?vehicle={vehicle.pk}"
    if was_recorded(vehicle, request.POST.get("submission", "")):
        return redirect(its_plan)
    visits = visits_of(visible_work(request.user).filter(vehicle=vehicle))
    asked = (jobs for jobs in visits if str(jobs[0].planned_on) == request.GET.get("day"))
    jobs = next(asked, visits[0] if visits else [])
    data = request.POST if request.method == "POST" else None
    today = timezone.localdate(timezone=vehicle.depot.zone)
    form = DoneForm(data, vehicle=vehicle, jobs=jobs, initial={"date": today})
    if form.is_valid():
        done = form.cleaned_data
        try:
            record_done(
                jobs=[job for job in jobs if job.key in done["jobs"]],
                # Today's work comes after today's earlier records, not at midnight before them.
                when=timezone.now().replace(microsecond=0)
                if done["date"] == today
                else done["date"],
                meter=done.get("meter"),
                hours=done.get("hours"),
                notes=done["notes"],
                submission=str(done["submission"]),
                user=request.user,
            )
        except Refused as refusal:
            for name, message in refusal.errors.items():
                form.add_error(name if name in form.fields else None, message)
        else:
            messages.success(request, _("The work is recorded, and the plan moves on."))
            if "meter" in done and (
                doubt := vehicle_usage(vehicle).doubt(done["meter"], timezone.now())
            ):
                messages.warning(request, formats.translated(doubt))
            return redirect(its_plan)
    context = {"vehicle": vehicle, "jobs": jobs, "form": form}
    return render_page(request, "maintenance/plan/visit.html", context)


@allow(Role.MANAGER)
def seasons(request: Request) -> HttpResponseBase:
    own = Season.objects.restrict(request.user).select_related("depot", "model")
    formset = grid(request, SeasonRow, rows_of("seasons", own.reverse()))
    if save_grid(formset):
        messages.success(request, _("The seasons are saved, and the plan will follow them."))
        return redirect("plan")
    context = {
        "title": _("Seasons of remote work"),
        "intro": _(
            "A replacement that would fall due in a season, or within its margin after it, "
            "is brought forward to the day before it begins."
        ),
        "formset": formset,
        "cancel": reverse("plan"),
    }
    return render_page(request, "fleet/settings_grid.html", context)


urlpatterns = [
    path("plan/", plan, name="plan"),
    path("plan/sheets/", sheets, name="plan-sheets"),
    path("plan/seasons/", seasons, name="seasons"),
    path("plan/vehicles/<int:vehicle_id>/", visit, name="plan-visit"),
]
