"""The effect of operating conditions on one model, and the factors that users set."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.fleet_wide import check_fleet_wide
from fleet.api.limits import MAX_BATCH
from fleet.api.lookup import by_code
from fleet.models.catalogue import VehicleModel
from reliability.conditions.writes import set_factors
from reliability.engine.api import StoredResultView, StoredSerializer, described, objects_field
from reliability.models.conditions import ConditionFactor


class ConditionsSerializer(StoredSerializer):
    levels = objects_field("Each level of each condition, with its life factor and bounds.")
    components = objects_field("The same factors for single components.")
    months = objects_field("Failure flow in each month of the year.")
    reduced = serializers.DictField(required=False, help_text="Usage and MTBF, by depot too.")


class ConditionFactorSerializer(serializers.ModelSerializer[ConditionFactor]):
    class Meta:
        model = ConditionFactor
        fields = ["condition", "level", "factor", "reference"]


class ConditionFactorsSerializer(serializers.Serializer[Any]):
    factors = serializers.ListField(child=ConditionFactorSerializer(), max_length=MAX_BATCH)


@described(ConditionsSerializer, "The effect of operating conditions")
class ConditionsView(StoredResultView):
    job = "conditions"


class ConditionFactorsView(APIView):
    @extend_schema(responses=ConditionFactorsSerializer, summary="The factors that users have set")
    def get(self, request: Request, model: str) -> Response:
        rows = ConditionFactor.objects.filter(model=by_code(VehicleModel.objects, model))
        return Response(ConditionFactorsSerializer({"factors": rows.order_by("pk")}).data)

    @extend_schema(
        request=ConditionFactorsSerializer,
        responses=ConditionFactorsSerializer,
        summary="Replace the factors that users have set",
    )
    def put(self, request: Request, model: str) -> Response:
        check_fleet_wide(request)
        record = by_code(VehicleModel.objects, model)
        body = ConditionFactorsSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        factors = [ConditionFactor(**row) for row in body.validated_data["factors"]]
        set_factors(model=record, factors=factors)
        return self.get(request, model)


urlpatterns = [
    path("models/<path:model>/conditions/", ConditionsView.as_view(), name="api-model-conditions"),
    path(
        "models/<path:model>/condition-factors/",
        ConditionFactorsView.as_view(),
        name="api-model-condition-factors",
    ),
]
