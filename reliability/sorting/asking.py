"""What to put before a person: the next group of like texts, or ways to begin."""

from collections import Counter
from collections.abc import Set
from dataclasses import dataclass

from django.db.models import QuerySet

from fleet.models.records import Failure
from fleet.writes.starter_trees import CATALOGUES, Assembly, Part
from reliability.sorting.learning import Knowledge
from reliability.sorting.pile import INFERRED, UNSORTED, Card, Heap, heaps_of, sample, sizes
from reliability.sorting.seeds import seeds
from reliability.stats.texts.phrases import repeated_phrases
from reliability.stats.texts.questions import alike, most_worth_asking, worth_of
from reliability.stats.texts.words import subject, words_of

# The weight of a text's cost against the number of its cards.
MONEY = 0.5
# A faint likeness to many texts teaches, but settles none of them. The page is there to settle.
CLOSELY = 3
MOST_TEXTS = 15
MOST_TO_CONFIRM = 50
# One step changes no more cards than this, and the rest of a large group comes again.
MOST_CARDS = 1000
PHRASES = 30


@dataclass(frozen=True)
class Group:
    """The first heap is the one asked about, and `labels` are the suggestions for it."""

    heaps: list[Heap]
    labels: list[int]


def worth_asking(heaps: list[Heap], knowledge: Knowledge, count: int, power: int = 1) -> list[int]:
    lines = [heap.words for heap in heaps]
    return most_worth_asking(
        lines, worth_of(*sizes(heaps), MONEY), knowledge.answered, count, power
    )


def next_group(
    pile: QuerySet[Failure], knowledge: Knowledge, skipped: Set[int] = frozenset()
) -> Group | None:
    """It is chosen among the cards with no component, and takes in the inferred ones like it."""
    heaps = heaps_of(sample(pile.filter(UNSORTED)))
    heaps = [heap for heap in heaps if skipped.isdisjoint(card.id for card in heap.cards)]
    if not heaps:
        return None
    [asked] = worth_asking(heaps, knowledge, 1, CLOSELY)
    heaps.insert(0, heaps.pop(asked))
    unsorted = [card for heap in heaps for card in heap.cards]
    heaps = heaps_of([*unsorted, *sample(pile.filter(INFERRED))])
    labels = knowledge.suggest([heap.text for heap in heaps]).labels
    rows = alike([heap.words for heap in heaps], 0, labels[:, 0])[:MOST_TEXTS]
    return Group(_within_limit([heaps[row] for row in rows]), labels[0].tolist())


def group_to_confirm(pile: QuerySet[Failure], component_id: int) -> Group | None:
    heaps = heaps_of(sample(pile.filter(INFERRED, component=component_id)))
    heaps.sort(key=lambda heap: (-len(heap.cards), -heap.cost))
    return Group(_within_limit(heaps[:MOST_TO_CONFIRM]), [component_id]) if heaps else None


def _within_limit(heaps: list[Heap]) -> list[Heap]:
    kept, room = [], MOST_CARDS
    for heap in heaps:
        if room > 0:
            kept.append(Heap(heap.words, heap.cards[:room]))
            room -= len(heap.cards)
    return kept


def phrases_in(cards: list[Card], count: int = PHRASES) -> list[str]:
    heaps = heaps_of(cards)
    numbers, costs = sizes(heaps)
    worth = worth_of(numbers, costs, MONEY)
    return repeated_phrases([heap.words for heap in heaps], numbers, worth, count)


def catalogue_shares(cards: list[Card]) -> dict[str, float]:
    """The share of the cards that name something of each built-in catalogue, the best first."""
    subjects, shares = Counter(subject(words_of(card.text)) for card in cards), {}
    for key, catalogue in CATALOGUES.items():
        parts = [part for assembly in catalogue.assemblies for part in assembly.parts]
        entries: list[Assembly | Part] = [*catalogue.assemblies, *parts]
        names = {number: [one.code, str(one.name)] for number, one in enumerate(entries)}
        known = {subject(line) for line, _label in seeds(names)} - {frozenset()}
        named = sum(count for about, count in subjects.items() if any(map(about.issuperset, known)))
        shares[key] = named / max(len(cards), 1)
    return dict(sorted(shares.items(), key=lambda item: -item[1]))
