"""A depot's monthly mean temperatures, a year at a time, beside those on its cards."""

from datetime import UTC, date, datetime
from typing import Any

from django.contrib import messages
from django.db.models import Avg, Count, Max, Min
from django.db.models.functions import ExtractMonth
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.depots import Depot
from fleet.models.records import Failure
from fleet.queries.clocks import wall_time
from fleet.ui import formats, menu
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from reliability.conditions.forms import DepotYearForm, TemperaturesForm
from reliability.conditions.writes import set_temperatures
from reliability.models.conditions import MonthlyTemperature

TEMPLATE = "reliability/conditions/temperatures.html"

menu.add_item(menu.DATA, gettext_lazy("Temperatures"), "temperatures", order=40)


@allow(Role.CLERK)
def temperatures(request: Request) -> HttpResponseBase:
    first = Depot.objects.restrict(request.user).first()
    if first is None:
        return render_page(request, TEMPLATE)
    today = timezone.localdate()
    asked = {"depot": first.pk, "year": today.year} | request.GET.dict()
    filters = DepotYearForm(asked, user=request.user, today=today)
    if not filters.is_valid():
        return render_page(request, TEMPLATE, {"filters": filters})
    depot, year = filters.cleaned_data["depot"], filters.cleaned_data["year"]
    stored = MonthlyTemperature.objects.filter(depot=depot, month__year=year)
    known = dict(stored.values_list("month", "temperature"))
    firsts = [date(year, month, 1) for month in range(1, 13)]
    begun = [month for month in firsts if month <= timezone.localdate(timezone=depot.zone)]
    months = {month: known.get(month) for month in begun}
    form = TemperaturesForm(request.POST or None, months=months)
    if form.is_valid():
        set_temperatures(depot=depot, months=form.temperatures(), actor=request.user)
        messages.success(request, _("The temperatures are saved."))
        return redirect(request.get_full_path())
    context = {
        "filters": filters,
        "form": form,
        "depot": depot,
        "year": str(year),
        "known": len(known),
        "months": len(months),
        "table": _beside_cards(request, depot, year, months),
    }
    return render_page(request, TEMPLATE, context)


def _beside_cards(request: Request, depot: Depot, year: int, months: dict[date, Any]) -> Table:
    since, until = (datetime(y, 1, 1, tzinfo=depot.zone) for y in (year, year + 1))
    cards = (
        Failure.objects.live()
        .filter(depot=depot, date__gte=since, date__lt=until, temperature__isnull=False)
        .values(number=ExtractMonth(wall_time("date", depot.zone), tzinfo=UTC))
        .annotate(
            cards=Count("pk"),
            mean=Avg("temperature"),
            low=Min("temperature"),
            high=Max("temperature"),
        )
    )
    noted = {row["number"]: row for row in cards}
    rows = [
        {"month": month, "degrees": degrees, **noted.get(month.month, {"cards": 0})}
        for month, degrees in months.items()
    ]
    columns = [
        Column("name", _("Month"), value=lambda row: formats.month(row["month"]), sort="month"),
        Column("degrees", _("Monthly mean, °C"), "fixed", digits=1),
        Column("mean", _("Mean on the cards, °C"), "fixed", digits=1),
        Column("low", _("Coldest card, °C"), "fixed", digits=1, wide=True),
        Column("high", _("Warmest card, °C"), "fixed", digits=1, wide=True),
        Column("cards", _("Cards with a temperature"), "integer", wide=True),
    ]
    title = _("Monthly temperatures and the cards’ own")
    return Table(request, rows, columns, name="temperatures", title=title)


urlpatterns = [path("temperatures/", temperatures, name="temperatures")]
