"""A column of a table that users load, post or export."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models


class Type(StrEnum):
    CODE = "code"
    TEXT = "text"
    NUMBER = "number"
    INTEGER = "integer"
    YES_NO = "yes_no"
    DAY = "day"
    MOMENT = "moment"
    CHOICE = "choice"
    LIST = "list"
    PARTS = "parts"


FIELD_TYPES: list[tuple[Any, Type]] = [
    (models.ForeignKey, Type.CODE),
    (models.FloatField, Type.NUMBER),
    (models.IntegerField, Type.INTEGER),
    (models.BooleanField, Type.YES_NO),
    (models.DateTimeField, Type.MOMENT),
    (models.DateField, Type.DAY),
    (ArrayField, Type.LIST),
    (models.JSONField, Type.PARTS),
    (models.CharField, Type.CODE),
    (models.TextField, Type.TEXT),
]


@dataclass(frozen=True)
class Column:
    name: str
    type: Type
    label: Any
    required: bool = False
    default: Any = None
    choices: Mapping[str, Any] = field(default_factory=dict)
    minimum: float | None = None
    maximum: float | None = None
    max_length: int = 100
    example: Any = None
    # The model's field that holds it, where that has another name.
    attribute: str = ""

    @classmethod
    def of(cls, model: Any, name: str, attribute: str = "", **settings: Any) -> "Column":
        """Describe a model's field, with its label, choices and limits."""
        source = model._meta.get_field(attribute or name)
        limits = {type(check): getattr(check, "limit_value", None) for check in source.validators}
        found = next(kind for base, kind in FIELD_TYPES if isinstance(source, base))
        described = {
            "type": Type.CHOICE if source.choices else found,
            "label": source.verbose_name,
            "default": None if source.is_relation else source.get_default(),
            "choices": dict(source.choices or ()),
            "minimum": limits.get(MinValueValidator),
            "maximum": limits.get(MaxValueValidator),
            "max_length": getattr(source, "base_field", source).max_length or 100,
        }
        return cls(name=name, attribute=attribute, **(described | settings))


def columns_of(model: Any, *names: str) -> tuple[Column, ...]:
    return tuple(Column.of(model, name) for name in names)


def required_columns(table: Any, **examples: Any) -> tuple[Column, ...]:
    return tuple(
        Column.of(table, name, required=True, example=example) for name, example in examples.items()
    )
