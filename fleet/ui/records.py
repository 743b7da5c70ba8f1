"""How records are named, linked and listed on pages."""

from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.models.people import User
from fleet.models.records import Action, Failure, Measurement, Reading, Record, Transfer
from fleet.models.vehicles import Vehicle
from fleet.ui import formats
from fleet.ui.columns import Column

# Each record's page has this name, and takes `NAME_id`.
PAGES: dict[type[Record], str] = {
    Failure: "card",
    Action: "action",
    Reading: "reading",
    Transfer: "transfer",
    Measurement: "measurement",
}


def record_url(record: Record, action: str = "") -> str:
    name = PAGES[type(record)]
    return reverse(f"{name}-{action}" if action else name, args=[record.pk])


def vehicle_url(vehicle: Vehicle, user: User) -> str:
    """Empty for a vehicle that has left the user's depots: only its old records are theirs."""
    theirs = user.depot_ids is None or vehicle.depot_id in user.depot_ids
    return reverse("vehicle", args=[vehicle.pk]) if theirs else ""


def when(record: Record) -> str:
    """A record's date on its depot's clock, as exactly as it is known."""
    local = record.date.astimezone(record.depot.zone)
    if record.precision == "time":
        return formats.depot_time(local, record.depot)
    return formats.month(local.date()) if record.precision == "month" else formats.day(local.date())


def card_label(card: Failure) -> str:
    return " · ".join(str(part) for part in (when(card), card.component, card.position) if part)


def meter_warning(doubts: dict[str, str]) -> str:
    """From the reason to doubt a `meter` or `hours`, by field; empty if there is none."""
    checks = {"meter": _("Check the meter."), "hours": _("Check the hour meter.")}
    return " ".join(f"{checks[field]} {formats.translated(why)}" for field, why in doubts.items())


def date_column() -> Column:
    """The first column of a list of records: the date, which opens the record."""
    return Column(
        "date",
        _("Date"),
        "label",
        value=when,
        link=record_url,
        export=lambda record: record.date.astimezone(record.depot.zone).replace(tzinfo=None),
    )


def vehicle_column(user: User) -> Column:
    return Column(
        "vehicle.code",
        _("Vehicle"),
        "label",
        sort="vehicle.key",
        link=lambda record: vehicle_url(record.vehicle, user),
    )


def component_column(*, wide: bool = False) -> Column:
    return Column(
        "component",
        _("Component"),
        sort="component.name",
        wide=wide,
        value=lambda work: (
            work.component and ", ".join(filter(None, [str(work.component), work.position]))
        ),
    )


def card_state(card: Failure) -> tuple[str, str]:
    """What is out of the ordinary about a card, and the tone to show it in."""
    if card.voided_at:
        return _("voided"), "plain"
    if card.open:
        return _("in repair"), "warn"
    if card.secondary:
        return _("secondary"), "plain"
    return ("", "") if card.counted else (card.get_kind_display(), "plain")


def card_columns(user: User) -> list[Column]:
    return [
        date_column(),
        vehicle_column(user),
        Column("vehicle.model.code", _("Model"), "label", sort="vehicle.model.key", wide=True),
        Column("depot", _("Depot"), sort="depot.key", wide=True),
        component_column(),
        Column("mode", _("Failure mode"), wide=True),
        Column("meter", _("Meter"), "exact", wide=True),
        Column("cause", _("Cause class"), value=Failure.get_cause_display, wide=True),
        Column("cost", _("Cost"), "money", wide=True),
        Column(
            "open",
            _("State"),
            value=lambda card: card_state(card)[0],
            tone=lambda card: card_state(card)[1],
            wide=True,
        ),
    ]
