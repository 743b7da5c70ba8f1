from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from fleet.api.lookup import by_code
from fleet.models.catalogue import VehicleModel
from reliability.engine.api import (
    EstimateSerializer,
    PointSerializer,
    StoredSerializer,
    json_response,
)
from reliability.report.details_job import add_details
from reliability.report.reading import full_report


class LifeSerializer(serializers.Serializer[Any]):
    failures = serializers.IntegerField(allow_null=True)
    suspensions = serializers.IntegerField(allow_null=True)
    best = serializers.CharField(allow_null=True)
    reason = serializers.CharField(allow_null=True)
    survival = PointSerializer(many=True)
    fits = serializers.DictField(child=serializers.DictField(), help_text="By the law's name.")


class ReportComponentSerializer(serializers.Serializer[Any]):
    component = serializers.CharField()
    name = serializers.CharField()
    unit = serializers.CharField(required=False, help_text="Of its lives, MTBF and interval.")
    positions = serializers.IntegerField()
    failed = serializers.BooleanField(help_text="Its analysis raised an error.")
    reason = serializers.CharField(allow_null=True)
    failures = serializers.IntegerField(allow_null=True)
    exposure = serializers.FloatField(allow_null=True)
    mtbf = EstimateSerializer()
    availability = EstimateSerializer()
    lives = serializers.DictField(child=LifeSerializer(), help_text="all, first, later, removal.")
    renewal = PointSerializer(many=True, help_text="Of one position.")
    expected_failures = serializers.FloatField(allow_null=True)
    usage_per_failure = serializers.FloatField(allow_null=True)
    replacement = serializers.DictField(allow_null=True)
    spares_next_year = serializers.DictField(allow_null=True)
    repair_quality = serializers.ListField(child=serializers.DictField())
    restoration = serializers.DictField()
    details = serializers.DictField(required=False, allow_null=True)


class AvailabilitiesSerializer(serializers.Serializer[Any]):
    inherent = EstimateSerializer()
    operational = EstimateSerializer()


class ReportSerializer(StoredSerializer):
    vehicles = serializers.IntegerField(allow_null=True)
    exposure = serializers.FloatField(allow_null=True)
    failures = serializers.IntegerField(allow_null=True)
    mtbf = EstimateSerializer()
    availability = AvailabilitiesSerializer()
    renewal = PointSerializer(many=True)
    economic_life = serializers.DictField(
        required=False, help_text="years, cost_per_year, not_before and reason."
    )
    notes = serializers.ListField(child=serializers.CharField(), required=False)
    components = ReportComponentSerializer(many=True)
    details = serializers.DictField(required=False, allow_null=True)
    details_stale = serializers.BooleanField(required=False)


class ReportQuerySerializer(serializers.Serializer[Any]):
    details = serializers.BooleanField(
        default=False, help_text="Add the slower analyses: trends, failure modes, checks of fit."
    )


class ReportView(APIView):
    @extend_schema(
        parameters=[ReportQuerySerializer],
        responses=ReportSerializer,
        summary="A model's reliability report",
    )
    def get(self, request: Request, model: str) -> HttpResponse:
        asked = ReportQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        record = by_code(VehicleModel.objects, model)
        report = full_report(record)
        if asked.validated_data["details"]:
            add_details(report, record.pk)
        return json_response(report)


urlpatterns = [path("models/<path:model>/report/", ReportView.as_view(), name="api-report")]
