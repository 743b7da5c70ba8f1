"""Finding vehicles and components by what people type."""

from collections import Counter

from django.db.models import Count, Q, QuerySet, Value
from django.db.models.functions import Replace

from fleet.codes import key_of, tidy
from fleet.models.catalogue import Component, Fitment
from fleet.models.people import Actor
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.tables.values import fold

# Russian plates use only letters that look like Latin ones, and people type either.
CYRILLIC, LATIN = "авекмнорстух", "abekmhopctyx"
# So many of a model's vehicles tell which of its components fail most.
SAMPLE = 100


def vehicles_like(vehicles: QuerySet[Vehicle], text: str) -> QuerySet[Vehicle]:
    """Those whose number, plate or VIN holds the text."""
    key = key_of(text)
    bare = key.replace(" ", "").replace("-", "")
    spellings = {
        bare.translate(str.maketrans(*pair)) for pair in [(CYRILLIC, LATIN), (LATIN, CYRILLIC)]
    }
    match = Q(key__contains=key) | Q(vin__icontains=tidy(text))
    for spelling in filter(None, {bare, *spellings}):
        match |= Q(bare_plate__icontains=spelling)
    plate = Replace(Replace("plate", Value(" ")), Value("-"))
    return vehicles.alias(bare_plate=plate).filter(match)


def find_vehicle(actor: Actor, code: str) -> Vehicle | None:
    vehicles = Vehicle.objects.restrict(actor).select_related("model", "depot")
    return vehicles.filter(key=key_of(code)).first()


def names_of(component: Component) -> set[str]:
    return {fold(name) for name in (component.code, component.name, *component.aliases) if name}


def components_like(components: QuerySet[Component], text: str) -> list[Component]:
    """Those whose code, name or an alias holds every word of the text."""
    words = [fold(word) for word in text.split()]
    return [
        component
        for component in components
        if any(all(word in name for word in words) for name in names_of(component))
    ]


def components_of(model_id: int) -> QuerySet[Component]:
    """What a record of this model may name."""
    fitted = Fitment.objects.filter(model=model_id).values("component")
    return Component.objects.filter(Q(pk__in=fitted) | Q(any_model=True))


def find_component(model_id: int, text: str) -> Component | None:
    """The model's one component with just this code, name or alias."""
    named = [found for found in components_of(model_id) if fold(text) in names_of(found)]
    coded = [found for found in named if found.key == key_of(text)]
    return (coded or named)[0] if coded or len(named) == 1 else None


def component_labels() -> dict[int, str]:
    """What to type for each component: its name, or its code where the name is not its alone."""
    components = list(Component.objects.all())
    uses = Counter(name for component in components for name in names_of(component))
    return {c.pk: c.name if uses[fold(c.name)] == 1 else c.code for c in components}


def card_counts(model_id: int) -> dict[int, int]:
    """How often the model's cards name each component."""
    sample = Vehicle.objects.filter(model=model_id).order_by("pk").values("pk")[:SAMPLE]
    cards = Failure.objects.live().filter(vehicle__in=sample)
    return dict(cards.values_list("component").annotate(Count("pk")))


def with_parts(component_id: int) -> set[int]:
    """A component and everything under it in the tree."""
    parents = dict(Component.objects.values_list("pk", "parent"))
    found = {component_id}
    while below := {pk for pk, parent in parents.items() if parent in found} - found:
        found |= below
    return found
