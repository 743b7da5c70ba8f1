"""How far the sorting of a model's cards has come, and the ranking by cost that it gives."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Q, QuerySet, Sum

from fleet.models.catalogue import Component
from fleet.models.records import Failure
from reliability.sorting.pile import HAS_TEXT, INFERRED, UNSORTED


@dataclass(frozen=True)
class Progress:
    # For each component, the costliest first: its cards, how many are inferred, and their cost.
    ranking: list[dict[str, Any]]
    cards: int
    sorted: int
    inferred: int
    # Those that have text and no component.
    waiting: int
    # The share that is on cards with a component; None where the cards have no costs.
    money: float | None


def progress_of(cards: QuerySet[Failure]) -> Progress:
    """Shares of the money leave out credit notes, which could take a share past the whole."""
    rows = list(
        cards.values("component").annotate(
            cards=Count("pk"),
            inferred=Count("pk", filter=INFERRED),
            unsorted=Count("pk", filter=UNSORTED),
            waiting=Count("pk", filter=UNSORTED & HAS_TEXT),
            spent=Sum("cost", filter=Q(cost__gt=0), default=0.0),
            net=Sum("cost"),
        )
    )
    total = {
        name: sum(row[name] for row in rows)
        for name in ("cards", "inferred", "unsorted", "waiting", "spent")
    }
    components = Component.objects.in_bulk([row["component"] for row in rows])
    ranking: list[dict[str, Any]] = [
        row
        | {"component": found, "share": row["spent"] / total["spent"] if total["spent"] else None}
        for row in rows
        if (found := components.get(row["component"]))
    ]
    ranking.sort(key=lambda row: (-(row["net"] or 0), -row["cards"]))
    return Progress(
        ranking,
        cards=total["cards"],
        sorted=total["cards"] - total["unsorted"],
        inferred=total["inferred"],
        waiting=total["waiting"],
        money=sum(row["share"] for row in ranking) if total["spent"] else None,
    )
