"""Sorts a model's cards by what has been learned, and keeps that for the card form."""

from base64 import b64decode, b64encode
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from reliability.engine import Context, bring_up_to_date, job, read
from reliability.engine.store import states
from reliability.sorting.inferring import guess
from reliability.sorting.learning import Knowledge, knowledge_of, rules_of
from reliability.sorting.pile import pile_of
from reliability.stats.texts.sorter import Sorter, learn

SORTING = "sorting"


@job(SORTING)
def sort_cards(context: Context) -> dict[str, Any]:
    knowledge = knowledge_of(context.model_id)
    context.on_store(guess(context.model_id, knowledge).store)
    return {"sorter": b64encode(knowledge.sorter.pack()).decode()}


def sort_now(model_ids: Iterable[int]) -> None:
    """For a command, which may run with no worker: what is inferred counts in its results."""
    if with_pile := [pk for pk in model_ids if pile_of(pk).exists()]:
        bring_up_to_date(with_pile, jobs=[SORTING], strict=False)


def stored_knowledge(model_id: int) -> Knowledge:
    """As of the job's latest run, with the rules as they are now."""
    computed_at = states(SORTING, [model_id])[model_id].computed_at
    return Knowledge(_sorter(model_id, computed_at), rules_of(model_id))


@lru_cache(8)
def _sorter(model_id: int, _computed_at: object) -> Sorter:
    packed = read(model_id, SORTING, "sorter").data
    return Sorter.unpack(b64decode(packed)) if packed else learn({})
