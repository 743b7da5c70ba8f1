"""The search and filters of lists. They live in the URL, and name things by id."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Any, ClassVar
from urllib.parse import urlencode

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.access import Request
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.choices import ActionType, Cause, FailureKind
from fleet.models.depots import Depot
from fleet.models.records import COUNTED
from fleet.models.vehicles import Vehicle
from fleet.queries.search import components_like, numbered, vehicles_like, with_parts, words_like
from fleet.ui.fields import DayField

ALL = pgettext_lazy("filter", "All")


def choice(label: Any, choices: Any, blank: Any = ALL) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", blank), *choices])


def one_of(label: Any, rows: QuerySet[Any], **options: Any) -> forms.ModelChoiceField:
    return forms.ModelChoiceField(rows, label=label, required=False, empty_label=ALL, **options)


class Search(forms.Form):
    """A filter narrows by `paths`, or by a method `by_NAME`. An unreadable one finds nothing."""

    paths: ClassVar[dict[str, str]] = {}
    hint: ClassVar[Any] = _("Code or name")

    q = forms.CharField(label=_("Search"), required=False, max_length=200, widget=forms.SearchInput)

    def __init__(self, request: Request) -> None:
        super().__init__(request.GET)
        self.user = request.user
        self.fields["q"].widget.attrs["placeholder"] = self.hint
        for field in self.fields.values():
            rows = getattr(field, "queryset", None)
            if rows is not None and hasattr(rows, "restrict"):
                field.queryset = rows.restrict(request.user)  # type: ignore[attr-defined]

    def apply(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        if not self.is_valid():
            return rows.none()
        for name, value in self.cleaned_data.items():
            if value and name in self.paths:
                rows = rows.filter(**{self.paths[name]: value})
            elif value:
                rows = rows.filter(getattr(self, f"by_{name}")(value))
        return rows

    def query(self) -> str:
        """The filters in use, to carry over to another page."""
        return urlencode({name: self.data[name] for name in self.fields if self.data.get(name)})

    def by_q(self, text: str) -> Q:
        return Q(code__icontains=text) | Q(name__icontains=text)


class NameSearch(Search):
    """For the named things of a model, such as its measures and studies."""

    paths = {"model": "model"}
    hint = _("Name")

    model = one_of(_("Model"), VehicleModel.objects.all())

    def by_q(self, text: str) -> Q:
        return Q(name__icontains=text)


class TokenSearch(Search):
    hint = _("Integration")

    def by_q(self, text: str) -> Q:
        return Q(integration__name__icontains=text) | Q(prefix__startswith=text)


class ComponentSearch(Search):
    paths = {"model": "fitments__model"}
    hint = _("Code, name or alias")

    model = one_of(_("Model"), VehicleModel.objects.all())

    def by_q(self, text: str) -> Q:
        return Q(pk__in=[found.pk for found in components_like(Component.objects.all(), text)])


class VehicleSearch(Search):
    paths = {"model": "model", "depot": "depot", "vehicle": "pk"}
    hint = _("Number, plate or VIN")

    model = one_of(_("Model"), VehicleModel.objects.all())
    depot = one_of(_("Depot"), Depot.objects.all())
    vehicle = forms.IntegerField(required=False, widget=forms.HiddenInput)
    state = choice(_("State"), [("active", _("in service")), ("retired", _("retired"))])

    def by_q(self, text: str) -> Q:
        return Q(pk__in=vehicles_like(Vehicle.objects.all(), text))

    def by_state(self, state: str) -> Q:
        return Q(retired_on__isnull=state == "active")


class FleetSearch(Search):
    """For rows that belong to a vehicle and a depot."""

    paths = {"model": "vehicle__model", "depot": "depot", "vehicle": "vehicle"}
    hint = VehicleSearch.hint

    model = one_of(_("Model"), VehicleModel.objects.all())
    depot = one_of(_("Depot"), Depot.objects.all())
    vehicle = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def by_q(self, text: str) -> Q:
        return Q(vehicle__in=vehicles_like(Vehicle.objects.all(), text))

    def chosen_vehicle(self) -> Vehicle | None:
        chosen = self.is_valid() and self.cleaned_data["vehicle"]
        return Vehicle.objects.restrict(self.user).filter(pk=chosen).first() if chosen else None


class RecordSearch(FleetSearch):
    date_from = DayField(label=pgettext_lazy("date", "From"), required=False)
    date_to = DayField(label=pgettext_lazy("date", "To"), required=False)
    state = choice(_("State"), [("voided", _("voided"))], _("Not voided"))

    def apply(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return super().apply(rows).filter(voided_at__isnull=self.data.get("state") != "voided")

    def scope(self) -> str:
        """The filters that mean the same on the other lists of records."""
        shared = ("model", "depot", "vehicle", "date_from", "date_to")
        return "?" + urlencode({name: self.data[name] for name in shared if self.data.get(name)})

    def by_state(self, state: str) -> Q:
        return Q(open=True) if state == "open" else Q()

    def by_date_from(self, day: date) -> Q:
        return _at_each_depot("date__gte", day)

    def by_date_to(self, day: date) -> Q:
        return _at_each_depot("date__lt", min(day, date(9000, 1, 1)) + timedelta(days=1))


def _at_each_depot(comparison: str, day: date) -> Q:
    return on_each_clock(lambda zone: Q(**{comparison: datetime.combine(day, time(), zone)}))


def on_each_clock(records: Callable[[tzinfo], Q]) -> Q:
    """A day or a month begins at each depot's own midnight."""
    zones = defaultdict(list)
    for depot in Depot.objects.all():
        zones[depot.zone].append(depot.pk)
    match = Q(pk__in=[])
    for zone, depots in zones.items():
        match |= Q(depot__in=depots) & records(zone)
    return match


class WorkSearch(RecordSearch):
    texts: ClassVar[tuple[str, ...]] = ("notes", "supplier")
    hint = _("Vehicle or part")
    field_order = ["q", "model", "depot", "component"]

    component = one_of(_("Component"), Component.objects.order_by("name", "key"))

    def by_component(self, component: Component) -> Q:
        return Q(component__in=with_parts(component.pk))

    def by_q(self, text: str) -> Q:
        match = super().by_q(text) | Q(component__in=components_like(Component.objects.all(), text))
        return match | words_like(text, *self.texts) | numbered(text)


class ActionSearch(WorkSearch):
    paths = WorkSearch.paths | {"type": "type"}

    type = choice(_("Type"), ActionType.choices)


@dataclass(frozen=True)
class Selection:
    """The cards behind a figure that the plain filters cannot describe."""

    label: str
    cards: Q


class CardSearch(WorkSearch):
    # `within=NAME:VALUE` asks the function that a higher layer has put here under NAME.
    selections: ClassVar[dict[str, Callable[[str], Selection | None]]] = {}
    paths = WorkSearch.paths | {name: name for name in ("cause", "kind", "mode", "warranty")}
    texts = (*WorkSearch.texts, "mode", "symptom")

    state = choice(_("State"), [("open", _("in repair")), ("voided", _("voided"))], _("Not voided"))
    kind = choice(pgettext_lazy("of a card", "Kind"), FailureKind.choices)
    cause = choice(_("Cause class"), Cause.choices)
    unstated = choice(
        _("Left blank"),
        [("component", _("Component")), ("cause", _("Cause class")), ("mode", _("Failure mode"))],
    )
    mode = forms.CharField(required=False, widget=forms.HiddenInput)
    within = forms.CharField(required=False, max_length=200, widget=forms.HiddenInput)
    warranty = forms.BooleanField(label=_("Warranty claims"), required=False)
    counted = forms.BooleanField(label=_("Counted failures only"), required=False)

    def clean_within(self) -> str:
        text = self.cleaned_data["within"]
        name, _colon, value = text.partition(":")
        self.selection = self.selections[name](value) if name in self.selections else None
        if text and self.selection is None:
            self.add_error(None, _("The cards that this link names are no longer known."))
        return text

    def by_within(self, _text: str) -> Q:
        return self.selection.cards if self.selection else Q()

    def by_unstated(self, field: str) -> Q:
        return Q(component=None) if field == "component" else Q(**{field: ""})

    def by_counted(self, _on: bool) -> Q:
        return COUNTED
