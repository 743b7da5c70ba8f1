"""A model's economic life, its vehicles' costs and verdicts, and the capital that they take."""

from typing import Any

from django.urls import path
from rest_framework import serializers

from fleet.models.catalogue import VehicleModel
from maintenance.economics.job import ECONOMICS
from maintenance.economics.reading import capital_plan, work_sums
from maintenance.models.economics import VehicleCost
from reliability.engine.api import StoredResultView, StoredSerializer, described, objects_field

LIFE = ("years", "cost_per_year", "not_before", "reason", "years_bounds", "curve")
FIGURES = [field.name for field in VehicleCost._meta.fields if not field.is_relation]


class EconomicsSerializer(StoredSerializer):
    economic_life = serializers.DictField(required=False, help_text=", ".join(LIFE))
    vehicles = objects_field("Each vehicle's spend, rank and verdict.")
    capital = objects_field("By year, from 1: vehicles, price, resale and net.")
    work = serializers.DictField(required=False, help_text="Counts of the last 12 months' work.")


@described(EconomicsSerializer, "A model's economic life, and which vehicles to replace")
class EconomicsView(StoredResultView):
    job = ECONOMICS

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        actor: Any = self.request.user
        costs = VehicleCost.objects.restrict(actor).filter(model=model).order_by("rank", "pk")
        return {
            "economic_life": {name: data.get(name) for name in LIFE},
            "vehicles": [
                dict(zip(("vehicle", *FIGURES), row, strict=True))
                for row in costs.values_list("vehicle__code", *FIGURES)
            ],
            "capital": [
                vars(year) | {"net": year.net} for year in capital_plan(actor, {model.pk: data})
            ],
            "work": dict(work_sums(actor, [model.pk])),
        }


urlpatterns = [
    path("models/<path:model>/economics/", EconomicsView.as_view(), name="api-economics"),
]
