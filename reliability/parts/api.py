"""Numbered parts: where each is, and where one has been."""

from typing import Any

from django.http import Http404, HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from fleet.api.lookup import by_code
from fleet.api.paging import PageQuery, page_of
from fleet.codes import key_of
from fleet.models.catalogue import Component
from fleet.models.parts import PartState, TrackedPart
from reliability.engine.api import json_response
from reliability.engine.store import states
from reliability.parts.job import PARTS
from reliability.parts.reading import Dossier, depot_of, from_supplier, visible_parts


class PartQuery(PageQuery):
    serial = serializers.CharField(required=False)
    component = serializers.CharField(required=False)
    vehicle = serializers.CharField(required=False)
    state = serializers.ChoiceField(PartState.choices, required=False)
    lot = serializers.CharField(required=False)
    supplier = serializers.CharField(required=False, help_text="Who supplied or overhauled it.")


class OnePartQuery(serializers.Serializer[Any]):
    component = serializers.CharField()
    serial = serializers.CharField()


class NumberedPartSerializer(serializers.ModelSerializer[TrackedPart]):
    component = serializers.CharField(source="component.code")
    vehicle = serializers.CharField(source="vehicle.code", allow_null=True)
    depot = serializers.SerializerMethodField()
    state = serializers.CharField(help_text=", ".join(PartState.values))
    unit = serializers.CharField()

    class Meta:
        model = TrackedPart
        exclude = ["id", "model", "key", "stay_count", "stays", "digest"]

    def get_depot(self, part: TrackedPart) -> str | None:
        depot = depot_of(part)
        return depot and depot.code


class StaySerializer(serializers.Serializer[Any]):
    vehicle = serializers.CharField(source="vehicle.code")
    position = serializers.CharField()
    began = serializers.DateField(allow_null=True)
    ended = serializers.DateField(allow_null=True)
    entry = serializers.FloatField(allow_null=True, help_text="The part's age when fitted.")
    age = serializers.FloatField(allow_null=True)
    overhauled = serializers.BooleanField()
    doubtful = serializers.BooleanField(help_text="Its records contradict each other.")
    failures = serializers.IntegerField()
    cost = serializers.FloatField(allow_null=True)


def _listing(name: str, row: type[serializers.Serializer[Any]]) -> Any:
    stale, following = serializers.BooleanField(), serializers.URLField(allow_null=True)
    return inline_serializer(name, {"stale": stale, "next": following, "results": row(many=True)})


def _answer(results: Any, following: str | None = None) -> HttpResponse:
    stale = any(state.stale for state in states(PARTS).values())
    return json_response({"stale": stale, "next": following, "results": results.data})


class PartsView(APIView):
    @extend_schema(
        parameters=[PartQuery],
        responses=_listing("NumberedParts", NumberedPartSerializer),
        summary="Where each numbered part is, and its age",
    )
    def get(self, request: Request) -> HttpResponse:
        query = PartQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        asked, parts = query.validated_data, visible_parts(request.user)  # type: ignore[arg-type]
        keys = {"serial": "key", "component": "component__key", "vehicle": "vehicle__key"}
        wanted = {path: key_of(asked[name]) for name, path in keys.items() if name in asked}
        wanted |= {f"{name}__iexact": asked[name] for name in ("state", "lot") if name in asked}
        if "supplier" in asked:
            parts = parts.filter(from_supplier(asked["supplier"]))
        rows, following = page_of(parts.filter(**wanted), request)
        return _answer(NumberedPartSerializer(rows, many=True), following)


class StaysView(APIView):
    @extend_schema(
        parameters=[OnePartQuery],
        responses=_listing("Stays", StaySerializer),
        summary="A numbered part's stays on vehicles",
    )
    def get(self, request: Request) -> HttpResponse:
        query = OnePartQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        component = by_code(Component.objects, query.validated_data["component"])
        dossier = Dossier(component, query.validated_data["serial"], request.user)  # type: ignore[arg-type]
        if not dossier.known:
            raise Http404
        return _answer(StaySerializer(dossier.stays, many=True))


urlpatterns = [
    path("parts/", PartsView.as_view(), name="api-parts"),
    path("parts/stays/", StaysView.as_view(), name="api-part-stays"),
]
