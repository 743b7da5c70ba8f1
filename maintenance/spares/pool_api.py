"""The exchange pool."""

from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from maintenance.plan.api import PlanningView, listing
from maintenance.spares.api import OrderQuery
from maintenance.spares.pool import read_pools


class PoolSerializer(serializers.Serializer[Any]):
    component = serializers.CharField(source="component.code")
    needed = serializers.IntegerField(allow_null=True)
    reason = serializers.CharField(allow_null=True)
    shelf = serializers.IntegerField()
    repair = serializers.IntegerField()
    short = serializers.IntegerField(allow_null=True)
    removals = serializers.FloatField(allow_null=True, help_text="In the next 12 months.")
    turnaround = serializers.FloatField(allow_null=True, help_text="Mean days away for repair.")
    at_most = serializers.BooleanField(help_text="The turnaround includes time on the shelf.")


class PoolView(PlanningView):
    query = OrderQuery

    @extend_schema(
        parameters=[OrderQuery],
        responses=listing("Pools", PoolSerializer),
        summary="The spare units that keep a service level while others are repaired",
    )
    def get(self, request: Request) -> HttpResponse:
        chosen = self.chosen()
        limited = chosen.get("depot") or getattr(request.user, "depot_ids", None) is not None
        depot_ids = [depot.pk for depot in self.depots(chosen)] if limited else None
        return self.answer(
            PoolSerializer(read_pools(chosen["service_level"], depot_ids), many=True)
        )


urlpatterns = [path("parts/pool/", PoolView.as_view(), name="api-pool")]
