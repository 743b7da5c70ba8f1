"""A model's intervals, strategies and suppliers."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers

from fleet.models.catalogue import VehicleModel
from maintenance.intervals.reading import (
    advice_rows,
    failed_components,
    level_contents,
    rank_suppliers,
    yearly_saving,
)
from reliability.engine.api import StoredResultView, StoredSerializer


class ComponentAdviceSerializer(serializers.Serializer[Any]):
    component = serializers.CharField()
    name = serializers.CharField()
    unit = serializers.CharField(required=False, help_text="Of its intervals and lives.")
    failures = serializers.IntegerField()
    strategy = serializers.CharField(allow_null=True)
    interval = serializers.FloatField(allow_null=True, help_text="The adopted one.")
    rule = serializers.CharField()
    suggestion = serializers.DictField(help_text="strategy and reason.")
    proposal = serializers.DictField(allow_null=True, help_text="Set when the advice has moved.")
    costs = serializers.DictField(help_text="preventive, repair and damage.")
    replacement = serializers.DictField()
    options = serializers.DictField(help_text="age, cycle, reliability, adopted and planned.")
    suppliers = serializers.ListField(child=serializers.DictField())


class IntervalsSerializer(StoredSerializer):
    components = ComponentAdviceSerializer(many=True, required=False)
    failed = serializers.ListField(child=serializers.CharField(), required=False)
    service_levels = serializers.ListField(child=serializers.DictField(), required=False)


@extend_schema_view(
    get=extend_schema(responses=IntervalsSerializer, summary="A model's strategies and intervals")
)
class IntervalsView(StoredResultView):
    job = "intervals"

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        rows = advice_rows(model, data)
        levels = [
            {"level": each["level"].code, "period": each["level"].period, "takes": each["contents"]}
            for each in level_contents(model, rows)
        ]
        return {
            "components": [_advice(row) for row in rows],
            "failed": failed_components(model, data),
            "service_levels": levels,
        }


def _advice(row: dict[str, Any]) -> dict[str, Any]:
    terms = row["terms"]
    return {
        **{
            key: row[key]
            for key in ("component", "name", "unit", "suggestion", "proposal", "replacement")
        },
        "failures": row["life"]["failures"],
        "strategy": terms["strategy"] or None,
        "interval": terms["interval"],
        "rule": terms["rule"],
        "costs": {name: terms[name] for name in ("preventive", "repair", "damage")},
        "options": {
            rule: {**option, "yearly_saving": yearly_saving(row, option)}
            for rule, option in row["options"].items()
        },
        "suppliers": [
            {**bid.row, "age": bid.age, "cost_rate": bid.cost_rate}
            for bid in rank_suppliers(row, terms["damage"]["value"] or 0.0)
        ],
    }


urlpatterns = [
    path("models/<path:model>/intervals/", IntervalsView.as_view(), name="api-intervals"),
]
