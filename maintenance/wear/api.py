"""Residual lives, the life that wear implies, and how each parameter is projected."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.fleet_wide import check_fleet_wide
from fleet.api.lookup import by_code
from fleet.models.catalogue import Parameter, VehicleModel
from fleet.models.vehicles import Vehicle
from maintenance.models.condition import WearRule
from maintenance.wear.job import JOB
from maintenance.wear.parts import rule_of
from maintenance.wear.status import STATUSES, visible_parts
from maintenance.wear.writes import set_wear_rule
from reliability.engine import read
from reliability.engine.api import (
    EstimateSerializer,
    PointSerializer,
    StoredResultView,
    StoredSerializer,
    head_of,
    json_response,
)
from reliability.engine.store import FAILED, NOT_YET


class ParameterWearSerializer(serializers.Serializer[Any]):
    component = serializers.CharField()
    parameter = serializers.CharField()
    initial = serializers.FloatField(allow_null=True)
    limit = serializers.FloatField(allow_null=True)
    drifting_parts = serializers.IntegerField()
    rate = serializers.FloatField(allow_null=True, help_text="Per unit of usage.")
    delay = serializers.FloatField(allow_null=True)
    mean_life = serializers.FloatField(allow_null=True)
    b10 = serializers.FloatField(allow_null=True)
    inspection_period = serializers.FloatField(allow_null=True)
    survival = PointSerializer(many=True)
    reason = serializers.CharField(allow_null=True)


class MeasuredPartSerializer(serializers.Serializer[Any]):
    vehicle = serializers.CharField()
    depot = serializers.CharField()
    component = serializers.CharField()
    position = serializers.CharField(allow_blank=True)
    parameter = serializers.CharField()
    status = serializers.CharField(help_text=", ".join(STATUSES))
    value = serializers.FloatField()
    rate = serializers.FloatField(allow_null=True)
    borrowed_rate = serializers.BooleanField()
    measured_usage = serializers.FloatField()
    residual = EstimateSerializer(help_text="From the last measurement.")
    left = serializers.FloatField(allow_null=True, help_text="From today's usage.")
    due_usage = serializers.FloatField(allow_null=True)
    due_on = serializers.DateField(allow_null=True)
    reason = serializers.CharField(allow_null=True)
    risk = serializers.FloatField(allow_null=True, help_text="Before the next planned service.")
    risk_reason = serializers.CharField(allow_null=True)
    measured = PointSerializer(many=True, required=False, help_text="For one vehicle only.")
    projection = PointSerializer(many=True, required=False, help_text="For one vehicle only.")


class ConditionSerializer(StoredSerializer):
    parameters = ParameterWearSerializer(many=True, required=False)
    parts = MeasuredPartSerializer(many=True, required=False, help_text="Most urgent first.")


class WearRuleSerializer(serializers.ModelSerializer[WearRule]):
    class Meta:
        model = WearRule
        fields = ["method", "risk", "warning_zone"]


def _with_codes(parts: list[dict[str, Any]], model_id: int, actor: Any) -> list[dict[str, Any]]:
    rows = Parameter.objects.values_list("pk", "component__code", "code")
    codes = {pk: {"component": component, "parameter": code} for pk, component, code in rows}
    return [
        codes[part["parameter_id"]] | {k: v for k, v in part.items() if not k.endswith("_id")}
        for part in visible_parts(parts, model_id, actor)
        if part["parameter_id"] in codes
    ]


@extend_schema_view(
    get=extend_schema(responses=ConditionSerializer, summary="The condition of a model's parts")
)
class ModelConditionView(StoredResultView):
    job = JOB

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        return dict(data, parts=_with_codes(data["parts"], model.pk, self.request.user))


class VehicleConditionView(APIView):
    @extend_schema(responses=ConditionSerializer, summary="The drift of a vehicle's parts")
    def get(self, request: Request, vehicle: str) -> HttpResponse:
        found = by_code(Vehicle.objects.restrict(request.user), vehicle)
        stored = read(found.model_id, JOB, str(found.pk))
        reason = FAILED if stored.failed else None if stored.computed_at else NOT_YET
        parts = _with_codes(stored.data or [], found.model_id, request.user)
        return json_response(head_of(found.model, stored) | {"reason": reason, "parts": parts})


class WearRuleView(APIView):
    @extend_schema(responses=WearRuleSerializer, summary="How a parameter's wear is projected")
    def get(self, request: Request, pk: int) -> Response:
        return Response(WearRuleSerializer(rule_of(get_object_or_404(Parameter, pk=pk))).data)

    @extend_schema(
        request=WearRuleSerializer,
        responses=WearRuleSerializer,
        summary="Change how a parameter's wear is projected",
    )
    def patch(self, request: Request, pk: int) -> Response:
        check_fleet_wide(request)
        parameter, body = get_object_or_404(Parameter, pk=pk), WearRuleSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        rule = set_wear_rule(parameter=parameter, values=body.validated_data)
        return Response(WearRuleSerializer(rule).data)


urlpatterns = [
    path("models/<path:model>/condition/", ModelConditionView.as_view(), name="api-condition"),
    path(
        "vehicles/<path:vehicle>/condition/",
        VehicleConditionView.as_view(),
        name="api-vehicle-condition",
    ),
    path("parameters/<int:pk>/wear-rule/", WearRuleView.as_view(), name="api-wear-rule"),
]
