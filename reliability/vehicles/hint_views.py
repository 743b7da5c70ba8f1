"""What a form shows while a record is typed: the last reading, the part's age, and doubts."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponseBase, JsonResponse
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.forms.records import read_beside_last
from fleet.models.catalogue import Component, Unit
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.queries.hours import hour_usage
from fleet.queries.search import find_component, find_vehicle
from fleet.ui import formats
from fleet.ui.fields import MeterField, RecordDateField
from fleet.ui.records import card_label, meter_warning, record_url
from fleet.usage.vehicle import VehicleUsage, vehicle_usage
from reliability.history import present_ages

# A card of the same part within this time is more likely the same failure than a new one.
SAME_FAILURE = timedelta(days=2)
PRIMARIES = 10

Hint = dict[str, Any]


class Typed(forms.Form):
    """The fields typed so far. One that cannot be read yet is simply left out."""

    vehicle = forms.CharField(required=False)
    component = forms.CharField(required=False)
    position = forms.CharField(required=False)
    date = RecordDateField(required=False)
    clock = forms.CharField(required=False)
    meter = MeterField(required=False, max_value=1e9)
    hours = MeterField(required=False, max_value=1e9)
    card = forms.IntegerField(required=False)


def _warning(text: str, url: str = "") -> Hint:
    return {"text": text, "warn": True, "url": url}


def _moment(typed: dict[str, Any], vehicle: Vehicle) -> datetime:
    date = typed.get("date")
    if typed.get("clock") or not date or not 1900 <= date.value.year < 2200:
        return timezone.now()
    return date.value if date.value.tzinfo else date.value.replace(tzinfo=vehicle.depot.zone)


def _meters(vehicle: Vehicle, typed: dict[str, Any], moment: datetime) -> dict[str, Hint]:
    if vehicle.unit == Unit.DAYS:
        return {"meter": {"text": _("Not needed: this vehicle is counted in days.")}}
    usage = vehicle_usage(vehicle)
    hints = _meter(vehicle, usage, "meter", typed.get("meter"), moment)
    if hours := hour_usage(usage.logbook):
        return _meter(vehicle, hours, "hours", typed.get("hours"), moment) | hints
    return hints


def _meter(
    vehicle: Vehicle, usage: VehicleUsage, field: str, meter: float | None, moment: datetime
) -> dict[str, Hint]:
    """The last reading, and any doubt about the value typed."""
    last = _("No reading yet.")
    if usage.last_at is not None:
        last = _("Last: %(meter)s, %(date)s") % {
            "meter": formats.meter(usage.last_meter, usage.logbook.unit),
            "date": formats.day(usage.last_at.astimezone(vehicle.depot.zone).date()),
        }
    doubt = None if meter is None else usage.doubt(meter, moment)
    if doubt is None:
        return {field: {"text": last}}
    return {field: _warning(last), "doubt": _warning(meter_warning({field: doubt}))}


def _age(vehicle: Vehicle, component: Component, position: str) -> Hint:
    ages = present_ages(vehicle, component.pk)
    if len(ages) > 1:
        chosen = [name for name in ages if name.casefold() == position.casefold()]
        if not chosen:
            return {"text": _("It has several positions: say which.")}
        ages = {chosen[0]: ages[chosen[0]]}
    if (age := next(iter(ages.values()), None)) is None:
        return {"text": _("The part’s age is unknown.")}
    shown = formats.usage(age, component.unit or vehicle.unit)
    return {"text": _("Part’s age so far: %(age)s") % {"age": shown}}


def _duplicate(
    cards: QuerySet[Failure], component: Component | None, position: str, moment: datetime
) -> Hint:
    near = cards.filter(date__range=(moment - SAME_FAILURE, moment + SAME_FAILURE))
    alike = near | cards.filter(open=True)
    if component:
        alike = alike.filter(component=component) | alike.filter(component=None)
    if position:
        alike = alike.filter(position__iexact=position) | alike.filter(position="")
    if (card := alike.first()) is None:
        return {}
    text = _("Already entered? Card no. %(number)s: %(what)s")
    return _warning(text % {"number": card.pk, "what": card_label(card)}, record_url(card))


def _no_such_component(request: Request, vehicle: Vehicle) -> Hint:
    text = _("This model has no such component.")
    if not request.user.is_engineer:
        return _warning(text)
    advice = _("Open its component tree.")
    return _warning(f"{text} {advice}", reverse("model-tree", args=[vehicle.model_id]))


@allow(Role.CLERK)
def hints(request: Request) -> HttpResponseBase:
    form = Typed(request.GET)
    read_beside_last(form, request.user)
    form.full_clean()
    typed, position = form.cleaned_data, form.cleaned_data.get("position", "")
    vehicle = find_vehicle(request.user, typed.get("vehicle", ""))
    if vehicle is None:
        unknown = _warning(_("No such vehicle among yours."))
        return JsonResponse({"vehicle": unknown} if typed.get("vehicle") else {})
    moment = _moment(typed, vehicle)
    component = find_component(vehicle.model_id, typed.get("component", ""))
    cards = Failure.objects.restrict(request.user).live().filter(vehicle=vehicle)
    cards = (
        cards.exclude(pk=typed.get("card") or 0)
        .select_related("depot", "component")
        .order_by("-date")
    )
    earlier = cards.filter(date__lte=moment + SAME_FAILURE)[:PRIMARIES]
    answer: dict[str, Any] = {
        "zone": vehicle.depot.time_zone,
        "vehicle": {"text": f"{vehicle.model} · {vehicle.depot}"},
        **_meters(vehicle, typed, moment),
        "duplicate": _duplicate(cards, component, position, moment),
        "primaries": [(card.pk, card_label(card)) for card in earlier],
    }
    if vehicle.retired_on and moment.date() > vehicle.retired_on:
        retired = _("Retired on %(date)s.") % {"date": formats.day(vehicle.retired_on)}
        answer["vehicle"] = _warning(retired)
    if component is None and typed.get("component"):
        answer["component"] = _no_such_component(request, vehicle)
    # A stored card has already renewed the part: the age of its successor would mislead.
    elif component and not typed.get("card"):
        answer["component"] = _age(vehicle, component, position)
    # Under the narrow meter field, a whole sentence would push the next field from under a finger.
    for name, place in (("date", "date"), ("meter", "doubt")):
        if name in form.errors:
            answer[place] = _warning(" ".join(map(str, form.errors[name])))
    return JsonResponse(answer)


urlpatterns = [path("lookup/hints/", hints, name="record-hints")]
