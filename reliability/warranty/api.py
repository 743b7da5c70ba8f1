"""Warranty failures of one model and its analogs."""

from typing import Any

from django.urls import path
from rest_framework import serializers

from fleet.models.catalogue import VehicleModel
from reliability.engine.api import StoredResultView, StoredSerializer, described, objects_field
from reliability.warranty.reading import name_vehicles


class WarrantySerializer(StoredSerializer):
    models = objects_field("This model and its analogs.")
    components = objects_field("Pooled MTBF, failure flow and jackknife of each.")
    limiting = serializers.DictField(required=False, allow_null=True)


@described(WarrantySerializer, "Warranty failures, pooled over analog models")
class WarrantyView(StoredResultView):
    job = "warranty"

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        return name_vehicles(data, self.request.user)  # type: ignore[arg-type]


urlpatterns = [
    path("models/<path:model>/warranty/", WarrantyView.as_view(), name="api-model-warranty"),
]
