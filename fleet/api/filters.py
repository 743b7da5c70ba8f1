"""The query parameters of lists. An unknown one is refused, never ignored."""

import re
from datetime import UTC, date, datetime, timedelta
from functools import cache
from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django_filters.fields import IsoDateTimeField
from drf_spectacular.utils import OpenApiParameter
from rest_framework.exceptions import ValidationError

from fleet.codes import key_of
from fleet.kinds.base import KINDS, Kind, Type
from fleet.models.depots import Depot
from fleet.writes.cleaning import YEARS

PAGING = ("cursor", "limit")
# No zone's day begins earlier or later than this, against UTC.
ZONE_REACH = timedelta(hours=14)


class CodeFilter(django_filters.CharFilter):
    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        return super().filter(qs, value and key_of(value))


class FlagFilter(django_filters.TypedChoiceFilter):
    def __init__(self, **settings: Any) -> None:
        choices = [("true", "true"), ("false", "false")]
        super().__init__(choices=choices, coerce="true".__eq__, **settings)


def _check_year(value: date) -> None:
    if value.year not in YEARS:
        raise forms.ValidationError(_("The year %(year)d cannot be right.") % {"year": value.year})


class MomentField(IsoDateTimeField):
    def to_python(self, value: Any) -> datetime | None:
        # The plus of an offset, pasted into an address as it stands, arrives as a space.
        signed = value and re.sub(r"(:\d\d(?:\.\d+)?) (\d\d(?::?\d\d)?)$", r"\1+\2", value)
        return super().to_python(signed)


class MomentFilter(django_filters.IsoDateTimeFilter):
    field_class = MomentField

    def filter(self, qs: QuerySet[Any], value: datetime | None) -> QuerySet[Any]:
        # PostgreSQL takes no offset past 16 hours.
        return super().filter(qs, value and value.astimezone(UTC))


class LocalDayFilter(django_filters.Filter):
    """Compares the day on the depot's own calendar."""

    field_class = forms.DateField

    def filter(self, qs: QuerySet[Any], value: Any) -> QuerySet[Any]:
        if not value:
            return qs
        edge = datetime(value.year, value.month, value.day) + timedelta(self.lookup_expr == "lt")
        lookup = f"date__{self.lookup_expr}"
        inside = Q(pk__in=[])
        for zone in {depot.zone for depot in Depot.objects.all()}:
            inside |= Q(depot__time_zone=zone.key, **{lookup: edge.replace(tzinfo=zone)})
        reach = ZONE_REACH if self.lookup_expr == "lt" else -ZONE_REACH
        return qs.filter(inside, **{lookup: edge.replace(tzinfo=UTC) + reach})


@cache
def _filterset(kind_name: str) -> Any:
    kind = KINDS[kind_name]
    filters: dict[str, Any] = {}
    fields = {field.name: field for field in kind.model._meta.concrete_fields}
    for column in kind.columns:
        name, attribute = column.name, column.attribute or column.name
        field = fields.get(attribute)
        if field is None:
            continue
        if field.is_relation and hasattr(field.related_model, "key"):
            filters[name] = CodeFilter(field_name=f"{attribute}__key")
        elif column.type is Type.CHOICE:
            filters[name] = django_filters.ChoiceFilter(field_name=attribute, choices=field.choices)
        elif column.type is Type.YES_NO:
            filters[name] = FlagFilter(field_name=attribute)
    if "updated_at" in fields:
        filters["updated_since"] = MomentFilter(
            validators=[_check_year],
            field_name="updated_at",
            lookup_expr="gte",
            help_text="Changed since then, voided records included. Pass a list's `as_of`.",
        )
    if "voided_at" in fields:
        filters |= {
            "depot": CodeFilter(field_name="depot__key"),
            "model": CodeFilter(field_name="vehicle__model__key"),
            "external_id": django_filters.CharFilter(),
            "source": django_filters.CharFilter(),
            "date_from": LocalDayFilter(
                lookup_expr="gte", validators=[_check_year], help_text="First day."
            ),
            "date_to": LocalDayFilter(
                lookup_expr="lt", validators=[_check_year], help_text="Last day."
            ),
            "voided": FlagFilter(
                method=lambda rows, name, value: rows.filter(voided_at__isnull=not value),
                help_text="Voided records are left out unless this or `updated_since` is given.",
            ),
        }
    return type("Filters", (django_filters.FilterSet,), filters)


def filtered(kind: Kind, rows: QuerySet[Any], query: Any) -> QuerySet[Any]:
    filters = _filterset(kind.name)(query, rows)
    unknown = {
        name: _("There is no such filter.")
        for name in query
        if name not in (*filters.filters, *PAGING)
    }
    # Only the last value would count, and the list would lack the others' rows without a word.
    repeated = {
        name: _("Give it only once.") for name in query if len(set(query.getlist(name))) > 1
    }
    if unknown or repeated or not filters.is_valid():
        raise ValidationError(repeated | unknown or filters.errors)
    if kind.is_record and not (query.get("voided") or query.get("updated_since")):
        return filters.qs.filter(voided_at=None)
    return filters.qs


def parameters_of(kind: Kind) -> list[OpenApiParameter]:
    types = {FlagFilter: bool, LocalDayFilter: date, MomentFilter: datetime}
    return [
        OpenApiParameter(
            name,
            types.get(type(found), str),
            description=found.extra.get("help_text", ""),
            enum=[value for value, _label in found.extra["choices"]]
            if type(found) is django_filters.ChoiceFilter
            else None,
        )
        for name, found in _filterset(kind.name).base_filters.items()
    ]
