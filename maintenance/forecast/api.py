"""The forecast of the fleet and of a model, and a model's back-test."""

from typing import Any, cast

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request

from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import Token, User
from fleet.models.vehicles import Vehicle
from maintenance.forecast.job import FORECAST
from maintenance.forecast.presenting import present_fleet, present_forecast
from maintenance.forecast.totals import read_fleet
from maintenance.plan.api import DepotQuery, PlanningView
from reliability.engine import read
from reliability.engine.api import (
    StoredResultView,
    StoredSerializer,
    described,
    json_response,
    objects_field,
)
from reliability.engine.store import states


class ForecastSerializer(StoredSerializer):
    as_of = serializers.DateField(required=False, help_text="The first day that is forecast.")
    records_to = serializers.DateField(required=False)
    gaps = serializers.ListField(
        child=serializers.DateField(), required=False, help_text="Months taken as missing."
    )
    ahead = serializers.DictField(
        required=False,
        help_text="By 1, 3 and 12 months: failures, cost, components, depots and vehicles.",
    )
    next_to_fail = objects_field("vehicle, chance (of a failure in 30 days), components, why.")
    left_out = objects_field("vehicle, why.")


@described(ForecastSerializer, "A model's failures and their cost in 1, 3 and 12 months")
class ForecastView(StoredResultView):
    job = FORECAST

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        user = self.request.user
        results = {
            key: read(model.pk, FORECAST, key).data or {} for key in ("vehicles", "left_out")
        }
        vehicles = Vehicle.objects.restrict(user).filter(model=model)
        return present_forecast(results | {"": data}, vehicles, Depot.objects.restrict(user))


class FleetForecastSerializer(serializers.Serializer[Any]):
    stale = serializers.BooleanField()
    as_of = serializers.DateField(allow_null=True)
    reason = serializers.CharField(allow_null=True)
    ahead = serializers.DictField(
        help_text="By 1, 3 and 12 months: failures, cost, models, depots and components."
    )
    left_out = objects_field("model, reason.")


class FleetForecastView(PlanningView):
    query = DepotQuery

    @extend_schema(
        parameters=[DepotQuery],
        responses=FleetForecastSerializer,
        summary="The failures and their cost in 1, 3 and 12 months, at all your depots",
    )
    def get(self, request: Request) -> HttpResponse:
        depot = self.chosen().get("depot")
        stale = any(state.stale for state in states(FORECAST).values())
        fleet = read_fleet(
            depot_ids={depot.pk} if depot else cast(User | Token, request.user).depot_ids
        )
        return json_response({"stale": stale} | present_fleet(fleet))


class BacktestSerializer(StoredSerializer):
    date_from = serializers.DateField(required=False)
    date_to = serializers.DateField(required=False)
    months = serializers.ListField(child=serializers.DateField(), required=False)
    usage = serializers.FloatField(required=False)
    failures = serializers.DictField(required=False, help_text="forecast, happened, same_rate.")
    parts = serializers.DictField(required=False, help_text="The same, for all parts used.")
    components = serializers.ListField(child=serializers.DictField(), required=False)
    track_record = serializers.DictField(
        required=False,
        help_text="forecasts, one for each past quarter; their errors: ahead; the same of cost.",
    )


@extend_schema_view(
    get=extend_schema(responses=BacktestSerializer, summary="Last year's forecast and its outcome")
)
class BacktestView(StoredResultView):
    job = "backtest"


urlpatterns = [
    path("forecast/", FleetForecastView.as_view(), name="api-fleet-forecast"),
    path("models/<path:model>/forecast/", ForecastView.as_view(), name="api-forecast"),
    path("models/<path:model>/backtest/", BacktestView.as_view(), name="api-backtest"),
]
