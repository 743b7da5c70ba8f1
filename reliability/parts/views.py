"""The list of numbered parts, the page of one, and the forms that move them."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Count, Q, QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, allow
from fleet.codes import tidy
from fleet.forms.records import home_zone
from fleet.models.catalogue import Component, Fitment
from fleet.models.parts import PartEvent, PartState, TrackedPart
from fleet.models.vehicles import Vehicle
from fleet.ui import formats, menu
from fleet.ui.editing import edit_page
from fleet.ui.pages import render_page
from fleet.ui.records import record_url, vehicle_url
from fleet.ui.sparse import filled
from fleet.ui.tables import Column, Table
from fleet.writes.parts import remove_part_event
from reliability.history import vehicle_history
from reliability.parts.forms import PartEventForm, PartSearch, RotationForm
from reliability.parts.job import not_analysed
from reliability.parts.reading import Dossier, depot_of, part_url, visible_parts

MOST_OFFERED = 500

menu.add_item(
    menu.DEPOT,
    gettext_lazy("Numbered parts"),
    "parts",
    order=45,
    also=("part", "part-event-new", "part-event-edit", "exchange-pool"),
)


def _traced(**filters: str) -> str:
    return reverse("parts", query=filters)


def _part_table(request: Request, parts: QuerySet[TrackedPart], used: dict[str, int]) -> Table:
    optional = {
        "overhauls": Column("overhauls", _("Overhauls"), "integer", wide=True),
        "supplier": Column(
            "supplier", _("Supplier"), link=lambda p: _traced(supplier=p.supplier), wide=True
        ),
        "overhauler": Column(
            "overhauler",
            _("Overhauled by"),
            link=lambda part: _traced(supplier=part.overhauler),
            wide=True,
        ),
        "lot": Column(
            "lot", pgettext("of parts", "Batch"), link=lambda p: _traced(lot=p.lot), wide=True
        ),
    }
    columns = [
        Column(
            "serial",
            _("Serial number"),
            "label",
            sort="key",
            link=lambda part: part_url(part.component_id, part.serial),
        ),
        Column("component", _("Component"), sort="component.name"),
        Column("state", _("State"), value=TrackedPart.get_state_display),
        Column(
            "vehicle.code",
            _("Vehicle"),
            "label",
            sort="vehicle.key",
            link=lambda part: vehicle_url(part.vehicle, request.user),
        ),
        Column("position", _("Position"), wide=True),
        Column("depot", _("Depot"), value=depot_of, sort=False, wide=True),
        Column(
            "age",
            _("Age"),
            "label",
            value=lambda part: None if part.age is None else formats.usage(part.age, part.unit),
            wide=True,
        ),
        *(column for name, column in optional.items() if used[name]),
    ]
    empty = _("No parts match. Clear the filters.")
    return Table(request, parts, columns, name="parts", sort="serial", empty=empty)


@allow(Role.CLERK)
def parts(request: Request) -> HttpResponseBase:
    search = PartSearch(request)
    found = search.apply(visible_parts(request.user))
    counts = found.aggregate(
        vehicles=Count("vehicle", distinct=True),
        all=Count("pk"),
        has_overhauls=Count("pk", filter=Q(overhauls__gt=0)),
        **{
            f"has_{n}": Count("pk", filter=~Q(**{n: ""})) for n in ("supplier", "overhauler", "lot")
        },
        **{state: Count("pk", filter=Q(state=state)) for state in PartState.values},
    )
    used = {name.removeprefix("has_"): count for name, count in counts.items()}
    asked = request.GET.dict()
    context = {
        "filters": search,
        "counts": counts,
        "traced": search.is_valid() and (asked.get("lot") or asked.get("supplier")),
        "states": [
            (capfirst(label), counts[state], _traced(**asked | {"state": state}))
            for state, label in PartState.choices
            if counts[state]
        ],
        "table": _part_table(request, found, used),
        "unfiltered": not search.query(),
        "waiting": not counts["all"] and not_analysed(),
    }
    return render_page(request, "reliability/parts/parts.html", context)


def _stay_table(request: Request, stays: list[dict[str, Any]], unit: str) -> Table:
    def end(name: str, label: str) -> Column:
        return Column(name, label, "date", link=lambda stay: record_url(stay[f"{name}_by"]))

    def unknown(stay: dict[str, Any]) -> str:
        if stay["doubtful"]:
            return _("Its records contradict each other. Settle them in the review queue.")
        return _("The part’s age is unknown.")

    columns = [
        Column(
            "vehicle.code",
            _("Vehicle"),
            "label",
            link=lambda stay: vehicle_url(stay["vehicle"], request.user),
        ),
        Column("position", _("Position"), value=lambda stay: stay["position"] or None),
        end("began", _("Fitted on")),
        end("ended", _("Taken off on")),
        Column("entry", _("Age when fitted"), "integer", unit=unit, reason=unknown, wide=True),
        Column("run", _("Run here"), "integer", unit=unit, reason=unknown),
        Column("failures", _("Failures"), "integer", wide=True),
        Column("cost", _("Cost"), "money", wide=True),
    ]
    return Table(request, stays, filled(columns, stays), name="stays", title=_("On vehicles"))


def _event_table(request: Request, events: list[PartEvent]) -> Table:
    columns = [
        Column("date", _("Date"), "date", link=lambda e: reverse("part-event-edit", args=[e.pk])),
        Column("event", _("Event"), value=lambda event: capfirst(event.get_event_display())),
        Column("depot", _("Depot"), wide=True),
        Column("supplier", _("Supplier"), value=lambda event: event.supplier or None),
        Column("cost", _("Cost"), "money", wide=True),
    ]
    return Table(request, events, filled(columns, events), name="events", title=_("Off vehicles"))


@allow(Role.CLERK)
def part_page(request: Request, component_id: int) -> HttpResponseBase:
    component = get_object_or_404(Component, pk=component_id)
    serial = tidy(request.GET.get("serial", "").replace("\x00", ""))
    dossier = Dossier(component, serial, request.user)
    if not (serial and dossier.known):
        return redirect(_traced(q=serial) if serial else _traced(component=str(component_id)))
    part = dossier.part
    context = {
        "dossier": dossier,
        "part": part,
        "depot": part and depot_of(part),
        "stays": part and dossier.stays and _stay_table(request, dossier.stays, part.unit),
        "events": dossier.events and _event_table(request, dossier.events),
    }
    return render_page(request, "reliability/parts/part.html", context)


@allow(Role.CLERK)
def edit_event(request: Request, event_id: int | None = None) -> HttpResponseBase:
    events = PartEvent.objects.restrict(request.user)
    event = None if event_id is None else get_object_or_404(events, pk=event_id)
    asked = {name: request.GET.get(name) for name in ("component", "serial", "depot")}
    today = timezone.localdate(timezone=home_zone(request.user))
    return edit_page(
        request,
        PartEventForm,
        instance=event,
        initial=None if event else asked | {"date": today},
        title=str(event) if event else _("Receive, repair or scrap a part"),
        then=lambda saved: part_url(saved.component_id, saved.serial),
        cancel=part_url(event.component_id, event.serial) if event else reverse("parts"),
        template="reliability/parts/event.html",
    )


@allow(Role.CLERK)
@require_POST
def remove_event(request: Request, event_id: int) -> HttpResponseBase:
    event = remove_part_event(pk=event_id, actor=request.user)
    messages.success(request, _("Deleted."))
    return redirect(part_url(event.component_id, event.serial))


@allow(Role.CLERK)
def rotation(request: Request, vehicle_id: int, component_id: int) -> HttpResponseBase:
    vehicle = get_object_or_404(Vehicle.objects.restrict(request.user), pk=vehicle_id)
    fitment = get_object_or_404(Fitment, model=vehicle.model_id, component=component_id)
    fitted = vehicle_history(vehicle).register.fitted(vehicle.pk)
    now = {position: part.serial for (pk, position), part in fitted.items() if pk == component_id}
    shelf = visible_parts(request.user).filter(
        component=component_id, state=PartState.SHELF, depot=vehicle.depot_id
    )
    back = reverse("vehicle", args=[vehicle.pk])
    form: Any = partial(RotationForm, vehicle=vehicle, fitment=fitment, now=now)
    return edit_page(
        request,
        form,
        title=_("Rotate or change the set: %(component)s") % {"component": fitment.component},
        then=lambda _action: back,
        cancel=back,
        template="reliability/parts/rotation.html",
        vehicle=vehicle,
        offered=[*now.values(), *shelf.values_list("serial", flat=True)[:MOST_OFFERED]],
    )


urlpatterns = [
    path("parts/", parts, name="parts"),
    path("parts/<int:component_id>/", part_page, name="part"),
    path("parts/events/new/", edit_event, name="part-event-new"),
    path("parts/events/<int:event_id>/", edit_event, name="part-event-edit"),
    path("parts/events/<int:event_id>/delete/", remove_event, name="part-event-delete"),
    path("vehicles/<int:vehicle_id>/sets/<int:component_id>/", rotation, name="rotation"),
]
