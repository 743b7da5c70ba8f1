"""A model's back-test."""

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers

from reliability.engine.api import StoredResultView, StoredSerializer


class BacktestSerializer(StoredSerializer):
    date_from = serializers.DateField(required=False)
    date_to = serializers.DateField(required=False)
    months = serializers.ListField(child=serializers.DateField(), required=False)
    usage = serializers.FloatField(required=False)
    failures = serializers.DictField(required=False, help_text="forecast, happened, same_rate.")
    parts = serializers.DictField(required=False, help_text="The same, for all parts used.")
    components = serializers.ListField(child=serializers.DictField(), required=False)


@extend_schema_view(
    get=extend_schema(responses=BacktestSerializer, summary="Last year's forecast and its outcome")
)
class BacktestView(StoredResultView):
    job = "backtest"


urlpatterns = [
    path("models/<path:model>/backtest/", BacktestView.as_view(), name="api-backtest"),
]
