"""A user's corrections to which vehicles the records cover."""

import csv
import io
from collections.abc import Iterable
from datetime import date
from itertools import count, islice
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.imports.plan import Plan
from fleet.models.catalogue import Unit, VehicleModel
from fleet.models.choices import MeterStatus
from fleet.models.imports import Import, Job
from fleet.models.people import User
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.usage import units
from fleet.writes.authorship import acting
from fleet.writes.imports import upload
from fleet.writes.store import correct

# Leaves room in a vehicle's code for the stand-in's number.
STEM = 30


@transaction.atomic
def settle_gone(*, vehicles: Iterable[Vehicle], retired_on: date | None, actor: User) -> None:
    """They left on that day or, with none, are still in service."""
    changes = {"retired_on": retired_on} if retired_on else {"still_in_service": True}
    for vehicle in vehicles:
        correct(kind="vehicles", pk=vehicle.pk, changes=changes, actor=actor)


def none_missing(*, model: VehicleModel, actor: User) -> None:
    correct(kind="models", pk=model.pk, changes={"all_listed": True}, actor=actor)


@transaction.atomic
def add_unfailed(
    *, model: VehicleModel, number: int, usage: float | None, span: tuple[date, date], actor: User
) -> Import:
    """Hand a worker the import of that many stand-ins, which ran `usage` over the span."""
    known = Vehicle.objects.restrict(actor).filter(model=model)
    sample = known.select_related("depot").first()
    recorded = [
        Exists(kind.objects.live().filter(vehicle=OuterRef("pk")))
        for kind in (Failure, Action, Reading)
    ]
    idle = known.exclude(recorded[0] | recorded[1] | recorded[2])
    fleet = [
        *((code, model.unit) for code in _free_codes(model, number)),
        *idle.values_list("code", "unit"),
    ]
    if sample is None or not fleet:
        raise ValidationError(_("That would add no vehicle."))
    constants = {"model": model.code, "depot": sample.depot.code, "unit": model.unit}
    if model.unit == Unit.DAYS:
        plan = Plan("vehicles", constants=constants)
        rows: list[tuple[Any, ...]] = [("vehicle",), *((code,) for code, _unit in fleet[:number])]
    else:
        plan = Plan("readings", constants=constants, create_missing=True, from_new=True)
        rows = [("vehicle", "date", "meter", "meter_status")]
        for code, unit in fleet:
            meters = 0, round((usage or 0) * (units.factor(model.unit, unit) or 0))
            rows += [
                (code, *at, MeterStatus.CONFIRMED.value) for at in zip(span, meters, strict=True)
            ]
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    name = _("Vehicles of %(model)s that never failed") % {"model": model.code}
    batch = upload(
        user=actor, name=f"{name}.csv", file=io.BytesIO(text.getvalue().encode()), plan=plan
    )
    batch.job = Job.LOAD
    batch.save(update_fields=["job"])
    if model.unit != Unit.DAYS:
        with acting(actor, batch=batch.pk):
            known.filter(recorded[0], observed_from=None).update(observed_from=0)
    return batch


def _free_codes(model: VehicleModel, number: int) -> list[str]:
    stem = "-".join([model.code[:STEM], _("unlisted"), ""])
    taken = set(Vehicle.objects.filter(key__startswith=key_of(stem)).values_list("key", flat=True))
    codes = (f"{stem}{each}" for each in count(1))
    return list(islice((code for code in codes if key_of(code) not in taken), number))
