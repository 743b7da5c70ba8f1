"""Observation studies and their vehicles. A study is known by its model and its name."""

from typing import Any

from django.db.models import Count, F, OuterRef, QuerySet, Subquery
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, Type, columns_of
from fleet.models.people import Actor
from reliability.models.studies import Enrolment, Plan, Study
from reliability.studies.writes import EnrolmentWriter, StudyWriter

STUDY = (
    Column.of(Study, "model", required=True, example="T1"),
    Column.of(Study, "study", "name", label=_("study"), required=True, example="Pumps"),
    Column("namesake", Type.INTEGER, _("number among studies of this name"), minimum=1),
)


def _namesake(path: str) -> Subquery:
    """2 for the model's second study of the same name."""
    alike = Study.objects.alias(folded=Lower("name")).filter(
        model=OuterRef(f"{path}model"), folded=Lower(OuterRef(f"{path}name"))
    )
    so_far = alike.filter(pk__lte=OuterRef(f"{path}pk")).order_by().values("model")
    return Subquery(so_far.annotate(count=Count("pk")).values("count"))


class StudyKind(Kind):
    def visible(self, actor: Actor) -> QuerySet[Any]:
        studies = super().visible(actor).prefetch_related("components", "model__fitments")
        return studies.annotate(namesake=_namesake(""))

    def value_of(self, instance: Any, column: Column) -> Any:
        if column.name == "components":
            fitted = {fitment.component_id for fitment in instance.model.fitments.all()}
            return [each.code for each in instance.components.all() if each.pk in fitted]
        return super().value_of(instance, column)


class EnrolmentKind(Kind):
    def visible(self, actor: Actor) -> QuerySet[Any]:
        """A vehicle that has since been put under another model is no longer observed."""
        rows = super().visible(actor).filter(vehicle__model=F("study__model"))
        return rows.select_related("study__model").annotate(namesake=_namesake("study__"))

    def value_of(self, instance: Any, column: Column) -> Any:
        of_study = column.name in ("model", "study")
        return super().value_of(instance.study if of_study else instance, column)


register(
    StudyKind(
        "studies",
        _("Observation studies"),
        Study,
        (
            *STUDY,
            Column("components", Type.LIST, _("components"), default=[], example=["PUMP"]),
            Column.of(
                Study,
                "plan",
                choices={plan.lower(): label for plan, label in Plan.choices},
                example="NMT",
            ),
            Column.of(Study, "usage_per_failure", required=True, example=40_000),
            Column.of(Study, "usage_per_year", required=True, example=60_000),
            Column.of(Study, "started_on", required=True, example="2024-01-01"),
            *columns_of(Study, "stopped_on", "error", "confidence", "vehicles", "failures"),
        ),
        StudyWriter,
        files_only=True,
    )
)
register(
    EnrolmentKind(
        "enrolments",
        _("Vehicles in studies"),
        Enrolment,
        (
            *STUDY,
            Column.of(Enrolment, "vehicle", label=_("vehicle"), required=True, example="V1"),
            *columns_of(Enrolment, "enrolled_on", "usage_limit"),
        ),
        EnrolmentWriter,
        order=110,
        files_only=True,
    )
)
