"""The steps of sorting, each of which can be undone, and keyword rules."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.codes import tidy
from fleet.kinds.base import Row
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.choices import ComponentStatus
from fleet.models.people import Actor
from fleet.models.records import Failure
from fleet.queries.search import find_component, names_of
from fleet.tables.values import fold
from fleet.writes.authorship import author_of
from fleet.writes.base import Origin, Outcome, RowWriter, Status, refuse
from fleet.writes.removal import Pruner
from fleet.writes.starter_trees import CATALOGUES
from fleet.writes.store import correct, store_one
from fleet.writes.tree import install_catalogue
from reliability.models.sorting import KeywordRule, SortingStep
from reliability.sorting.confirming import GroupWriter, Reader
from reliability.sorting.inferring import infer_if_quick, take_back
from reliability.sorting.learning import NO_COMPONENT
from reliability.sorting.pile import INFERRED, UNSORTED, cards_of
from reliability.stats.texts.words import keywords

ANSWERED = ("component_status", "position", "remedy")


class RuleWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        if not keywords(row["words"]):
            raise refuse("words", _("Name a thing: words for a side or for the work are ignored."))
        model, component = self.find.model(row["model"]), self.find.component(row["component"])
        self.find.fitment(model.pk, component)
        outdated = {model.pk, self.target.model_id} if self.target else {model.pk}
        existing = KeywordRule.objects.filter(model=model, words__iexact=row["words"]).first()
        outcome = self.upsert(existing, row, model=model, component=component)
        if outcome.status != Status.UNCHANGED:
            self.changed.update(outdated)
        return outcome


def steps_of(model: VehicleModel, actor: Actor) -> QuerySet[SortingStep]:
    """The actor's own, the latest first."""
    return model.sorting_steps.filter(author=author_of(actor)).order_by("-pk")


@transaction.atomic
def answer(
    *,
    model: VehicleModel,
    cards: Collection[int],
    component: Component | str | None,
    suggested: int | None = None,
    actor: Actor,
) -> SortingStep:
    """Give the cards a component, a new one of this name, or none.

    Those that someone has settled meanwhile are left as they are.
    """
    found = _locked(cards_of(model.pk, actor).filter(UNSORTED | INFERRED, pk__in=cards))
    if not found:
        raise refuse("cards", _("These cards have been sorted already."))
    with _step(model, actor, f"{found[0].symptom} {found[0].notes}") as step:
        if isinstance(component, str):
            component = _fitted(model, component, actor)
        none = {"component": None, "component_status": ComponentStatus.NO_COMPONENT.value}
        reader = component and Reader(model.pk, component)
        answers = [(card, reader.answer(card) if reader else none) for card in found]
        for card, changes in answers:
            before = {name: getattr(card, name) for name in ANSWERED} | {"component_status": ""}
            step.cards[card.pk] = {"before": before, "after": before | changes}
        GroupWriter(actor).correct_all(answers)
        if suggested is not None:
            step.right = suggested == (component.pk if component else NO_COMPONENT)
    return step


@transaction.atomic
def start_from_catalogue(*, model: VehicleModel, name: str, actor: Actor) -> SortingStep:
    with _step(model, actor, str(CATALOGUES[name].name)) as step:
        install_catalogue(model=model, name=name, actor=actor)
    return step


@transaction.atomic
def start_from_names(*, model: VehicleModel, names: list[str], actor: Actor) -> SortingStep:
    with _step(model, actor, ", ".join(names)) as step:
        for name in names:
            _fitted(model, name, actor)
    return step


@transaction.atomic
def undo(*, model: VehicleModel, pk: int, actor: Actor) -> SortingStep | None:
    """A card that has been changed since stays, and so does a component that is in use."""
    step = steps_of(model, actor).select_for_update().filter(pk=pk).first()
    if step is None:
        return None
    corrections = []
    for card in _locked(cards_of(model.pk, actor).filter(pk__in=step.cards)):
        before, after = (step.cards[str(card.pk)][when] for when in ("before", "after"))
        if all(getattr(card, name) == after[name] for name in ANSWERED) and (
            card.component is None or fold(after["component"]) in names_of(card.component)
        ):
            corrections.append((card, before | {"component": None}))
    GroupWriter(actor).correct_all(corrections)
    _unfit(model, step.components.get("fitted", []), step.components.get("created", []))
    step.delete()
    infer_if_quick(model.pk)
    return step


@contextmanager
def _step(model: VehicleModel, actor: Actor, text: str) -> Iterator[SortingStep]:
    def ids() -> tuple[set[int], set[int]]:
        fitted = model.fitments.values_list("component", flat=True)
        return set(fitted), set(Component.objects.values_list("pk", flat=True))

    step = SortingStep(model=model, author=author_of(actor), text=tidy(text)[:200])
    fitted, known = ids()
    yield step
    new = ids()[0] - fitted
    step.components = {"fitted": sorted(new), "created": sorted(new - known)}
    step.save()
    infer_if_quick(model.pk)


def _locked(cards: QuerySet[Failure]) -> list[Failure]:
    cards = cards.select_related("vehicle", "depot", "component").order_by("pk")
    return list(cards.select_for_update(of=["self"], no_key=True))


def _fitted(model: VehicleModel, name: str, actor: Actor) -> Component:
    """The model's component of that name. Another model's is shared, or else a new one made."""
    if found := find_component(model.pk, name):
        return found
    row: Row = {"models": [model.code]}
    for other in Component.objects.all():
        if fold(name) in names_of(other):
            return correct(kind="components", pk=other.pk, changes=row, actor=actor)
    row |= {"component": name, "name": name[:1].upper() + name[1:]}
    return store_one(kind="components", row=row, origin=Origin(actor=actor))


def _unfit(model: VehicleModel, fitted: list[int], created: list[int]) -> None:
    """Parts go before their assemblies, which were made first."""
    if not fitted:
        return
    take_back(model.pk, fitted)
    pruner = Pruner()
    for fitment in model.fitments.filter(component__in=fitted).order_by("-component_id"):
        pruner.delete_unused(fitment)
    for component in Component.objects.filter(pk__in=created, fitments=None).order_by("-pk"):
        for row in (*component.modes.all(), component):
            pruner.delete_unused(row)
    mark_changed([model.pk])
