"""Kinds that people name by a code: depots, models, vehicles, components and parameters."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, Row, register
from fleet.kinds.columns import Column, Type, columns_of
from fleet.models.catalogue import Component, Fitment, Parameter, VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import Actor
from fleet.models.vehicles import Vehicle
from fleet.writes.components import ComponentWriter, ParameterWriter
from fleet.writes.depots import DepotWriter
from fleet.writes.lookup import FITTING
from fleet.writes.vehicles import ModelWriter, VehicleWriter


def code_column(model: Any, name: str, label: Any, example: str) -> Column:
    return Column.of(model, name, "code", label=label, required=True, example=example)


class ComponentKind(Kind):
    """A row gives a component and how it sits on the models that the row lists."""

    def visible(self, actor: Actor) -> QuerySet[Any]:
        fitments = Fitment.objects.select_related("model").order_by("pk")
        return super().visible(actor).prefetch_related(Prefetch("fitments", fitments), "modes")

    def value_of(self, instance: Any, column: Column) -> Any:
        fitments = instance.fitments.all()
        if column.name == "models":
            return [fitment.model.code for fitment in fitments]
        if column.name == "modes":
            return [mode.name for mode in instance.modes.all()]
        fitted = fitments and column.name in FITTING
        return super().value_of(fitments[0] if fitted else instance, column)

    def export_rows(self, actor: Actor) -> Iterator[Row]:
        """Where models differ in positions or costs, each group of them gets a row."""
        for component in sorted(self.visible(actor), key=lambda found: (_depth(found), found.pk)):
            row = self.row_of(component)
            groups: dict[str, Row] = {}
            for fitment in component.fitments.all():
                fitting = {name: getattr(fitment, name) for name in FITTING}
                group = groups.setdefault(repr(fitting), row | fitting | {"models": []})
                group["models"].append(fitment.model.code)
            yield from groups.values() or [row]


def _depth(component: Component) -> int:
    return _depth(component.parent) + 1 if component.parent else 0


register(
    Kind(
        "depots",
        _("Depots"),
        Depot,
        (
            code_column(Depot, "depot", _("depot"), "North"),
            Column.of(Depot, "name"),
            Column.of(Depot, "time_zone", example="Europe/Moscow"),
        ),
        DepotWriter,
        order=10,
    )
)
register(
    Kind(
        "models",
        _("Models"),
        VehicleModel,
        (
            code_column(VehicleModel, "model", _("model"), "T1"),
            *columns_of(VehicleModel, "name", "unit", "normative_life", "mean_speed"),
            *columns_of(VehicleModel, "hours_per_day", "warranty_usage", "warranty_months"),
            Column.of(VehicleModel, "all_listed"),
            *columns_of(VehicleModel, "price", "resale_loss", "interest_rate", "downtime_cost"),
        ),
        ModelWriter,
        order=20,
    )
)
register(
    Kind(
        "vehicles",
        _("Vehicles"),
        Vehicle,
        (
            code_column(Vehicle, "vehicle", _("vehicle"), "V1"),
            Column.of(Vehicle, "model", required=True, example="T1"),
            Column.of(Vehicle, "depot", required=True, example="North"),
            *columns_of(Vehicle, "unit", "in_service_on", "observed_from", "original_parts"),
            *columns_of(Vehicle, "retired_on", "plate", "vin", "first_depot", "records_from"),
            *columns_of(Vehicle, "complete_to", "meter_rollover", "road_class", "climate"),
            *columns_of(Vehicle, "load_factor", "file_from", "file_to", "still_in_service"),
        ),
        VehicleWriter,
        order=30,
    )
)
register(
    ComponentKind(
        "components",
        _("Components"),
        Component,
        (
            code_column(Component, "component", _("component"), "PUMP"),
            *columns_of(Component, "name", "parent"),
            Column("models", Type.LIST, _("models"), default=[], example=["T1"]),
            *columns_of(Component, *FITTING, "aliases", "unit"),
            Column("modes", Type.LIST, _("failure modes"), default=[], max_length=200),
        ),
        ComponentWriter,
        order=40,
    )
)
register(
    Kind(
        "parameters",
        _("Parameters"),
        Parameter,
        (
            Column.of(Parameter, "component", required=True, example="PUMP"),
            code_column(Parameter, "parameter", _("parameter"), "play"),
            *columns_of(Parameter, "name", "unit", "initial", "limit"),
        ),
        ParameterWriter,
        order=45,
    )
)
