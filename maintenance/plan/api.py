"""The plan, and what its views share with those of spares."""

from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from fleet.api.lookup import by_code
from fleet.api.paging import PageQuery, page_of
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from maintenance.models.plan import PlannedWork
from maintenance.plan.wording import explain_job, visible_work
from reliability.engine.api import json_response
from reliability.engine.store import states


class DepotQuery(serializers.Serializer[Any]):
    depot = serializers.CharField(required=False)


class PlanQuery(DepotQuery, PageQuery):
    model = serializers.CharField(required=False)
    vehicle = serializers.CharField(required=False)
    until = serializers.DateField(required=False, help_text="The last day of a visit.")
    overdue = serializers.BooleanField(required=False, allow_null=True)


class PlannedWorkSerializer(serializers.ModelSerializer[PlannedWork]):
    vehicle = serializers.CharField(source="vehicle.code")
    depot = serializers.CharField(source="vehicle.depot.code")
    model = serializers.CharField(source="model.code")
    unit = serializers.CharField(source="model.unit")
    interval_unit = serializers.SerializerMethodField(help_text="Of interval and age; mo: months.")
    component = serializers.CharField(source="component.code", allow_null=True)
    strategy = serializers.CharField(allow_blank=True)
    why = serializers.SerializerMethodField()

    class Meta:
        model = PlannedWork
        exclude = ["id"]

    def get_interval_unit(self, job: PlannedWork) -> str:
        return job.unit or job.model.unit

    def get_why(self, job: PlannedWork) -> str:
        return explain_job(job)


def listing(name: str, row: type[serializers.Serializer[Any]], **more: Any) -> Any:
    head: dict[str, Any] = {
        "stale": serializers.BooleanField(),
        "next": serializers.URLField(allow_null=True),
    }
    return inline_serializer(name, {**head, **more, "results": row(many=True)})


class PlanningView(APIView):
    query: type[serializers.Serializer[Any]]

    def chosen(self) -> dict[str, Any]:
        """The query's values, with codes turned into what they name."""
        query = self.query(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        rows = {
            "depot": Depot.objects.restrict(self.request.user),
            "vehicle": Vehicle.objects.restrict(self.request.user),
            "model": VehicleModel.objects.all(),
        }
        given = query.validated_data
        return {**given, **{n: by_code(rows[n], given[n]) for n in rows if given.get(n)}}

    def depots(self, chosen: dict[str, Any]) -> list[Depot]:
        depot = chosen.get("depot")
        return [depot] if depot else list(Depot.objects.restrict(self.request.user))

    def answer(self, results: Any, **more: Any) -> HttpResponse:
        stale = any(state.stale for state in states("plan").values())
        return json_response({"stale": stale, "next": None, **more, "results": results.data})


class PlanView(PlanningView):
    query = PlanQuery

    @extend_schema(
        parameters=[PlanQuery],
        responses=listing("Plan", PlannedWorkSerializer),
        summary="What falls due in the next year",
    )
    def get(self, request: Request) -> HttpResponse:
        chosen = self.chosen()
        paths = {"depot": "vehicle__depot", "until": "planned_on__lte"}
        names = ("depot", "model", "vehicle", "until", "overdue")
        wanted = {paths.get(n, n): chosen[n] for n in names if chosen.get(n) not in (None, "")}
        jobs, following = page_of(visible_work(request.user).filter(**wanted), request)  # type: ignore[arg-type]
        return self.answer(PlannedWorkSerializer(jobs, many=True), next=following)


urlpatterns = [
    path("plan/", PlanView.as_view(), name="api-plan"),
]
