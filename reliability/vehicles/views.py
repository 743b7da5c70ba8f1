"""One vehicle: its usage, the parts on it now, and all that has happened to it."""

from typing import Any

import numpy as np
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.filters import Search
from fleet.kinds.base import KINDS
from fleet.models.catalogue import Unit
from fleet.models.choices import ActionType, FailureKind
from fleet.models.records import Action, Failure, Reading, Record, Transfer
from fleet.models.vehicles import Vehicle
from fleet.queries.hours import hour_usage
from fleet.tables.values import fold
from fleet.ui import formats
from fleet.ui.charts import Chart
from fleet.ui.editing import history_of
from fleet.ui.pages import render_page
from fleet.ui.records import date_column, record_url
from fleet.ui.tables import Column, Table
from fleet.ui.usages import usage_column
from fleet.usage.clock import to_datetime
from fleet.usage.vehicle import VehicleUsage, vehicle_usage
from reliability.history import History, vehicle_history
from reliability.parts.reading import part_url

CURVE_POINTS = 120


class EventSearch(Search):
    hint = gettext_lazy("Component or event")


def _events(request: Request, vehicle: Vehicle) -> list[Any]:
    """Its records that the user may see. Plain readings are many, and have a list of their own."""
    events: list[Any] = []
    for kind in ("failures", "actions", "transfers", "readings"):
        records = KINDS[kind].model.objects.filter(vehicle=vehicle, voided_at=None)
        records = records.exclude(new_meter=None, new_hours=None) if kind == "readings" else records
        events += KINDS[kind].by_ids(request.user, records.values_list("pk", flat=True)).values()
    return sorted(events, key=lambda record: (record.date, record.pk), reverse=True)


def _what(record: Record) -> str:
    match record:
        case Failure(open=True):
            return capfirst(_("in repair"))
        case Failure():
            return capfirst(str(FailureKind(record.kind).label))
        case Action():
            return capfirst(str(ActionType(record.type).label))
        case Transfer():
            return _("Transfer")
    return _("Meter replaced")


def _details(record: Any) -> str:
    if isinstance(record, Transfer):
        return f"{record.from_depot} → {record.depot}"
    if isinstance(record, Reading):
        meters = (record.meter, record.new_meter, ""), (record.hours, record.new_hours, "h")
        return ", ".join(
            f"{formats.exact(old)} → {formats.meter(new, unit) if unit else formats.exact(new)}"
            for old, new, unit in meters
            if new is not None
        )
    own = record.mode or record.symptom if isinstance(record, Failure) else record.level
    serials = " → ".join(filter(None, dict.fromkeys([record.part_off, record.part_on])))
    words = record.component, record.position, own, serials
    return ", ".join(str(word) for word in words if word)


def _words(record: Record) -> str:
    return f"{_what(record)}: {_details(record)}"


def _event_table(request: Request, events: list[Any], unit: str) -> Table:
    text = fold(request.GET.get("q", ""))

    return Table(
        request,
        [event for event in events if not text or text in fold(_words(event))],
        [
            date_column(),
            Column(
                "what",
                _("Event"),
                value=_what,
                tone=lambda record: "warn" if getattr(record, "open", False) else None,
            ),
            Column("details", _("Details"), value=_details),
            Column("meter", _("Meter"), "exact", unit=unit, wide=True),
            Column("cost", _("Cost"), "money", wide=True),
        ],
        name="history",
        empty=_("No cards or actions here."),
        per_page=20,
    )


def _present_parts(vehicle: Vehicle, history: History) -> list[dict[str, Any]]:
    """Each in the unit of its own life. An assembly is listed only if it has a number."""
    numbered, rows = history.register.fitted(vehicle.pk), []
    for unit in sorted({history.of(pk).unit for pk in history.components}):
        columns = ["component", "position", "age", "first", "start_time"]
        for pk, position, age, first, began in history.counted_in(unit).parts[columns].values:
            part, serial, dated = history.components[pk], None, not (first or np.isnan(age + began))
            if (known := numbered.get((pk, position))) and known.stay:
                serial, began, dated = known.serial, known.since, known.stay.began is not None
            if history.of(pk).unit == unit and (part.leaf or serial):
                rows.append(
                    {"part": part, "position": position, "serial": serial, "first": first}
                    | {"age": None if np.isnan(age) else age, "unit": unit}
                    | {"fitted": to_datetime(began).date() if dated else None}
                )
    return rows


def _part_table(request: Request, vehicle: Vehicle, history: History) -> Table:
    rows = _present_parts(vehicle, history)
    serial = Column(
        "serial",
        _("Serial number"),
        "label",
        link=lambda row: part_url(row["part"].id, row["serial"]),
    )
    unknown = _("The part was on the vehicle before its records began.")
    return Table(
        request,
        rows,
        [
            Column(
                "part.name",
                _("Component"),
                link=lambda row: reverse("component", args=[history.model.pk, row["part"].id]),
            ),
            Column("position", _("Position")),
            *([serial] if any(row["serial"] for row in rows) else []),
            usage_column("age", _("Age"), rows, history.unit, reason=lambda _row: unknown),
            Column("first", _("Factory-fitted"), "bool", wide=True),
            Column("fitted", _("Fitted on"), "date", wide=True),
        ],
        name="parts",
        sort="part.name",
        title=_("Parts on the vehicle now"),
        empty=_("Its model has no components yet."),
        per_page=20,
    )


def _chart(vehicle: Vehicle, history: History, events: list[Any]) -> Chart:
    chart = Chart(_("Usage and events"), y=formats.with_unit(_("Usage"), history.unit))
    if history.vehicles.empty or not history.exposure > 0:
        return chart

    def dates(times: Any) -> list[Any]:
        return [to_datetime(time).astimezone(vehicle.depot.zone).date() for time in times]

    start, end = history.vehicles.iloc[0][["start_time", "end_time"]]
    times = np.linspace(start, end, CURVE_POINTS)
    usage = history.usage_at(np.full(CURVE_POINTS, vehicle.pk), times)
    chart.line(_("Usage"), dates(times), usage, color="muted")
    layers = (
        (_("Maintenance actions"), Action, history.actions, 0),
        (_("Failure cards"), Failure, history.cards, 1),
    )
    for name, table, frame, colour in layers:
        shown = [event for event in events if isinstance(event, table) and event.pk in frame.index]
        if shown:
            rows = frame.loc[[event.pk for event in shown]]
            text = [_words(event) for event in shown]
            links = [record_url(event) for event in shown]
            chart.markers(
                name, dates(rows["time"]), rows["usage"], text=text, links=links, color=colour
            )
    return chart


def _meter(vehicle: Vehicle, history: History) -> VehicleUsage:
    """A history is in its model's unit; a meter is shown in the vehicle's own."""
    return VehicleUsage(history.logbook) if vehicle.unit == history.unit else vehicle_usage(vehicle)


@allow(Role.CLERK)
def vehicle_page(request: Request, vehicle_id: int) -> HttpResponseBase:
    vehicles = Vehicle.objects.restrict(request.user).select_related("model", "depot")
    vehicle = get_object_or_404(vehicles, pk=vehicle_id)
    history, events = vehicle_history(vehicle), _events(request, vehicle)
    metered = vehicle.unit != Unit.DAYS
    context = {
        "vehicle": vehicle,
        "own": f"?vehicle={vehicle.pk}",
        "meter": _meter(vehicle, history) if metered else None,
        "has_components": bool(history.components),
        "exposure": history.exposure,
        "failures": history.failures,
        "open_cards": [event for event in events if getattr(event, "open", False)],
        "filters": EventSearch(request),
        "events": _event_table(request, events, vehicle.unit),
        "parts": _part_table(request, vehicle, history),
        "sets": [part for part in history.components.values() if len(part.positions) > 1],
        "hours": hour_usage(history.logbook),
        "chart": _chart(vehicle, history, events),
        "history": history_of(vehicle, request.user),
    }
    return render_page(request, "reliability/vehicles/vehicle_history.html", context)


urlpatterns = [path("vehicles/<int:vehicle_id>/", vehicle_page, name="vehicle")]
