"""Changes to the component tree that a row of a table cannot make."""

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.codes import key_of
from fleet.kinds.base import Row
from fleet.models.catalogue import Component, Fitment, VehicleModel
from fleet.models.people import Actor
from fleet.models.records import Action, Failure, Measurement
from fleet.queries.search import names_of
from fleet.tables.values import fold
from fleet.writes.authorship import acting
from fleet.writes.base import Origin, Stale, refuse
from fleet.writes.lookup import FITTING
from fleet.writes.starter_trees import CATALOGUES, Assembly, Part
from fleet.writes.store import correct, store_one


def _recorded(fitment: Fitment, condition: Q) -> bool:
    place = Q(vehicle__model=fitment.model_id, component=fitment.component_id)
    tables = (Failure, Action, Measurement)
    return any(table.objects.live().filter(place, condition).exists() for table in tables)


@transaction.atomic
def fit_component(
    *, fitment: Fitment, changes: Row, actor: Actor, version: int | None = None
) -> Fitment:
    """Change positions or costs on one model. A position that records name must stay."""
    current = Fitment.objects.select_for_update().get(pk=fitment.pk)
    if version not in (None, current.version):
        raise Stale
    for position in set(current.positions) - set(changes.get("positions", current.positions)):
        if _recorded(current, Q(position=position)):
            message = _("Records name the position “%(position)s”. Correct them first.")
            raise refuse("positions", message, position=position)
    row = {"models": [current.model.code], **changes}
    correct(kind="components", pk=current.component_id, changes=row, actor=actor)
    return Fitment.objects.get(pk=fitment.pk)


@transaction.atomic
def keep_models(*, component: Component, codes: list[str], actor: Actor) -> None:
    """Take a component off every model but these."""
    for fitment in component.fitments.exclude(model__code__in=codes):
        if _recorded(fitment, Q()):
            message = _("Records of %(model)s name this component. Merge it into another instead.")
            raise refuse("models", message, model=fitment.model)
        mark_changed([fitment.model_id])
        fitment.delete()
    with acting(actor):
        Component.objects.filter(pk=component.pk).update(any_model=not codes)


def keep_modes(*, component: Component, names: list[str]) -> None:
    """Stop offering the other modes. Cards hold their mode as text, and keep it."""
    kept = {key_of(name) for name in names}
    for mode in component.modes.all():
        if key_of(mode.name) not in kept:
            mode.delete()


@transaction.atomic
def install_catalogue(*, model: VehicleModel, name: str, actor: Actor) -> int:
    """Fit a built-in tree to a model, in the active language. Return how many components it gained.

    What the model has already, by code or by name, is left as it is.
    """
    before = model.fitments.count()
    for assembly in CATALOGUES[name].assemblies:
        parent = _install(model, assembly, {}, actor)
        for part in assembly.parts:
            details = {
                "parent": parent.code,
                "positions": [str(position) for position in part.positions],
                "modes": [str(mode) for mode in part.modes],
                "aliases": [str(alias) for alias in part.aliases],
                "safety_critical": part.safety_critical,
            }
            _install(model, part, details, actor)
    return model.fitments.count() - before


def _install(model: VehicleModel, entry: Assembly | Part, details: Row, actor: Actor) -> Component:
    """A second component of one name would make the name useless in imports: reuse the first."""
    names = {fold(str(name)) for name in (entry.code, entry.name, *details.get("aliases", ()))}
    namesakes = [known for known in Component.objects.all() if names & names_of(known)]
    if fitted := model.fitments.filter(component__in=namesakes).first():
        return fitted.component
    row = {"models": [model.code], **details}
    if namesakes:
        own = {name: row[name] for name in ("models", *FITTING) if name in row}
        return correct(kind="components", pk=namesakes[0].pk, changes=own, actor=actor)
    row |= {"component": entry.code, "name": str(entry.name)}
    return store_one(kind="components", row=row, origin=Origin(actor=actor))
