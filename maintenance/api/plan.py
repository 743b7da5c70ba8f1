"""The plan, the demand for spares, the order list and the workshops' load."""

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
from maintenance.planning.supply import Need, order_list, read_needs, with_stock, workload
from maintenance.planning.wording import explain_job, visible_work
from maintenance.stats.stock import DEFAULT_SERVICE_LEVEL
from reliability.api.stored import json_response
from reliability.engine.store import states


class DepotQuery(serializers.Serializer[Any]):
    depot = serializers.CharField(required=False)


class OrderQuery(DepotQuery):
    service_level = serializers.FloatField(
        min_value=0.5, max_value=0.999, default=DEFAULT_SERVICE_LEVEL
    )

    def validate_service_level(self, level: float) -> float:
        if not 0 < level < 1:  # NaN passes both limits
            raise serializers.ValidationError(
                self.fields["service_level"].error_messages["invalid"]
            )
        return level


class SparesQuery(OrderQuery):
    model = serializers.CharField(required=False)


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
    component = serializers.CharField(source="component.code", allow_null=True)
    strategy = serializers.CharField(allow_blank=True)
    why = serializers.SerializerMethodField()

    class Meta:
        model = PlannedWork
        exclude = ["id"]

    def get_why(self, job: PlannedWork) -> str:
        return explain_job(job)


class NeedSerializer(serializers.Serializer[Any]):
    component = serializers.CharField(source="component.code")
    mean = serializers.FloatField(allow_null=True, help_text="Parts in the next 365 days.")
    stock = serializers.SerializerMethodField()
    norm = serializers.FloatField(allow_null=True, help_text="Per 100 vehicles a year.")
    reason = serializers.CharField(allow_null=True)
    basis = serializers.SerializerMethodField()
    fitted_failures = serializers.IntegerField()
    monthly = serializers.ListField(child=serializers.FloatField(), help_text="Mean by month.")
    stock_by_month = serializers.ListField(
        source="stock", child=serializers.IntegerField(), help_text="From today to its end."
    )

    def get_stock(self, need: Need) -> int | None:
        return need.stock[-1] if need.stock else None

    def get_basis(self, need: Need) -> list[str]:
        return sorted(need.bases)


class OrderSerializer(serializers.Serializer[Any]):
    depot = serializers.CharField(source="depot.code")
    component = serializers.CharField(source="component.code")
    quantity = serializers.IntegerField()
    needed = serializers.IntegerField()
    demand = serializers.FloatField()
    on_hand = serializers.IntegerField(allow_null=True)
    on_order = serializers.IntegerField()
    lead_days = serializers.IntegerField()
    through = serializers.DateField(help_text="The month to whose end the stock must last.")


class WorkloadSerializer(serializers.Serializer[Any]):
    depot = serializers.CharField(source="depot.code")
    month = serializers.DateField()
    services = serializers.FloatField()
    planned = serializers.FloatField()
    repairs = serializers.FloatField()
    hours = serializers.FloatField()
    capacity = serializers.FloatField(allow_null=True)


def _listing(name: str, row: type[serializers.Serializer[Any]], **more: Any) -> Any:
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
        responses=_listing("Plan", PlannedWorkSerializer),
        summary="What falls due in the next year",
    )
    def get(self, request: Request) -> HttpResponse:
        chosen = self.chosen()
        paths = {"depot": "vehicle__depot", "until": "planned_on__lte"}
        names = ("depot", "model", "vehicle", "until", "overdue")
        wanted = {paths.get(n, n): chosen[n] for n in names if chosen.get(n) not in (None, "")}
        jobs, following = page_of(visible_work(request.user).filter(**wanted), request)  # type: ignore[arg-type]
        return self.answer(PlannedWorkSerializer(jobs, many=True), next=following)


class SparesView(PlanningView):
    query = SparesQuery

    @extend_schema(
        parameters=[SparesQuery],
        responses=_listing(
            "Spares", NeedSerializer, months=serializers.ListField(child=serializers.DateField())
        ),
        summary="Demand for spares in the next 365 days",
    )
    def get(self, request: Request) -> HttpResponse:
        chosen = self.chosen()
        models = [chosen["model"].pk] if chosen.get("model") else None
        needs = read_needs(chosen["service_level"], chosen.get("depot") or None, models)
        return self.answer(NeedSerializer(needs.rows, many=True), months=needs.months)


class OrdersView(PlanningView):
    query = OrderQuery

    @extend_schema(
        parameters=[OrderQuery],
        responses=_listing("Orders", OrderSerializer),
        summary="What to order, against the stock on hand",
    )
    def get(self, request: Request) -> HttpResponse:
        chosen = self.chosen()
        orders = order_list(with_stock(self.depots(chosen)), chosen["service_level"])
        return self.answer(OrderSerializer([o for o in orders if o.quantity], many=True))


class WorkloadView(PlanningView):
    query = DepotQuery

    @extend_schema(
        parameters=[DepotQuery],
        responses=_listing("Workloads", WorkloadSerializer),
        summary="Labour by depot and month, against capacity",
    )
    def get(self, request: Request) -> HttpResponse:
        return self.answer(WorkloadSerializer(workload(self.depots(self.chosen()))[0], many=True))


urlpatterns = [
    path("plan/", PlanView.as_view(), name="api-plan"),
    path("spares/", SparesView.as_view(), name="api-spares"),
    path("orders/", OrdersView.as_view(), name="api-orders"),
    path("workload/", WorkloadView.as_view(), name="api-workload"),
]
