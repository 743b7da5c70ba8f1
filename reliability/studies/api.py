"""Observation studies: plan one, enrol vehicles, follow it and stop it."""

from dataclasses import asdict, replace
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.fleet_wide import check_fleet_wide
from fleet.api.limits import MAX_BATCH
from fleet.api.lookup import by_code
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin, refuse
from fleet.writes.lookup import Lookup
from reliability.engine import read
from reliability.models.studies import USAGE, Study
from reliability.studies.writes import JOB, delete_study, enrol, save_study, withdraw

SETTINGS = [
    *("name", "plan", "error", "confidence", "usage_per_failure", "usage_per_year"),
    *("vehicles", "failures", "started_on", "stopped_on"),
]


class StudyRequestSerializer(serializers.ModelSerializer[Study]):
    model = serializers.CharField()
    components = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        max_length=MAX_BATCH,
        help_text="Their codes; none is the whole vehicle.",
    )

    class Meta:
        model = Study
        fields = ["model", "components", *SETTINGS]


class StudySerializer(StudyRequestSerializer):
    unit = serializers.CharField()
    stale = serializers.BooleanField()
    sizing = serializers.DictField(help_text="vehicles, failures, relative_duration, usage, years.")
    progress = serializers.DictField(
        allow_null=True, help_text="done, may_stop, precision, mtbf, availability and more."
    )
    enrolled = serializers.ListField(child=serializers.DictField())

    class Meta:
        model = Study
        fields = ["id", *StudyRequestSerializer.Meta.fields]
        fields += ["unit", "stale", "sizing", "progress", "enrolled"]


class StudyListSerializer(serializers.Serializer[Any]):
    next = serializers.CharField(allow_null=True)
    results = StudySerializer(many=True)


class EnrolSerializer(serializers.Serializer[Any]):
    vehicles = serializers.ListField(
        child=serializers.CharField(),
        default=list,
        max_length=MAX_BATCH,
        help_text="Their codes. With none, the plan is filled at random.",
    )
    enrolled_on = serializers.DateField(required=False)
    usage_limit = serializers.FloatField(required=False, validators=USAGE)


class StudiesView(APIView):
    @extend_schema(
        responses=StudyListSerializer, operation_id="studies_list", summary="All studies"
    )
    def get(self, request: Request) -> Response:
        rows = [_shown(request, study) for study in Study.objects.select_related("model")]
        return Response({"next": None, "results": rows})

    @extend_schema(
        request=StudyRequestSerializer, responses={201: StudySerializer}, summary="Plan a study"
    )
    def post(self, request: Request) -> Response:
        return Response(_shown(request, _saved(request, Study())), status=201)


class StudyView(APIView):
    @extend_schema(responses=StudySerializer, summary="A study's plan and progress")
    def get(self, request: Request, pk: int) -> Response:
        return Response(_shown(request, get_object_or_404(Study, pk=pk)))

    @extend_schema(
        request=StudyRequestSerializer,
        responses=StudySerializer,
        summary="Change a study, or stop it by giving stopped_on",
    )
    def patch(self, request: Request, pk: int) -> Response:
        return Response(_shown(request, _saved(request, _to_change(request, pk))))

    @extend_schema(responses={204: None}, summary="Delete a study")
    def delete(self, request: Request, pk: int) -> Response:
        delete_study(study=_to_change(request, pk))
        return Response(status=204)


class EnrolmentsView(APIView):
    @extend_schema(request=EnrolSerializer, responses=StudySerializer, summary="Enrol vehicles")
    def post(self, request: Request, pk: int) -> Response:
        study, values = get_object_or_404(Study, pk=pk), _valid(EnrolSerializer(data=request.data))
        enrol(study=study, actor=_actor(request), codes=values.pop("vehicles"), **values)
        return Response(_shown(request, study))


class EnrolmentView(APIView):
    @extend_schema(responses={204: None}, summary="Withdraw a vehicle from a study")
    def delete(self, request: Request, pk: int, vehicle: str) -> Response:
        enrolments = get_object_or_404(Study, pk=pk).enrolments.restrict(request.user)
        found = by_code(Vehicle.objects, vehicle)
        withdraw(enrolment=get_object_or_404(enrolments, vehicle=found))
        return Response(status=204)


def _actor(request: Request) -> Any:
    return request.user


def _valid(body: serializers.Serializer[Any]) -> dict[str, Any]:
    body.is_valid(raise_exception=True)
    return dict(body.validated_data)


def _saved(request: Request, study: Study) -> Study:
    values = _valid(StudyRequestSerializer(data=request.data, partial=bool(study.pk)))
    find = Lookup(Origin(actor=_actor(request)))
    if "model" in values:
        values["model"] = find.model(values["model"])
        if study.pk and values["model"] != study.model:
            raise refuse("model", _("A study cannot move to another model."))
    components = list(study.components.all()) if study.pk else []
    if "components" in values:
        components = [find.component(code, "components") for code in values.pop("components")]
    for name, value in values.items():
        setattr(study, name, value)
    return save_study(study=study, components=components)


def _to_change(request: Request, pk: int) -> Study:
    """A study that observes other depots' vehicles is theirs too."""
    study = get_object_or_404(Study, pk=pk)
    if study.enrolments.exclude(pk__in=study.enrolments.restrict(request.user)).exists():
        check_fleet_wide(request)
    return study


def _shown(request: Request, study: Study) -> dict[str, Any]:
    stored = read(study.model_id, JOB, str(study.pk))
    figures = {row["vehicle"]: row for row in (stored.data or {}).pop("enrolled", [])}
    enrolments = study.enrolments.restrict(request.user).select_related("vehicle")
    if not _actor(request).can_read:
        stored, enrolments = replace(stored, data=None), enrolments.none()
    return {
        "id": study.pk,
        "model": study.model.code,
        "components": [component.code for component in study.components.all()],
        **{name: getattr(study, name) for name in SETTINGS},
        "unit": study.model.unit,
        "stale": stored.stale,
        "sizing": asdict(study.sizing),
        "progress": stored.data,
        "enrolled": [
            figures.get(row.vehicle_id, {"exposure": None, "failures": None})
            | {"vehicle": row.vehicle.code, "enrolled_on": row.enrolled_on}
            | {"usage_limit": row.usage_limit}
            for row in enrolments.order_by("vehicle__key")
        ],
    }


urlpatterns = [
    path("studies/", StudiesView.as_view(), name="api-studies"),
    path("studies/<int:pk>/", StudyView.as_view(), name="api-study"),
    path("studies/<int:pk>/vehicles/", EnrolmentsView.as_view(), name="api-study-vehicles"),
    path(
        "studies/<int:pk>/vehicles/<path:vehicle>/",
        EnrolmentView.as_view(),
        name="api-study-vehicle",
    ),
]
