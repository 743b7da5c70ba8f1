from typing import Any

from django.http import Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from reliability.engine.api import EstimateSerializer, code_field
from reliability.warnings.reading import Alarm, watchlist
from reliability.warnings.writes import acknowledge


class WarningSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="Names the warning when it is acknowledged.")
    model = code_field("model")
    component = code_field("component")
    depot = code_field("depot")
    since = serializers.DateField()
    until = serializers.DateField(allow_null=True, help_text="The last day of the records.")
    failures = serializers.IntegerField()
    expected = serializers.FloatField()
    excess = EstimateSerializer(help_text="The failures beyond those expected.")
    p_value = serializers.FloatField()
    basis = serializers.CharField(help_text="What is expected comes from parts' ages, or a rate.")
    vehicles = serializers.IntegerField()
    median_age = serializers.FloatField(allow_null=True)
    earlier_median_age = serializers.FloatField(allow_null=True)
    mode = serializers.CharField(allow_blank=True)
    supplier = serializers.CharField(allow_blank=True)
    acknowledged = serializers.SerializerMethodField()

    def get_acknowledged(self, alarm: Alarm) -> bool:
        return alarm.acknowledgement is not None


class WatchlistSerializer(serializers.Serializer[Any]):
    stale = serializers.BooleanField()
    tests = serializers.IntegerField(help_text="How many components at depots are watched.")
    warnings = WarningSerializer(many=True, source="alarms")


class AcknowledgementSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    note = serializers.CharField(max_length=500, allow_blank=True, default="")


class WarningsView(APIView):
    @extend_schema(responses=WatchlistSerializer, summary="The fleet's early warnings")
    def get(self, request: Request) -> Response:
        return Response(WatchlistSerializer(watchlist()).data)


class AcknowledgementsView(APIView):
    @extend_schema(
        request=AcknowledgementSerializer,
        responses={201: AcknowledgementSerializer},
        summary="Acknowledge an early warning",
    )
    def post(self, request: Request) -> Response:
        given = AcknowledgementSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        alarm = watchlist().find(given.validated_data["key"])
        if alarm is None:
            raise Http404
        actor: Any = request.user
        acknowledge(alarm=alarm, note=given.validated_data["note"], actor=actor)
        return Response(given.data, status=201)


urlpatterns = [
    path("warnings/", WarningsView.as_view(), name="api-warnings"),
    path("warnings/acknowledgements/", AcknowledgementsView.as_view(), name="api-acknowledgements"),
]
