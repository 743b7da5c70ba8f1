"""The demand for spares, the order list and the workshops' load."""

from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from maintenance.plan.api import DepotQuery, PlanningView, listing
from maintenance.spares.supply import Need, order_list, read_needs, with_stock, workload
from maintenance.stats.stock import DEFAULT_SERVICE_LEVEL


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


class SparesView(PlanningView):
    query = SparesQuery

    @extend_schema(
        parameters=[SparesQuery],
        responses=listing(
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
        responses=listing("Orders", OrderSerializer),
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
        responses=listing("Workloads", WorkloadSerializer),
        summary="Labour by depot and month, against capacity",
    )
    def get(self, request: Request) -> HttpResponse:
        return self.answer(WorkloadSerializer(workload(self.depots(self.chosen()))[0], many=True))


urlpatterns = [
    path("spares/", SparesView.as_view(), name="api-spares"),
    path("orders/", OrdersView.as_view(), name="api-orders"),
    path("workload/", WorkloadView.as_view(), name="api-workload"),
]
