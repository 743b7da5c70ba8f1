"""Each measure's before and after, for one model."""

from typing import Any

from django.urls import path

from fleet.kinds.base import KINDS
from fleet.models.catalogue import VehicleModel
from reliability.engine.api import StoredResultView, StoredSerializer, described, objects_field
from reliability.engine.store import read_keys
from reliability.models.measures import Measure


class MeasureResultsSerializer(StoredSerializer):
    measures = objects_field("Each with verdict, life_ratio, failures_avoided and economic_effect.")


@described(MeasureResultsSerializer, "Did it work? Each measure's before and after")
class MeasureResultsView(StoredResultView):
    job = "measures"

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        results, kind = read_keys(model.pk, self.job).data, KINDS["measures"]
        rows = Measure.objects.filter(model=model).select_related("model", "component", "depot")
        return {
            "measures": [
                {"id": row.pk, **kind.row_of(row), **results.get(str(row.pk), {})} for row in rows
            ]
        }


urlpatterns = [
    path("models/<path:model>/measures/", MeasureResultsView.as_view(), name="api-model-measures"),
]
