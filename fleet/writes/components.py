from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.kinds.base import Row
from fleet.models.catalogue import Component, FailureMode, Fitment, Parameter
from fleet.writes.base import Outcome, RowWriter, Status, refuse
from fleet.writes.lookup import FITTING
from fleet.writes.typed_usage import recount

OWN = ("component", "name", "aliases", "unit")


class ComponentWriter(RowWriter):
    """A row adds models and failure modes to a component; it never takes one away."""

    listed: set[str]
    awaited: set[int]

    def store(self, rows: Iterable[Row]) -> list[Outcome]:
        rows = list(rows)
        # A row may name a parent that a later row describes.
        self.listed = {key_of(code) for code in self.clean.codes(rows, "component")}
        self.awaited = set()
        return super().store(rows)

    def store_row(self, row: Row) -> Outcome:
        found = self.find.existing(Component, row["component"])
        create = self.origin.create_missing
        models = [self.find.model(c, "models", create=create) for c in row.get("models") or []]
        own: Row = {name: row[name] for name in OWN if name in row}
        fitting = {name: row[name] for name in FITTING if name in row}
        new = self.target is None and (found is None or found.pk in self.awaited)
        if new or not models:
            own |= fitting
        if "parent" in row:
            own["parent"] = row["parent"] and self._parent(row, self.target or found)
        if "unit" in row and (before := self.target or found):
            recount(before, row["unit"] or "")
        outcome = self._upsert(found, own, new)
        component = Component.objects.get(pk=outcome.id)
        if new and not models:
            component.any_model = True
            component.save()
        self.find.remember(component)
        changes = [*self._fit(component, models, fitting), *_add_modes(component, row.get("modes"))]
        if changes and outcome.status is Status.UNCHANGED:
            self.allow_change(changes)
            outcome.status = Status.UPDATED
            # Its fitments are part of what a reader has seen, so its version must move too.
            component.save_new_version()
        if outcome.status is not Status.UNCHANGED:
            self.changed.update(_models_under(component))
        return outcome

    def _upsert(self, found: Component | None, own: Row, new: bool) -> Outcome:
        if not (new and found):
            return self.upsert(found, own)
        self.awaited.discard(found.pk)
        overwrite, self.overwrite = self.overwrite, True
        self.upsert(found, own)
        self.overwrite = overwrite
        return Outcome(Status.CREATED, found.pk)

    def _parent(self, row: Row, component: Component | None) -> Component:
        key = key_of(row["parent"])
        later = key in self.listed and self.find.existing(Component, key) is None
        parent = self.find.component(
            row["parent"], "parent", create=later or self.origin.create_missing
        )
        if later:
            self.awaited.add(parent.pk)
            self.created["components"] -= 1
        ancestor: Component | None = Component.objects.get(pk=parent.pk)
        while ancestor is not None:
            if ancestor == component or ancestor.key == key_of(row["component"]):
                raise refuse("parent", _("A component cannot be a part of itself."))
            ancestor = ancestor.parent
        return parent

    def _fit(self, component: Component, models: list[Any], fitting: Row) -> list[str]:
        """Give the listed models, or else all that have it, these values. Say what changed."""
        changes = []
        seed = {name: getattr(component, name) for name in FITTING}
        for model in models:
            if Fitment.objects.get_or_create(model=model, component=component, defaults=seed)[1]:
                changes.append("models")
        for fitment in component.fitments.filter(**({"model__in": models} if models else {})):
            for name, value in fitting.items():
                value = self.clean.columns[name].default if value is None else value
                if getattr(fitment, name) != value:
                    setattr(fitment, name, value)
                    changes.append(name)
            fitment.save()
        return changes


def _add_modes(component: Component, names: list[str] | None) -> list[str]:
    known = {mode.name.casefold() for mode in component.modes.all()}
    new = [name for name in names or [] if name.casefold() not in known]
    modes = [FailureMode(component=component, name=name) for name in new]
    FailureMode.objects.bulk_create(modes, ignore_conflicts=True)
    return ["modes"] if new else []


def _models_under(component: Component) -> set[int]:
    """The models that carry it, or any part of it."""
    models = set(component.fitments.values_list("model", flat=True))
    return models.union(*(_models_under(child) for child in component.children.all()))


class ParameterWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        component = self.find.component(row["component"], create=self.origin.create_missing)
        found = component.parameters.filter(code__iexact=row["parameter"]).first()
        if self.target is not None and self.target.component != component:
            raise refuse("component", _("A parameter cannot move to another component."))
        outcome = self.upsert(found, row, component=component)
        parameter = Parameter.objects.get(pk=outcome.id)
        if parameter.limit is not None and parameter.limit == parameter.initial:
            raise refuse("limit", _("The limit must differ from the value when new."))
        if outcome.status is not Status.UNCHANGED:
            self.changed.update(_models_under(component))
        return outcome
