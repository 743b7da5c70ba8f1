"""Finding vehicles and components by what people type."""

import re
from collections import Counter
from collections.abc import Iterable

from django.db.models import Count, Q, QuerySet

from fleet.codes import key_of
from fleet.models.catalogue import Component, Fitment
from fleet.models.people import Actor
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.tables.values import fold

# Russian plates use only letters that look like Latin ones, and people type either.
CYRILLIC, LATIN = "авекмнорстух", "abekmhopctyx"
# So many of a model's vehicles tell which of its components fail most.
SAMPLE = 100
LATEST_CARDS, MOST_WORDS = 10_000, 8
CARD_TEXTS = ("symptom", "notes", "mode", "supplier", "part_off", "part_on")
TO_LATIN = str.maketrans(CYRILLIC, LATIN)
_TWINS = {
    letter: f"[{''.join(pair)}]" for pair in zip(CYRILLIC, LATIN, strict=True) for letter in pair
}
_TWINS |= dict.fromkeys("еeё", "[еeё]")


def _letters(text: str) -> list[str]:
    """A pattern for each character, which also takes the one that looks the same."""
    return [_TWINS.get(letter) or re.escape(letter) for letter in text.lower()]


def words_like(text: str, *fields: str) -> Q:
    """Each word of the text is in one of the fields, typed in either alphabet."""
    match = Q()
    for word in text.split():
        pattern = "".join(_letters(word))
        match &= Q(*((f"{field}__iregex", pattern) for field in fields), _connector=Q.OR)
    return match


def numbered(text: str) -> Q:
    """The records with this number in their source, in spellings that its index can look up."""
    to_cyrillic = str.maketrans(LATIN, CYRILLIC)
    spellings = {text.lower().translate(table) for table in ({}, TO_LATIN, to_cyrillic)}
    return Q(external_id__in={text, *spellings, *map(str.upper, spellings)})


def cards_like(cards: QuerySet[Failure], text: str, *, most: int) -> list[Failure]:
    """Cards with this number, then the latest whose words, vehicle or component it names."""
    number = numbered(text)
    if re.fullmatch(r"[#№]? ?[0-9]{1,15}", text):
        number |= Q(pk=text.lstrip("#№ "))
    # No index holds the words, so only so many cards are read for them.
    latest = cards.order_by("-date", "-pk")
    edge = latest.values_list("date", flat=True)[LATEST_CARDS:].first()
    components, match = list(Component.objects.all()), Q()
    for word in text.split()[:MOST_WORDS]:
        match &= (
            words_like(word, *CARD_TEXTS)
            | Q(component__in=components_like(components, word))
            | Q(vehicle__in=vehicles_like(Vehicle.objects.all(), word))
        )
    worded = (latest.filter(date__gte=edge) if edge else latest).filter(match)
    return list(dict.fromkeys([*latest.filter(number)[:most], *worded[:most]]))[:most]


def vehicles_like(vehicles: QuerySet[Vehicle], text: str) -> QuerySet[Vehicle]:
    """Those whose number, plate or VIN holds the text, whatever its spaces and dashes."""
    pattern = "[ -]*".join(_letters(re.sub(r"[\s-]", "", text) or text))
    return vehicles.filter(
        Q(code__iregex=pattern) | Q(plate__iregex=pattern) | Q(vin__iregex=pattern)
    )


def best_first(vehicles: QuerySet[Vehicle], text: str) -> QuerySet[Vehicle]:
    key = key_of(text)
    ranked = vehicles.alias(
        exact=Q(key=key), active=Q(retired_on=None), leading=Q(key__startswith=key)
    )
    return ranked.order_by("-exact", "-active", "-leading", "key")


def find_vehicle(actor: Actor, code: str) -> Vehicle | None:
    vehicles = Vehicle.objects.restrict(actor).select_related("model", "depot")
    return vehicles.filter(key=key_of(code)).first()


def names_of(component: Component) -> set[str]:
    return {fold(name) for name in (component.code, component.name, *component.aliases) if name}


def components_like(components: Iterable[Component], text: str) -> list[Component]:
    """Those whose code, name or an alias holds every word of the text."""
    words = [fold(word).translate(TO_LATIN) for word in text.split()]
    return [
        component
        for component in components
        if any(
            all(word in name.translate(TO_LATIN) for word in words) for name in names_of(component)
        )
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
