"""Planned work in words, for pages, the job sheet, the calendar and REST."""

from collections.abc import Iterable
from datetime import date
from itertools import groupby

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import dateformat
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from fleet.models.people import Actor
from fleet.ui import formats
from maintenance.models.plan import PlannedWork
from maintenance.models.strategies import Strategy
from maintenance.plan.services import MONTHS

BASES = {
    "law": gettext_lazy("its own lives"),
    "laws": gettext_lazy("first and later lives apart"),
    "analogs": gettext_lazy("analog models"),
    "rate": gettext_lazy("observed rate"),
    "none": gettext_lazy("no failures on record"),
}


def short_month(month: str) -> str:
    return dateformat.format(formats.as_date(month), "M Y")


def visit_url(vehicle_id: int, day: date) -> str:
    return f"{reverse('plan-visit', args=[vehicle_id])}?day={day}"


def visible_work(actor: Actor) -> QuerySet[PlannedWork]:
    return PlannedWork.objects.restrict(actor).select_related(
        "model", "vehicle__depot", "component"
    )


def visits_of(jobs: Iterable[PlannedWork]) -> list[list[PlannedWork]]:
    """Each visit's jobs, the service first; visits with overdue work lead."""
    ordered = sorted(jobs, key=lambda j: (j.planned_on, j.vehicle.key, bool(j.component_id), j.key))
    visits = [list(v) for _key, v in groupby(ordered, lambda j: (j.planned_on, j.vehicle_id))]
    return sorted(visits, key=lambda visit: not any(job.overdue for job in visit))


def name_job(job: PlannedWork) -> str:
    if job.component is None:
        return job.level
    part = f"{job.component} ({job.position})" if job.position else str(job.component)
    return _("Replace: %(part)s") % {"part": part}


def explain_job(job: PlannedWork) -> str:
    unit = job.unit or job.model.unit
    values = {
        "interval": formats.meter(job.interval, unit),
        "age": formats.usage(job.age, unit),
        "parameter": job.parameter,
        "level": job.level,
        "season": job.season,
    }
    if unit == MONTHS:
        months = round(job.interval or 0)
        every = ngettext(
            "Planned service, every %(count)s month.",
            "Planned service, every %(count)s months.",
            months,
        )
        return every % {"count": months}
    if job.component is None:
        return _("Planned service, every %(interval)s.") % values
    if job.parameter and job.overdue:
        why = _("Its limit is reached: %(parameter)s.")
    elif job.parameter:
        why = _("Its wear will reach the limit: %(parameter)s.")
    elif job.strategy == Strategy.SCHEDULED:
        why = _("Scheduled at %(interval)s.")
    else:
        why = _("The adopted interval is %(interval)s.")
    sentences = [
        why,
        _("It has run %(age)s.") if job.age_known else _("It has run at least %(age)s."),
    ]
    if job.season:
        sentences.append(_("Brought forward for “%(season)s”."))
    elif job.level:
        sentences.append(_("Goes with %(level)s."))
    return " ".join(sentence % values for sentence in sentences)
