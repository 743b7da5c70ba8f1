"""Two entries for one component become one."""

from typing import Any

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.codes import key_of
from fleet.events import happened
from fleet.models.catalogue import Component, Fitment
from fleet.models.people import Actor
from fleet.models.records import Action, Failure, Measurement
from fleet.queries.search import with_parts
from fleet.writes.authorship import acting
from fleet.writes.base import refuse
from fleet.writes.typed_usage import recount


@transaction.atomic
def merge_components(*, duplicate: Component, into: Component, actor: Actor) -> None:
    """Move everything of `duplicate` to `into`, which then also answers to its names.

    Where both have a setting, such as a cost or a strategy, that of `into` stays.
    """
    locked = Component.objects.select_for_update().in_bulk([duplicate.pk, into.pk])
    if len(locked) < 2:
        raise refuse("into", _("One of the two has just been merged. Open the list again."))
    duplicate, into = locked[duplicate.pk], locked[into.pk]
    if into.pk in with_parts(duplicate.pk):
        raise refuse("into", _("An assembly cannot be merged into one of its own parts."))
    recount(duplicate, into.unit, "into")
    touched = with_parts(duplicate.pk) | with_parts(into.pk)
    mark_changed(Fitment.objects.filter(component__in=touched).values_list("model", flat=True))
    cards = list(Failure.objects.filter(component=duplicate).values_list("pk", flat=True))
    with acting(actor):
        _merge_fitments(duplicate, into)
        _merge_modes(duplicate, into)
        _merge_parameters(duplicate, into)
        for records in (Failure, Action, Measurement):
            records.objects.filter(component=duplicate).update(component=into)
        _move_the_rest(duplicate, into)
        names = [*into.aliases, duplicate.code, duplicate.name, *duplicate.aliases]
        distinct = {key_of(name): name for name in names if name}
        own = (into.key, key_of(into.name))
        into.aliases = [name for key, name in distinct.items() if key not in own]
        into.any_model |= duplicate.any_model
        if into.parent_id is None and duplicate.parent_id not in with_parts(into.pk):
            into.parent_id = duplicate.parent_id
        duplicate.delete()
        into.save()
    happened("failures", "updated", cards)


def _merge_fitments(duplicate: Component, into: Component) -> None:
    for old in duplicate.fitments.all():
        if (kept := into.fitments.filter(model=old.model_id).first()) is None:
            continue
        spelling = {key_of(position): position for position in kept.positions}
        for position in old.positions:
            spelt = spelling.setdefault(key_of(position), position)
            place = {"component": duplicate, "vehicle__model": old.model_id, "position": position}
            for records in (Failure, Action, Measurement):
                records.objects.filter(**place).exclude(position=spelt).update(position=spelt)
        kept.positions = list(spelling.values())
        kept.safety_critical |= old.safety_critical
        for cost in ("preventive_cost", "failure_cost"):
            if getattr(kept, cost) is None:
                setattr(kept, cost, getattr(old, cost))
        kept.save()


def _merge_modes(duplicate: Component, into: Component) -> None:
    for mode in into.modes.all():
        cards = Failure.objects.filter(component=duplicate, mode__iexact=mode.name)
        cards.exclude(mode=mode.name).update(mode=mode.name)


def _merge_parameters(duplicate: Component, into: Component) -> None:
    for old in duplicate.parameters.all():
        if kept := into.parameters.filter(code__iexact=old.code).first():
            if old.unit and kept.unit and old.unit != kept.unit:
                message = _("Both measure “%(parameter)s”, but in different units.")
                raise refuse("into", message, parameter=old)
            Measurement.objects.filter(parameter=old).update(parameter=kept)


def _move_the_rest(duplicate: Component, into: Component) -> None:
    """Follow every table that points at components, so that those of other apps are covered."""
    relations: list[Any] = list(Component._meta.get_fields(include_hidden=True))
    for relation in relations:
        # History is not constrained, and stays as it was written.
        if relation.concrete or relation.many_to_many or not relation.field.db_constraint:
            continue
        name, rows = relation.field.name, relation.related_model._base_manager
        for pk in rows.filter(**{name: duplicate}).values_list("pk", flat=True):
            try:
                with transaction.atomic():
                    rows.filter(pk=pk).update(**{name: into})
            except IntegrityError:
                rows.filter(pk=pk).delete()
