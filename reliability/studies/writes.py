"""Planning a study, enrolling its vehicles and stopping it."""

import math
import random
from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.codes import key_of
from fleet.kinds.base import Row
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import Actor
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Outcome, RowWriter, Status, refuse
from fleet.writes.cleaning import YEARS
from reliability.models.studies import Enrolment, Plan, Study
from reliability.stats.observation import failures_needed, renews

JOB = "studies"


def check_study(study: Study) -> None:
    """Raise ValidationError unless the study can be carried out as it stands."""
    study.clean_fields()
    for name in ("error", "confidence", "usage_per_failure", "usage_per_year"):
        if math.isnan(getattr(study, name)):
            raise refuse(name, _("A number is expected, of at most 15 digits."))
    _check_year("started_on", study.started_on)
    if study.stopped_on:
        _check_year("stopped_on", study.stopped_on)
        if study.stopped_on < study.started_on:
            raise refuse("started_on", _("A study cannot stop before it starts."))
    needed = study.failures or failures_needed(study.error, study.confidence)
    once = not renews(study.plan) and study.plan != Plan.NUN
    if once and study.vehicles and study.vehicles < needed:
        message = _(
            "In this plan each vehicle fails only once, so %(failures)d failures need at least "
            "as many vehicles."
        )
        raise refuse("vehicles", message, failures=needed)


@transaction.atomic
def save_study(*, study: Study, components: Iterable[Component]) -> Study:
    check_study(study)
    components = list(components)
    for component in components:
        if not study.model.fitments.filter(component=component).exists():
            message = _("Model %(model)s does not carry “%(component)s”.")
            raise refuse("components", message, model=study.model.code, component=component.code)
    study.save()
    study.components.set(components)
    mark_changed([study.model_id], job=JOB)
    return study


@transaction.atomic
def enrol(
    *,
    study: Study,
    actor: Actor,
    codes: Iterable[str] = (),
    depot: Depot | None = None,
    enrolled_on: date | None = None,
    usage_limit: float | None = None,
) -> int:
    """Enrol the vehicles named, or else fill the plan at random; return how many are new."""
    study = Study.objects.select_for_update(no_key=True).get(pk=study.pk)
    day = enrolled_on or study.started_on
    _check_year("enrolled_on", day)
    if study.stopped_on:
        raise refuse("vehicles", _("This study has stopped. Resume it first."))
    if day < study.started_on:
        raise refuse("enrolled_on", _("A vehicle cannot be observed before the study starts."))
    if usage_limit and study.plan != Plan.NUZ:
        raise refuse("usage_limit", _("Only plan NUz gives each vehicle its own usage."))
    fleet = Vehicle.objects.restrict(actor).filter(model=study.model_id)
    enrolled = set(study.enrolments.values_list("vehicle", flat=True))
    if keys := {key_of(code): code for code in codes}:
        chosen = _named(fleet, keys)
    else:
        free = fleet.exclude(retired_on__lte=day).exclude(pk__in=enrolled)
        ids = list((free.filter(depot=depot) if depot else free).values_list("pk", flat=True))
        chosen = random.sample(ids, min(len(ids), max(study.sizing.vehicles - len(enrolled), 0)))
    added = Enrolment.objects.bulk_create(
        Enrolment(study=study, vehicle_id=pk, enrolled_on=day, usage_limit=usage_limit)
        for pk in chosen
        if pk not in enrolled
    )
    mark_changed([study.model_id], job=JOB)
    return len(added)


@transaction.atomic
def withdraw(*, enrolment: Enrolment) -> None:
    mark_changed([enrolment.study.model_id], job=JOB)
    enrolment.delete()


@transaction.atomic
def set_stopped(*, study: Study, stopped: bool) -> None:
    """Stop the study today, or resume it."""
    today = max(timezone.localdate(), study.started_on)
    study.stopped_on = (study.stopped_on or today) if stopped else None
    study.save(update_fields=["stopped_on"])
    mark_changed([study.model_id], job=JOB)


@transaction.atomic
def delete_study(*, study: Study) -> None:
    mark_changed([study.model_id], job=JOB)
    study.delete()


class StudyWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        model = self.find.model(row["model"])
        found = _study(model, row)
        values = {name: row[name] for name in row if name not in ("namesake", "components")}
        if values.get("plan"):
            values["plan"] = next(plan for plan in Plan.values if plan.lower() == values["plan"])
        changed = self.assign(
            found, values, model=model, study=found.name if found else row["study"]
        )
        before = set(found.components.all()) if found else set()
        components = before
        if "components" in row:
            components = {self.find.component(c, "components") for c in row["components"] or []}
        if found and not changed and components == before:
            return Outcome(Status.UNCHANGED, found.pk)
        study: Any = changed or found
        save_study(study=study, components=components)
        return Outcome(Status.UPDATED if found else Status.CREATED, study.pk)


class EnrolmentWriter(RowWriter):
    """It takes what `enrol` would not: a study may have stopped, or been replanned, since."""

    def store_row(self, row: Row) -> Outcome:
        model, vehicle = self.find.model(row["model"]), self.find.vehicle(row["vehicle"])
        study = _study(model, row)
        if study is None:
            raise refuse("study", _("This model has no study “%(name)s”."), name=row["study"])
        if vehicle.model_id != model.pk:
            message = _("These are not vehicles of this model at your depots: %(codes)s.")
            raise refuse("vehicle", message, codes=vehicle.code)
        found = study.enrolments.filter(vehicle=vehicle).first()
        enrolment = found or Enrolment(study=study, vehicle=vehicle, enrolled_on=study.started_on)
        values: Row = {name: row[name] for name in ("enrolled_on", "usage_limit") if name in row}
        outcome = self.upsert(
            enrolment, values, enrolled_on=row.get("enrolled_on") or enrolment.enrolled_on
        )
        if outcome.status is not Status.UNCHANGED:
            mark_changed([model.pk], job=JOB)
        return outcome


def _study(model: VehicleModel, row: Row) -> Study | None:
    """The study that a row names. Names need not differ, so `namesake` counts among equal ones."""
    alike = list(model.studies.filter(name__iexact=row["study"]).order_by("pk"))
    number = row.get("namesake") or 1
    if number > len(alike) + 1:
        message = _("%(value).15g is too large; the most allowed is %(limit).15g.")
        raise refuse("namesake", message, value=number, limit=len(alike) + 1)
    return alike[number - 1] if number <= len(alike) else None


def _named(fleet: QuerySet[Vehicle], keys: dict[str, str]) -> list[int]:
    found = dict(fleet.filter(key__in=keys).values_list("key", "pk"))
    if unknown := [code for key, code in keys.items() if key not in found]:
        message = _("These are not vehicles of this model at your depots: %(codes)s.")
        raise refuse("vehicles", message, codes=", ".join(unknown[:20]))
    return list(found.values())


def _check_year(field: str, day: date) -> None:
    if day.year not in YEARS:
        raise refuse(field, _("The year %(year)d cannot be right."), year=day.year)
