"""Monthly temperatures, and the factors that an engineer sets."""

from collections.abc import Iterable, Mapping
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.codes import key_of, tidy
from fleet.kinds.base import Kind, Row
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import Actor
from fleet.writes.base import Origin, Outcome, RowWriter, Status, refuse
from fleet.writes.store import correct, store
from reliability.engine.operating import FIXED_LEVELS
from reliability.models.conditions import ConditionFactor, MonthlyTemperature

JOB = "conditions"


class TemperatureWriter(RowWriter):
    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.seen: dict[tuple[int, date], float] = {}

    def store_row(self, row: Row) -> Outcome:
        depot, month = self.find.depot(row["depot"]), row["month"].replace(day=1)
        if month > timezone.localdate(timezone=depot.zone):
            raise refuse("month", _("This month has not begun yet."))
        # A table of daily values would otherwise leave each month with that of its last day.
        if self.seen.setdefault((depot.pk, month), row["temperature"]) != row["temperature"]:
            raise refuse("month", _("This month is given twice. Give one mean for each month."))
        existing = MonthlyTemperature.objects.filter(depot=depot, month=month).first()
        return self.upsert(existing, row, depot=depot, month=month)

    def finish(self, records_from: date | None = None, complete_to: date | None = None) -> None:
        if self.seen:
            _outdate_all()


class FactorWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        model, condition = self.find.model(row["model"]), row["condition"]
        level = row["level"].lower() if condition in FIXED_LEVELS else row["level"]
        _check_level(condition, level)
        stored = ConditionFactor.objects.filter(model=model, condition=condition)
        found = next((each for each in stored if key_of(each.level) == key_of(level)), None)
        if row.get("reference", found and found.reference):
            taken = any(each.reference and each != found for each in stored)
            if taken or row["factor"] != 1:
                raise refuse("reference", _("A condition has one reference, and its factor is 1."))
        outcome = self.upsert(found, row, model=model, level=found.level if found else level)
        if outcome.status is not Status.UNCHANGED:
            mark_changed([model.pk], job=JOB)
        return outcome


@transaction.atomic
def set_temperatures(*, depot: Depot, months: Mapping[date, float | None], actor: Actor) -> None:
    """Store a depot's means by month; None removes one."""
    stored = MonthlyTemperature.objects.restrict(actor).filter(depot=depot, month__in=months)
    known = {row.month: row for row in stored}
    for month, degrees in months.items():
        row = known.get(month)
        if row is None and degrees is not None:
            new = {"depot": depot.code, "month": month, "temperature": degrees}
            store(kind="temperatures", rows=[new], origin=Origin(actor=actor))
        elif row is not None and degrees is None:
            row.delete()
            _outdate_all()
        elif row is not None and row.temperature != degrees:
            correct(kind="temperatures", pk=row.pk, changes={"temperature": degrees}, actor=actor)


@transaction.atomic
def set_factors(*, model: VehicleModel, factors: Iterable[ConditionFactor]) -> None:
    """Replace the model's own factors and references with these unsaved ones."""
    VehicleModel.objects.select_for_update(no_key=True).get(pk=model.pk)
    ConditionFactor.objects.filter(model=model).delete()
    levels, references = set(), set()
    for row in factors:
        row.model, row.level = model, tidy(row.level)
        _check_level(row.condition, row.level)
        if (row.condition, key_of(row.level)) in levels:
            raise refuse("level", _("“%(level)s” is given twice."), level=row.level)
        if row.reference and (row.factor != 1 or row.condition in references):
            raise refuse("reference", _("A condition has one reference, and its factor is 1."))
        levels.add((row.condition, key_of(row.level)))
        if row.reference:
            references.add(row.condition)
        row.clean_fields()
        row.save()
    mark_changed([model.pk], job=JOB)


def _check_level(condition: str, level: str) -> None:
    known = FIXED_LEVELS.get(condition)
    if known and level not in known:
        message = _("“%(value)s” is not one of: %(choices)s.")
        raise refuse("level", message, value=level, choices=", ".join(known))


def _outdate_all() -> None:
    """Any model may have run at a depot in the past, so all are recomputed."""
    mark_changed(VehicleModel.objects.values_list("pk", flat=True), job=JOB)
