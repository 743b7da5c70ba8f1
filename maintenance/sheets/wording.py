"""Words for a sheet's figures, the same on its pages, in downloads and on the command line."""

from collections.abc import Iterable

from django.utils.translation import ngettext, pgettext

from fleet.ui import formats
from maintenance.models.sheets import Sheet
from maintenance.sheets.definitions import DEFINITIONS
from maintenance.sheets.indicators import OBSERVED
from maintenance.stats.maintainability import Contributor


def unit_of(key: str, sheet: Sheet) -> str:
    definition = DEFINITIONS.get(key)
    if definition is None or not definition.specific:
        return formats.unit_label("h") if definition and definition.in_hours else ""
    top = pgettext("unit of labour", "h") if definition.in_hours else "1"
    return f"{top}/(1000 {formats.unit_label(sheet.unit)}·{sheet.parameter_unit or 'N'})"


def source_of(source: str | None, cards: int | None = None) -> str:
    if source != OBSERVED:
        return pgettext("source", "Typed") if source else ""
    if cards is None:
        return pgettext("source", "Observed")
    text = ngettext("Observed, %(count)s card", "Observed, %(count)s cards", cards)
    return text % {"count": formats.integer(cards)}


def better(higher_is_better: bool) -> str:
    return pgettext("is better", "higher") if higher_is_better else pgettext("is better", "lower")


def largest(contributors: Iterable[Contributor]) -> str:
    return "; ".join(f"{each.name} ({formats.percent(each.share)})" for each in contributors)
