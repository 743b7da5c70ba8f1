"""Each depot's repair quality, for one model."""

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


class RepairQualitySerializer(StoredSerializer):
    false_finding_rate = serializers.FloatField(required=False)
    depots = DepotQualitySerializer(many=True, required=False, help_text="Over all components.")
    components = objects_field("Each one's finding, its test of first lives, and its depots.")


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
