"""Stores what people decide: service levels, strategies, intervals, costs and suppliers' offers."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import Component, Fitment, VehicleModel
from fleet.models.people import Actor
from fleet.writes.base import Outcome, RowWriter, Status, refuse
from fleet.writes.settings import put
from fleet.writes.store import correct
from maintenance.models.strategies import BY_AGE, Decision, Policy, ServiceLevel, SupplierOffer


class ModelSettingWriter(RowWriter):
    """A row that belongs to one model, and puts that model's results out of date."""

    def save(self, found: Any, row: Row, model: VehicleModel, **resolved: Any) -> Outcome:
        for name, value in {"model": model, **resolved}.items():
            if self.target is not None and getattr(self.target, name) != value:
                raise refuse(name, _("This cannot be changed. Add a new row instead."))
        outcome = self.upsert(found, row, model=model, **resolved)
        if outcome.status is not Status.UNCHANGED:
            self.changed.add(model.pk)
        return outcome

    def fitted(self, row: Row) -> tuple[VehicleModel, Component]:
        model, component = self.find.model(row["model"]), self.find.component(row["component"])
        self.find.fitment(model.pk, component)
        return model, component


class ServiceLevelWriter(ModelSettingWriter):
    def store_row(self, row: Row) -> Outcome:
        model = self.find.model(row["model"])
        levels = ServiceLevel.objects.filter(model=model)
        outcome = self.save(levels.filter(code__iexact=row["level"]).first(), row, model)
        if levels.filter(overhaul=True).count() > 1:
            raise refuse("overhaul", _("Only one service level can be the overhaul."))
        return outcome


class PolicyWriter(ModelSettingWriter):
    def store_row(self, row: Row) -> Outcome:
        model, component = self.fitted(row)
        found = Policy.objects.filter(model=model, component=component).first()
        stored = self.target or found or Policy()
        before = (stored.strategy, stored.interval)
        strategy, interval = row.get("strategy", before[0]) or "", row.get("interval", before[1])
        if strategy in BY_AGE and interval is None:
            raise refuse("interval", _("This strategy needs an interval."))
        if strategy not in BY_AGE and row.get("interval") is not None:
            message = _("Only the strategies “scheduled” and “by reliability” have an interval.")
            raise refuse("interval", message)
        interval = interval if strategy in BY_AGE else None
        outcome = self.save(found, {**row, "interval": interval}, model, component=component)
        if (strategy, interval) != before:
            Policy.objects.filter(model=model, component=component).update(backlog=[])
            Decision.objects.create(
                policy=Policy.objects.get(model=model, component=component),
                strategy=strategy,
                interval=interval,
                author=str(self.origin.actor or ""),
            )
        return outcome


class OfferWriter(ModelSettingWriter):
    def store_row(self, row: Row) -> Outcome:
        model, component = self.fitted(row)
        offers = SupplierOffer.objects.filter(model=model, component=component)
        found = offers.filter(supplier__iexact=row["supplier"]).first()
        outcome = self.save(found, row, model, component=component)
        offer = offers.get(supplier__iexact=row["supplier"])
        if (offer.mean_life is None) != (offer.life_deviation is None):
            message = _("Give both the mean life and its standard deviation, or neither.")
            raise refuse("life_deviation", message)
        return outcome


@transaction.atomic
def set_policy(*, fitment: Fitment, actor: Actor, **values: Any) -> None:
    """Change these columns of a component's strategy, or its typed costs, on one model."""
    costs: Row = {
        name: values.pop(name) for name in ("preventive_cost", "failure_cost") if name in values
    }
    if any(getattr(fitment, name) != cost for name, cost in costs.items()):
        changes: Row = {"models": [fitment.model.code], **costs}
        correct(kind="components", pk=fitment.component_id, changes=changes, actor=actor)
    row = {"model": fitment.model.code, "component": fitment.component.code, **values}
    put(kind="strategies", rows=[row], actor=actor)
