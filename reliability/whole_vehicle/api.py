from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers

from reliability.engine.api import PointSerializer, StoredResultView, StoredSerializer


class AtHorizonSerializer(serializers.Serializer[Any]):
    expected_failures = serializers.FloatField(help_text="H")
    usage_per_failure = serializers.FloatField(allow_null=True, help_text="L₀")
    curve = PointSerializer(many=True, required=False)


class WhatIfSerializer(serializers.Serializer[Any]):
    factor = serializers.FloatField(help_text="The vehicle, were this element's lives so long.")
    operated = AtHorizonSerializer()
    stops = AtHorizonSerializer()


class ElementModeSerializer(serializers.Serializer[Any]):
    mode = serializers.CharField(allow_blank=True, help_text="Blank for cards that name none.")
    failures = serializers.IntegerField()
    operated = AtHorizonSerializer()
    designed = AtHorizonSerializer()


class ElementSerializer(serializers.Serializer[Any]):
    component = serializers.CharField()
    name = serializers.CharField()
    positions = serializers.ListField(child=serializers.CharField(allow_blank=True))
    positions_needed = serializers.IntegerField()
    parts = serializers.IntegerField()
    parts_needed = serializers.IntegerField()
    safety_critical = serializers.BooleanField()
    basis = serializers.CharField(help_text="fitted, entered, rate, none or failed.")
    operated = AtHorizonSerializer(help_text="With all under it.")
    designed = AtHorizonSerializer()
    stops = AtHorizonSerializer()
    shares = serializers.DictField(child=serializers.FloatField(allow_null=True))
    what_if = WhatIfSerializer(many=True)
    modes = ElementModeSerializer(many=True, help_text="They add up to its own H, without parts.")


class WholeVehicleSerializer(StoredSerializer):
    horizon = serializers.FloatField(required=False)
    operated = AtHorizonSerializer(required=False)
    designed = AtHorizonSerializer(required=False)
    stops = AtHorizonSerializer(required=False, help_text="Less what a spare member covers.")
    mission = PointSerializer(many=True, required=False)
    observed = PointSerializer(many=True, required=False)
    elements = ElementSerializer(many=True, required=False)


@extend_schema_view(
    get=extend_schema(
        responses=WholeVehicleSerializer, summary="A model's block diagram, worked out"
    )
)
class WholeVehicleView(StoredResultView):
    job = "vehicle"


urlpatterns = [
    path("models/<path:model>/whole-vehicle/", WholeVehicleView.as_view(), name="api-whole-vehicle")
]
