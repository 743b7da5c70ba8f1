"""The stored list beside people's answers, for the page, the mail, REST and the command."""

from collections import Counter
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext_noop

from fleet.models.people import Actor
from fleet.queries.prepared import attach
from maintenance.decisions.registry import Source, sources
from maintenance.models.decisions import Advice, Answer, Response

OPEN = "open"
# A dismissed row returns once its evidence has grown by this factor.
RETURN_GROWTH = 2
# So long holds the dismissal of a row that passes, and the adoption of one that is still there.
PASSING, ADOPTED_FOR = timedelta(days=90), timedelta(days=365)

NO_COSTS = gettext_noop("The cost of these failures is not known.")
NOT_PRICED = gettext_noop("This is not priced.")
WHY_UNPRICED = {
    "overdue": gettext_noop("Only replacements of parts with a known law and costs are priced."),
    "order": gettext_noop("What it costs to wait for a part is not known."),
    "inspection": gettext_noop("How many failures an inspection would catch is not known."),
}


@dataclass(frozen=True)
class Decision:
    """A row, and the latest answer to it."""

    row: Advice
    response: Response | None = None

    @property
    def source(self) -> Source:
        return sources()[self.row.source]

    @property
    def title(self) -> str:
        return self.source.sentence(self.row)

    @property
    def worth(self) -> dict[str, Any]:
        row = self.row
        reason = WHY_UNPRICED.get(row.source, NO_COSTS if row.failures else NOT_PRICED)
        figures = {"value": row.worth, "lower": row.lower, "upper": row.upper}
        return figures | {"reason": reason if row.worth is None else None}

    @property
    def state(self) -> str:
        """`open`, `postponed`, `dismissed` or `adopted`."""
        return str(self.response.answer) if self.response and self._holds(self.response) else OPEN

    @property
    def assignee(self) -> str:
        return self.response.assignee if self.response else ""

    @property
    def reason(self) -> str:
        return self.response.reason if self.response else ""

    @property
    def returned(self) -> bool:
        """It was dismissed, and is back."""
        return self.state == OPEN and getattr(self.response, "answer", "") == Answer.DISMISSED

    def _holds(self, response: Response) -> bool:
        age = timezone.now() - response.created_at
        if response.answer == Answer.POSTPONED:
            return response.until is not None and timezone.localdate() < response.until
        if response.answer == Answer.DISMISSED:
            grown = self.row.size >= RETURN_GROWTH * response.size
            return not grown and not (self.source.passing and age > PASSING)
        return response.answer == Answer.ADOPTED and not self.source.settled and age < ADOPTED_FOR


def decisions(actor: Actor, *, state: str | None = OPEN, **filters: Any) -> list[Decision]:
    """Safety first, then by worth, then by the failures at stake. `state=None` gives them all."""
    rows = Advice.objects.restrict(actor).filter(source__in=list(sources()), **filters)
    latest = {response.identity: response for response in Response.objects.all()}
    attach(listed := list(rows), "model", "component", "vehicle", "depot")
    found = (Decision(row, latest.get(row.key)) for row in listed)
    return [each for each in found if state in (None, each.state)]


def in_short(found: list[Decision], most: int) -> list[Decision]:
    """The first `most` of each sort, in their order, so that no sort hides the others."""
    seen: Counter[tuple[str, str]] = Counter()
    first = []
    for each in found:
        seen[sort := (each.row.kind, each.row.source)] += 1
        if seen[sort] <= most:
            first.append(each)
    return first


def present(decision: Decision) -> dict[str, Any]:
    """A DECISION."""
    row, response = decision.row, decision.response
    about = ("model", "component", "vehicle", "depot")
    return {
        "kind": row.kind,
        "title": decision.title,
        **{name: getattr(getattr(row, name), "code", None) for name in about},
        "worth": decision.worth,
        "url": settings.SITE_URL + row.url,
        "key": row.key,
        "failures": row.failures,
        "state": decision.state,
        "assignee": decision.assignee or None,
        "reason": decision.reason or None,
        "until": response.until if response else None,
    }
