"""Each depot's repair quality, for one model."""

from typing import Any

from django.urls import path
from rest_framework import serializers

from reliability.engine.api import (
    EstimateSerializer,
    StoredResultView,
    StoredSerializer,
    described,
    objects_field,
)


class DepotQualitySerializer(EstimateSerializer):
    depot = serializers.CharField()
    repairs = serializers.IntegerField()
    failures = serializers.IntegerField()
    verdict = serializers.CharField(help_text="usual, good, poor, harsh or unconfirmed.")


class RepeatRateSerializer(serializers.Serializer[Any]):
    repairs = serializers.IntegerField()
    repeats = serializers.IntegerField()
    share = serializers.FloatField()
    expected = serializers.FloatField(help_text="At each vehicle's own rate of failures.")
    ratio = EstimateSerializer(help_text="Repeats over those expected.")
    excessive = serializers.BooleanField(help_text="Beyond chance, and by a quarter or more.")


class DepotRepeatsSerializer(RepeatRateSerializer):
    depot = serializers.CharField(help_text="Where the first of the two repairs was done.")


class ComponentRepeatsSerializer(RepeatRateSerializer):
    component = serializers.CharField()
    depots = DepotRepeatsSerializer(many=True)


class RepeatsSerializer(serializers.Serializer[Any]):
    days = serializers.IntegerField(help_text="A failure within these days is a repeat.")
    same_component = serializers.BooleanField(help_text="Else any failure of the vehicle counts.")
    reason = serializers.CharField(allow_null=True)
    all = RepeatRateSerializer(allow_null=True)
    depots = DepotRepeatsSerializer(many=True)
    components = ComponentRepeatsSerializer(many=True)


class RepairQualitySerializer(StoredSerializer):
    false_finding_rate = serializers.FloatField(required=False)
    depots = DepotQualitySerializer(many=True, required=False, help_text="Over all components.")
    components = objects_field("Each one's finding, its test of first lives, and its depots.")
    repeats = RepeatsSerializer(required=False)


@described(RepairQualitySerializer, "Design or depot: each depot's repair quality")
class RepairQualityView(StoredResultView):
    job = "repair_quality"


urlpatterns = [
    path(
        "models/<path:model>/repair-quality/",
        RepairQualityView.as_view(),
        name="api-model-repair-quality",
    ),
]
