"""Keeps the usages that people have typed true when a model or a component changes its unit."""

from dataclasses import dataclass
from typing import Any

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import Component, VehicleModel
from fleet.usage import units
from fleet.writes.base import refuse

# A model's own figures, which are in its unit or in its unit an hour.
MODEL_FIGURES = ("normative_life", "mean_speed", "warranty_usage")


@dataclass(frozen=True)
class Typed:
    """A column in the model's unit or, with a path to a `component`, in that of its life.

    `power` is -1 for a figure per unit of usage. A `past` one only records what was once set.
    """

    table: Any
    column: str
    model: str = "model"
    component: str = ""
    power: int = 1
    past: bool = False

    def rows(self, **filters: Any) -> QuerySet[Any]:
        return self.table.objects.filter(**filters).exclude(**{self.column: None})


# The topics add theirs, since the fleet does not know their tables.
TYPED: list[Typed] = []


def converted_figures(model: VehicleModel, row: Row) -> Row:
    """Those of the model's figures that the row does not give, in the row's unit."""
    factor = units.factor(model.unit, row.get("unit") or model.unit) or 1.0
    stored = {name: getattr(model, name) for name in MODEL_FIGURES if name not in row}
    return {name: value * factor for name, value in stored.items() if value and factor != 1}


def convert_typed(model_id: int, old: str, new: str) -> None:
    """Between km and miles. What is counted in hours or days stays as it is."""
    factor = units.factor(old, new) or 1.0
    for typed in TYPED if factor != 1 else ():
        by_distance = Q(**{f"{typed.component}__unit": ""}) if typed.component else Q()
        rows = typed.rows(**{typed.model: model_id}).filter(by_distance)
        rows.update(**{typed.column: F(typed.column) * factor**typed.power})


def recount(component: Component, unit: str, field: str = "unit") -> None:
    """Nothing converts distance to hours, so no typed figure may outlive the change of unit."""
    for typed in sorted(TYPED, key=lambda typed: typed.past):
        if not typed.component or unit == component.unit:
            continue
        rows = typed.rows(**{typed.component: component})
        if "" in (unit, component.unit):
            rows = rows.exclude(**{f"{typed.model}__unit": unit or component.unit})
        if typed.past:
            rows.update(**{typed.column: None})
        elif model := rows.values_list(f"{typed.model}__code", flat=True).first():
            message = _(
                "Its %(figure)s on model %(model)s is typed in the present unit. Clear that first, "
                "and type it again in the new one."
            )
            figure = typed.table._meta.get_field(typed.column).verbose_name
            raise refuse(field, message, figure=figure, model=model)
