from typing import Any

from django.http import HttpResponse
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from fleet.api.lookup import by_code
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from reliability.engine.api import EstimateSerializer, code_field, json_response
from reliability.overview.norms import check_norms
from reliability.overview.overview import Overview
from reliability.overview.scope import EARLIEST, LATEST, Scope
from reliability.overview.sums import Figures


class ScopeSerializer(serializers.Serializer[Any]):
    model = serializers.CharField(required=False)
    depot = serializers.CharField(required=False)
    date_from = serializers.DateField(required=False, help_text="Its whole month is taken.")
    date_to = serializers.DateField(required=False, help_text="By default, the last 12 months.")

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        first, last = given.get("date_from", EARLIEST), given.get("date_to", LATEST)
        for name, day in (("date_from", first), ("date_to", last)):
            if not EARLIEST <= day <= LATEST:
                raise serializers.ValidationError({name: _("The date is out of range.")})
        if first > last:
            raise serializers.ValidationError({"date_to": _("The period ends before it begins.")})
        return given


class PeriodFiguresSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField(
        help_text="Usage, MTBF and cost cover the models that pool with it."
    )
    failures = serializers.IntegerField()
    availability = EstimateSerializer()
    downtime_days = serializers.FloatField()
    exposure = serializers.FloatField()
    mtbf = EstimateSerializer()
    cost = serializers.FloatField()
    cost_per_1000 = EstimateSerializer()
    partial = serializers.BooleanField(help_text="Too little of it is on record to compare it.")  # type: ignore[assignment]


class ModelFiguresSerializer(PeriodFiguresSerializer):
    model = serializers.CharField()


class TrendPointSerializer(PeriodFiguresSerializer):
    date_from = serializers.DateField()


class BurdenSerializer(serializers.Serializer[Any]):
    component = code_field("component")
    failures = serializers.IntegerField()
    downtime_hours = serializers.FloatField()
    cost = serializers.FloatField()
    planned_cost = serializers.FloatField(help_text="The part of the cost spent on planned work.")


class OddVehicleSerializer(serializers.Serializer[Any]):
    vehicle = code_field("vehicle")
    failures = serializers.IntegerField()
    expected = serializers.FloatField()
    p_value = serializers.FloatField()


class NormCheckSerializer(serializers.Serializer[Any]):
    model = code_field("model")
    component = code_field("component")
    indicator = serializers.CharField()
    norm = serializers.FloatField()
    actual = EstimateSerializer()
    verdict = serializers.CharField(help_text="met, missed, short (within its bounds) or unknown.")
    missed_at = serializers.SerializerMethodField()

    def get_missed_at(self, check: Any) -> list[str]:
        return [depot.code for depot in check.missed_at]


class OverviewSerializer(serializers.Serializer[Any]):
    stale = serializers.BooleanField()
    date_from = serializers.DateField()
    date_to = serializers.DateField()
    figures = PeriodFiguresSerializer()
    previous = PeriodFiguresSerializer(help_text="Of the period of the same length just before.")
    direction = serializers.CharField(
        allow_null=True, help_text="The MTBF against the previous one: worse, better or steady."
    )
    models = ModelFiguresSerializer(many=True)
    trend = TrendPointSerializer(many=True)
    components = BurdenSerializer(many=True)
    causes = serializers.DictField(child=serializers.IntegerField())
    vehicles = OddVehicleSerializer(many=True, help_text="They fail more than their age explains.")
    norms = NormCheckSerializer(many=True)


def _fields(figures: Figures) -> dict[str, Any]:
    return vars(figures) | {"partial": figures.partial}


class OverviewView(APIView):
    @extend_schema(
        parameters=[ScopeSerializer],
        responses=OverviewSerializer,
        summary="The figures of a period, for the fleet, a depot or a model",
    )
    def get(self, request: Request) -> HttpResponse:
        asked = ScopeSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        given = dict(asked.validated_data)
        for name, rows in (("model", VehicleModel.objects), ("depot", Depot.objects)):
            if name in given:
                given[name] = by_code(rows, given[name])
        actor: Any = request.user
        overview = Overview(Scope(**given), actor)
        same = ("stale", "date_from", "date_to", "figures", "previous", "direction", "causes")
        data = {name: getattr(overview, name) for name in same} | {
            "models": [
                _fields(f) | {"model": model.code} for model, f in overview.by_model.items()
            ],
            "trend": [
                _fields(point.figures) | {"date_from": point.date_from} for point in overview.trend
            ],
            "components": overview.burdens,
            "vehicles": overview.odd_vehicles,
            "norms": check_norms(overview),
        }
        return json_response(OverviewSerializer(data).data)


urlpatterns = [path("overview/", OverviewView.as_view(), name="api-overview")]
