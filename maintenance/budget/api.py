"""The availability budget of a model, or of a design."""

from typing import Any

from django.http import HttpResponse
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from fleet.api.lookup import by_code
from fleet.models.catalogue import VehicleModel
from maintenance.budget.allowances import model_budget, restored_within, sheet_budget, with_times
from maintenance.models.sheets import LARGEST, SMALLEST, Sheet
from maintenance.sheets.job import JOB, WHOLE_VEHICLE
from maintenance.stats.availability_budget import check_required
from reliability.engine.api import StoredResultView, StoredSerializer, json_response
from reliability.engine.store import REPORT, read_keys


def _figure() -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, required=False)


class RequiredQuery(serializers.Serializer[Any]):
    required = serializers.FloatField(help_text="The availability K, above 0 and under 1.")  # type: ignore[assignment]

    def validate_required(self, required: float) -> float:
        try:
            return check_required(required)
        except ValueError as error:
            raise serializers.ValidationError(_(str(error))) from None


class RequiredTimeQuery(RequiredQuery):
    hours = serializers.FloatField(
        min_value=SMALLEST,
        max_value=LARGEST,
        required=False,
        help_text="A required restoration time; adds V(t) at it as `restored_within`.",
    )


class AllowanceSerializer(serializers.Serializer[Any]):
    component = serializers.CharField(required=False)
    name = serializers.CharField()
    failures = serializers.IntegerField(required=False)
    mtbf = _figure()
    mtbf_hours = _figure()
    restoration_hours = _figure()
    allowed_hours = _figure()
    over_budget = serializers.BooleanField(allow_null=True)
    availability_gain = _figure()
    sufficient_mtbf = _figure()
    sufficient_mtbf_hours = _figure()
    find_hours = _figure()
    fix_hours = _figure()
    waiting_hours = _figure()
    restored_within = serializers.DictField(required=False, allow_null=True)


class BudgetSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField()
    reason = serializers.CharField(allow_null=True)
    required = _figure()  # type: ignore[assignment]
    availability = _figure()
    met = serializers.BooleanField(allow_null=True, required=False)
    mtbf_hours = _figure()
    restoration_hours = _figure()
    allowed_hours = _figure()
    components = AllowanceSerializer(many=True, required=False, help_text="Over budget first.")


class ModelBudgetSerializer(StoredSerializer, BudgetSerializer):
    find_hours = _figure()
    fix_hours = _figure()
    waiting_hours = _figure()
    restored_within = serializers.DictField(required=False, allow_null=True)


class ModelBudgetView(StoredResultView):
    job = REPORT

    @extend_schema(
        parameters=[RequiredTimeQuery],
        responses=ModelBudgetSerializer,
        summary="A model's availability budget",
    )
    def get(self, request: Request, model: str) -> HttpResponse:
        query = RequiredTimeQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        self.asked = query.validated_data
        return super().get(request, model)

    def present(self, model: VehicleModel, data: Any) -> dict[str, Any]:
        work = read_keys(model.pk, JOB)
        budget = with_times(model_budget(data, model, self.asked["required"]), work.data.get(""))
        for row in (budget, *budget["components"]):
            curve = work.data.get(str(row.pop("id", WHOLE_VEHICLE)))
            if "hours" in self.asked:
                row["restored_within"] = curve and restored_within(curve, self.asked["hours"])
        return budget | ({"stale": True} if work.stale else {})


class SheetBudgetView(APIView):
    @extend_schema(
        parameters=[RequiredQuery],
        responses=BudgetSerializer,
        summary="The availability budget of a sheet's typed repairs",
    )
    def get(self, request: Request, sheet: str) -> HttpResponse:
        query = RequiredQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        found = by_code(Sheet.objects, sheet)
        budget = sheet_budget(found, query.validated_data["required"])
        return json_response({"sheet": found.code, "unit": found.unit} | budget)


urlpatterns = [
    path(
        "models/<path:model>/availability-budget/",
        ModelBudgetView.as_view(),
        name="api-availability-budget",
    ),
    path(
        "sheets/<path:sheet>/availability-budget/",
        SheetBudgetView.as_view(),
        name="api-sheet-budget",
    ),
]
