"""The base of REST views that serve a job's stored results for one model."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from fleet.api.lookup import by_code
from fleet.models.catalogue import VehicleModel
from reliability.engine.store import FAILED, NOT_YET, Stored, encode, read


class StoredSerializer(serializers.Serializer[Any]):
    """What every stored result says of itself. Subclasses describe the rest, for the schema."""

    model = serializers.CharField()
    unit = serializers.CharField()
    stale = serializers.BooleanField(help_text="A change is not yet in these results.")
    computed_at = serializers.DateTimeField(allow_null=True)
    reason = serializers.CharField(allow_null=True, help_text="Why figures are withheld.")


class EstimateSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField(allow_null=True)
    lower = serializers.FloatField(allow_null=True)
    upper = serializers.FloatField(allow_null=True)
    reason = serializers.CharField(allow_null=True, required=False)
    note = serializers.CharField(allow_null=True, required=False)


class PointSerializer(serializers.Serializer[Any]):
    age = serializers.FloatField()
    value = serializers.FloatField(allow_null=True)
    lower = serializers.FloatField(allow_null=True)
    upper = serializers.FloatField(allow_null=True)


def code_field(source: str) -> serializers.CharField:
    return serializers.CharField(source=f"{source}.code", allow_null=True)


def json_response(data: Any) -> HttpResponse:
    """Results run to megabytes of numbers, which the standard encoder is slow to write."""
    return HttpResponse(encode(data), content_type="application/json")


def head_of(model: VehicleModel, stored: Stored) -> dict[str, Any]:
    """The fields of `StoredSerializer`, for results that are there."""
    return {
        "model": model.code,
        "unit": model.unit,
        "stale": stored.stale,
        "computed_at": stored.computed_at,
        "reason": None,
    }


class StoredResultView(APIView):
    """Set `job`, and route it at `models/<path:model>/…/`."""

    job = ""

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        """Turn ids into codes, and leave out what `self.request.user` may not see."""
        return dict(data)

    def get(self, request: Request, model: str) -> HttpResponse:
        record = by_code(VehicleModel.objects, model)
        stored = read(record.pk, self.job)
        head = head_of(record, stored)
        if stored.data is None:
            return json_response(head | {"reason": FAILED if stored.failed else NOT_YET})
        return json_response(head | self.present(record, stored.data))


def objects_field(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), required=False, help_text=help_text)


def described(serializer: type[StoredSerializer], summary: str) -> Any:
    return extend_schema_view(get=extend_schema(responses=serializer, summary=summary))
