"""What a model's cards, components and keyword rules teach about its texts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from django.db.models import Q

from fleet.models.catalogue import Component
from fleet.queries.search import components_of
from reliability.models.sorting import KeywordRule
from reliability.sorting.pile import HAS_TEXT, INFERRED, TEXT, UNSORTED, cards_of
from reliability.sorting.seeds import seeds
from reliability.stats.texts.sorter import NOTHING, Sorter, Suggestions, learn
from reliability.stats.texts.words import Words, keywords, words_of

# The label of cards that a person has said belong to no component.
NO_COMPONENT = 0
# These bound the time and the memory that learning takes, however large the fleet.
MOST_CARDS = 30_000
MOST_LINES = 8000
MOST_COMPONENTS = 400

Rule = tuple[frozenset[str], int]


@dataclass(frozen=True)
class Knowledge:
    sorter: Sorter
    rules: list[Rule]
    # The lines that people have answered for.
    answered: Sequence[Words] = ()

    def suggest(self, texts: Sequence[str]) -> Suggestions:
        """Labels are the ids of components. A rule's comes first, and is sure."""
        numbers: dict[Words, int] = {}
        rows = np.array([numbers.setdefault(words_of(text), len(numbers)) for text in texts], int)
        found = self.sorter.suggest(list(numbers))
        labels, sure = found.labels[rows], found.sure[rows]
        for row, text in enumerate(texts if self.rules else ()):
            present = keywords(text)
            if ruled := next((pk for wanted, pk in self.rules if wanted <= present), None):
                others = [label for label in labels[row] if label != ruled]
                labels[row], sure[row] = [ruled, *others][: labels.shape[1]], True
        return Suggestions(labels, sure)


def rules_of(model_id: int) -> list[Rule]:
    """The rule with the most words comes first, and of those the latest."""
    stored = KeywordRule.objects.filter(model=model_id, component__in=components_of(model_id))
    rows = stored.order_by("-pk").values_list("words", "component")
    return sorted(((keywords(words), pk) for words, pk in rows), key=lambda rule: -len(rule[0]))


def knowledge_of(model_id: int) -> Knowledge:
    """Only what people and source systems entered teaches: never what was inferred."""
    cards = cards_of(model_id).filter(HAS_TEXT).exclude(UNSORTED | INFERRED)
    answers_first = cards.alias(entered=Q(component_status="")).order_by("entered", "-pk")
    rows = answers_first.values_list(TEXT, "component")[:MOST_CARDS]
    counts = Counter((words_of(text), label or NO_COMPONENT) for text, label in rows)
    uses = Counter(label for _line, label in counts)
    components = sorted(components_of(model_id), key=lambda component: -uses[component.pk])
    named = names_by_id(components[:MOST_COMPONENTS])
    known = [key for key in counts if key[1] in named or key[1] == NO_COMPONENT][:MOST_LINES]
    sorter = learn(seeds(named), {key: counts[key] for key in known})
    return Knowledge(sorter, rules_of(model_id), [line for line, _label in known])


def names_by_id(components: Iterable[Component]) -> dict[int, list[str]]:
    return {one.pk: [one.code, one.name, *one.aliases] for one in components}


def offered(labels: Iterable[int]) -> list[int]:
    """The components among a line's suggestions."""
    return [int(label) for label in labels if label not in (NOTHING, NO_COMPONENT)]
