"""The span of a log of work, as the figures will take it, and the vehicles that left within it."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from fleet.imports.converting import Line
from fleet.usage.clock import UNDATED
from fleet.usage.proposal import propose_span

NAMED = 12


class SpanWatch:
    def __init__(self) -> None:
        self._vehicles: list[str] = []
        self._days: list[date] = []
        self._metered = False

    def add(self, lines: Iterable[Line]) -> None:
        rows = [line.row for line in lines if line.kind and not line.errors]
        self._vehicles += [row["vehicle"] for row in rows]
        self._days += [row["date"].value.date() for row in rows]
        self._metered = self._metered or any("meter" in row for row in rows)

    def to_json(self) -> dict[str, Any]:
        found = propose_span(self._vehicles, self._days)
        if found is None or found.first == UNDATED:
            return {}
        # With meters, a vehicle is observed as far as its readings go.
        gone = [] if self._metered else sorted(found.gone)
        return {
            "first": str(found.first),
            "last": str(found.last),
            "strays": len(found.strays),
            "stray_days": [*map(str, dict.fromkeys(found.strays))][:NAMED],
            "gone": len(gone),
            "gone_codes": gone[:NAMED],
        }


def span_sentences(span: Mapping[str, Any], written: Callable[[date], str] = str) -> list[str]:
    """`written` formats a date."""
    if not span:
        return []
    first, last, *strays = (
        written(date.fromisoformat(day))
        for day in (span["first"], span["last"], *span["stray_days"])
    )
    said = [
        _("The file's records run from %(first)s to %(last)s.") % {"first": first, "last": last}
    ]
    if span["strays"]:
        text = _(
            "Records that lie far outside these dates, and do not extend them: %(count)d "
            "(%(days)s)."
        )
        said.append(text % {"count": span["strays"], "days": ", ".join(strays)})
    if span["gone"]:
        text = _(
            "Vehicles that fall silent long before the end, and are taken as gone: "
            "%(count)d (%(codes)s)."
        )
        codes = ", ".join(span["gone_codes"]) + "…" * (span["gone"] > NAMED)
        said.append(text % {"count": span["gone"], "codes": codes})
    return said
