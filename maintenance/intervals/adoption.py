"""Puts an interval in force, with its backlog phased in and its follow-up begun."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from fleet.models.catalogue import Fitment
from fleet.models.people import User
from fleet.usage.clock import to_days
from maintenance.decisions.writes import note_adopted
from maintenance.intervals.backlog import backlogs
from maintenance.intervals.reading import advice_row, advised_age
from maintenance.intervals.writes import set_policy
from maintenance.models.strategies import Policy, Strategy
from maintenance.stats.rules import has_moved


@transaction.atomic
def adopt_interval(
    *,
    fitment: Fitment,
    user: User,
    interval: float,
    rule: str,
    required: float | None = None,
    damage: float | None = None,
    at_once: bool = False,
) -> None:
    """`required` is in per cent. With `at_once`, the parts past the interval are overdue now."""
    row = advice_row(fitment.model, fitment.component_id)
    found = backlogs(fitment.model_id, row, interval) if row and not at_once else []
    values: dict[str, Any] = {"rule": rule, "interval": interval}
    if required is not None:
        values["required_reliability"] = round(required / 100, 4)
    if damage is not None:
        values["damage_cost"] = damage
    set_policy(fitment=fitment, actor=user, strategy=Strategy.BY_RELIABILITY.value, **values)
    # A form that is sent twice must not put the agreed days off.
    if row is None or row["policy"].interval == interval:
        return
    now, model, component = to_days(timezone.now()), fitment.model, fitment.component
    backlog = [[*job, now] for depot in found for job in depot.jobs]
    Policy.objects.filter(model=model, component=component).update(backlog=backlog)
    if not has_moved(interval, advised_age(row)):
        note_adopted(source="interval", user=user, model=model, component=component)
