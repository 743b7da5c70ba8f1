"""Design or depot, conditions, measures and warranty, each for one model."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.limits import MAX_BATCH
from fleet.api.lookup import by_code
from fleet.kinds.base import KINDS
from fleet.models.catalogue import VehicleModel
from reliability.api.access import check_fleet_wide
from reliability.api.stored import EstimateSerializer, StoredResultView, StoredSerializer
from reliability.engine.store import read_keys
from reliability.models.conditions import ConditionFactor
from reliability.models.measures import Measure
from reliability.warranty import name_vehicles
from reliability.writes.conditions import set_factors


def _objects(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), required=False, help_text=help_text)


class DepotQualitySerializer(EstimateSerializer):
    depot = serializers.CharField()
    repairs = serializers.IntegerField()
    failures = serializers.IntegerField()
    verdict = serializers.CharField(help_text="usual, good, poor, harsh or unconfirmed.")


class RepairQualitySerializer(StoredSerializer):
    false_finding_rate = serializers.FloatField(required=False)
    depots = DepotQualitySerializer(many=True, required=False, help_text="Over all components.")
    components = _objects("Each one's finding, its test of first lives, and its depots.")


class ConditionsSerializer(StoredSerializer):
    levels = _objects("Each level of each condition, with its life factor and bounds.")
    components = _objects("The same factors for single components.")
    months = _objects("Failure flow in each month of the year.")
    reduced = serializers.DictField(required=False, help_text="Usage and MTBF, by depot too.")


class MeasureResultsSerializer(StoredSerializer):
    measures = _objects("Each with verdict, life_ratio, failures_avoided and economic_effect.")


class WarrantySerializer(StoredSerializer):
    models = _objects("This model and its analogs.")
    components = _objects("Pooled MTBF, failure flow and jackknife of each.")
    limiting = serializers.DictField(required=False, allow_null=True)


class ConditionFactorSerializer(serializers.ModelSerializer[ConditionFactor]):
    class Meta:
        model = ConditionFactor
        fields = ["condition", "level", "factor", "reference"]


class ConditionFactorsSerializer(serializers.Serializer[Any]):
    factors = serializers.ListField(child=ConditionFactorSerializer(), max_length=MAX_BATCH)


def _described(serializer: type[StoredSerializer], summary: str) -> Any:
    return extend_schema_view(get=extend_schema(responses=serializer, summary=summary))


@_described(RepairQualitySerializer, "Design or depot: each depot's repair quality")
class RepairQualityView(StoredResultView):
    job = "repair_quality"


@_described(ConditionsSerializer, "The effect of operating conditions")
class ConditionsView(StoredResultView):
    job = "conditions"


@_described(MeasureResultsSerializer, "Did it work? Each measure's before and after")
class MeasureResultsView(StoredResultView):
    job = "measures"

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        results, kind = read_keys(model.pk, self.job).data, KINDS["measures"]
        rows = Measure.objects.filter(model=model).select_related("model", "component", "depot")
        return {
            "measures": [
                {"id": row.pk, **kind.row_of(row), **results.get(str(row.pk), {})} for row in rows
            ]
        }


@_described(WarrantySerializer, "Warranty failures, pooled over analog models")
class WarrantyView(StoredResultView):
    job = "warranty"

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        return name_vehicles(data, self.request.user)  # type: ignore[arg-type]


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
    path(f"models/<path:model>/{name}/", view.as_view(), name=f"api-model-{name}")
    for name, view in {
        "repair-quality": RepairQualityView,
        "conditions": ConditionsView,
        "condition-factors": ConditionFactorsView,
        "measures": MeasureResultsView,
        "warranty": WarrantyView,
    }.items()
]
