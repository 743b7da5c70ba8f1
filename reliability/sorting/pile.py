"""The cards that nobody has given a component, gathered by what their texts say."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np
from django.db.models import F, Q, QuerySet, TextField, Value
from django.db.models.functions import Concat, Left, Trim

from fleet.models.choices import ComponentStatus
from fleet.models.people import Actor
from fleet.models.records import Failure
from reliability.stats.texts.words import MOST_CHARACTERS, Words, words_of

INFERRED = Q(component_status=ComponentStatus.INFERRED)
UNSORTED = Q(component=None, component_status="")
HAS_TEXT = ~Q(symptom="", notes="")
WHOLE_TEXT = Trim(Concat("symptom", Value(" "), "notes", output_field=TextField()))
TEXT = Left(WHOLE_TEXT, MOST_CHARACTERS)
# A page works on the costliest and the latest cards, so many of each.
SAMPLE = 6000
CHUNK = 20_000


class Card(NamedTuple):
    id: int
    text: str
    cost: float | None
    component: int | None


@dataclass
class Heap:
    """Cards whose texts come to the same words."""

    words: Words
    cards: list[Card] = field(default_factory=list)

    @property
    def text(self) -> str:
        return self.cards[0].text

    @property
    def cost(self) -> float:
        return sum(card.cost or 0 for card in self.cards)


def cards_of(model_id: int, actor: Actor = None) -> QuerySet[Failure]:
    return Failure.objects.restrict(actor).live().filter(vehicle__model=model_id)


def pile_of(model_id: int, actor: Actor = None) -> QuerySet[Failure]:
    return cards_of(model_id, actor).filter(UNSORTED | INFERRED, HAS_TEXT)


def in_chunks(cards: QuerySet[Failure]) -> Iterator[list[Card]]:
    rows = cards.values_list("pk", TEXT, "cost", "component").iterator(CHUNK)
    while chunk := list(map(Card._make, islice(rows, CHUNK))):
        yield chunk


def sample(cards: QuerySet[Failure]) -> list[Card]:
    found: dict[int, Card] = {}
    for order in (F("cost").desc(nulls_last=True), F("pk").desc()):
        for chunk in in_chunks(cards.order_by(order, "pk")[:SAMPLE]):
            found |= {card.id: card for card in chunk}
        if len(found) < SAMPLE:
            break
    return list(found.values())


def heaps_of(cards: Iterable[Card]) -> list[Heap]:
    heaps: dict[Words, Heap] = {}
    for card in cards:
        words = words_of(card.text)
        heaps.setdefault(words, Heap(words)).cards.append(card)
    return list(heaps.values())


def sizes(heaps: list[Heap]) -> tuple[np.ndarray, np.ndarray]:
    """The number of cards in each, and their cost."""
    return np.array([len(heap.cards) for heap in heaps]), np.array([heap.cost for heap in heaps])
