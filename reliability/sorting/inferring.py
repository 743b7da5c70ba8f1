"""Fills in the components that are sure, and takes back those that no longer are."""

from dataclasses import dataclass

import numpy as np
import pghistory
from django.db import connection, transaction
from django.db.models import Q

from fleet.changes import mark_changed
from fleet.models.records import Failure
from reliability.sorting.learning import Knowledge, knowledge_of
from reliability.sorting.pile import (
    CHUNK,
    HAS_TEXT,
    INFERRED,
    SAMPLE,
    UNSORTED,
    cards_of,
    in_chunks,
    pile_of,
)

# A card that someone holds, or has answered for since it was read, is passed over. Their change
# brings another run.
FILL = """
WITH free AS (
    SELECT card.id, component.id AS component_id
    FROM unnest(%s::bigint[], %s::bigint[]) AS new (id, component_id)
    JOIN fleet_failure AS card ON card.id = new.id
    LEFT JOIN fleet_component AS component ON component.id = new.component_id
    WHERE card.component_status = 'inferred'
        OR (card.component_status = '' AND card.component_id IS NULL)
    FOR NO KEY UPDATE OF card SKIP LOCKED
)
UPDATE fleet_failure AS card SET component_id = free.component_id,
    component_status = CASE WHEN free.component_id IS NULL THEN '' ELSE 'inferred' END
FROM free WHERE card.id = free.id"""
# In a card's history, where a person's name would stand.
AUTHOR = "Meantime"


@dataclass(frozen=True)
class Guesses:
    """Cards whose inferred component has to change, and to which; 0 is none."""

    model_id: int
    cards: np.ndarray
    components: np.ndarray

    @transaction.atomic
    def store(self) -> None:
        changed = 0
        with pghistory.context(author=AUTHOR), connection.cursor() as cursor:
            for start in range(0, len(self.cards), CHUNK):
                rows = slice(start, start + CHUNK)
                cursor.execute(FILL, [self.cards[rows].tolist(), self.components[rows].tolist()])
                changed += cursor.rowcount
        if changed:
            mark_changed([self.model_id])


def guess(model_id: int, knowledge: Knowledge) -> Guesses:
    changes = [np.empty((2, 0), np.int64)]
    # "It is not known", said in the review queue, is an answer too.
    unanswered = UNSORTED & HAS_TEXT & ~Q(reviewed=True)
    for chunk in in_chunks(cards_of(model_id).filter(unanswered | INFERRED)):
        found = knowledge.suggest([card.text for card in chunk])
        new = np.where(found.sure, found.labels[:, 0], 0)
        ids, old = np.array([(card.id, card.component or 0) for card in chunk]).T
        changes.append(np.array([ids, new])[:, new != old])
    return Guesses(model_id, *np.hstack(changes))


def infer_if_quick(model_id: int) -> None:
    """Show the effect of a step at once. A larger pile is left to the worker."""
    if not pile_of(model_id)[SAMPLE:].exists():
        guess(model_id, knowledge_of(model_id)).store()


def take_back(model_id: int, components: list[int]) -> None:
    cards = Failure.objects.filter(INFERRED, vehicle__model=model_id, component__in=components)
    ids = np.array(cards.values_list("pk", flat=True), np.int64)
    Guesses(model_id, ids, np.zeros_like(ids)).store()
