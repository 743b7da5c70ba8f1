"""The plan as an iCalendar feed, for a person's own calendar program."""

from datetime import timedelta
from urllib.parse import urlencode

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.urls import path, reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from icalendar import Calendar, Event, Timezone

from fleet.access import Request, Role, allow, public
from fleet.models.people import User
from fleet.ui.pages import render_page
from maintenance.models.plan import CalendarLink
from maintenance.plan.forms import ModelFilter
from maintenance.plan.wording import explain_job, name_job, visible_work, visit_url, visits_of
from maintenance.plan.writes import calendar_owner, renew_calendar_link

FEED_DAYS = 120
MOST_JOBS = 5000


@allow(Role.CLERK)
def calendar(request: Request) -> HttpResponseBase:
    posted = request.method == "POST"
    form = ModelFilter(request.POST if posted else request.GET, user=request.user)
    if "download" in request.GET:
        return _feed(request, request.user)
    link = None
    if posted and form.is_valid():
        chosen = {name: value.pk for name, value in form.cleaned_data.items() if value}
        query = urlencode({"key": renew_calendar_link(user=request.user), **chosen})
        link = request.build_absolute_uri(f"{reverse('plan-feed')}?{query}")
    has_link = CalendarLink.objects.filter(user=request.user).exists()
    context = {"form": form, "link": link, "has_link": has_link, "days": FEED_DAYS}
    return render_page(request, "maintenance/plan/calendar.html", context)


@public
@require_safe
def feed(request: HttpRequest) -> HttpResponseBase:
    """Calendar programs cannot log in, so the link's secret stands for its owner."""
    user = calendar_owner(request.GET.get("key", ""))
    if user is None:
        raise Http404
    with translation.override(user.language or settings.LANGUAGE_CODE):
        return _feed(request, user)


def _feed(request: HttpRequest, user: User) -> HttpResponse:
    form = ModelFilter(request.GET, user=user)
    if not form.is_valid():
        raise Http404
    last = timezone.localdate() + timedelta(days=FEED_DAYS)
    work = visible_work(user).filter(planned_on__lte=last, vehicle__depot__in=form.depots)
    if model := form.chosen("model"):
        work = work.filter(model=model)
    book = Calendar()
    book.add("prodid", "-//Meantime//Maintenance plan//EN")
    book.add("version", "2.0")
    book.add("x-wr-calname", _("Maintenance plan"))
    for jobs in visits_of(work[:MOST_JOBS]):
        vehicle, day = jobs[0].vehicle, jobs[0].planned_on
        summary = f"{vehicle.code}: {'; '.join(map(name_job, jobs))}"
        event = Event()
        event.add("uid", f"visit-{vehicle.pk}-{day}@meantime")
        event.add("dtstamp", timezone.now())
        event.add("dtstart", day)
        event.add(
            "summary", f"{summary} ({_('overdue')})" if any(j.overdue for j in jobs) else summary
        )
        event.add("description", "\n".join(f"{name_job(j)}. {explain_job(j)}" for j in jobs))
        event.add("location", str(vehicle.depot))
        event.add("url", request.build_absolute_uri(visit_url(vehicle.pk, day)))
        event.add("transp", "TRANSPARENT")
        book.add_component(event)
    if not book.subcomponents:  # RFC 5545 asks for at least one, and this one shows nothing
        book.add_component(Timezone.from_tzid("UTC"))
    headers = {"Content-Disposition": 'attachment; filename="plan.ics"', "Cache-Control": "private"}
    return HttpResponse(book.to_ical(), "text/calendar; charset=utf-8", headers=headers)


urlpatterns = [
    path("plan/calendar/", calendar, name="plan-calendar"),
    path("plan/calendar.ics", feed, name="plan-feed"),
]
