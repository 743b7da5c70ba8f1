"""A new design against a base one."""

from dataclasses import dataclass

from django.utils.translation import gettext_noop

from fleet.codes import key_of
from fleet.usage.units import factor
from maintenance.models.sheets import Sheet
from maintenance.sheets.definitions import DEFINITIONS
from maintenance.sheets.indicators import TYPED, Figure, indicators
from maintenance.sheets.overhaul import overhaul
from maintenance.stats.maintainability import against_base

OTHER_USAGE = gettext_noop("The two count usage in different ways, so this cannot be compared.")
OTHER_PARAMETER = gettext_noop(
    "The two main parameters are in different units, so this cannot be compared."
)
ASSEMBLY = "assembly_repairability"


@dataclass(frozen=True)
class Pair:
    """One indicator of both. `base` is in the new sheet's unit of usage where that converts."""

    key: str
    assembly: str | None
    higher_is_better: bool
    new: float | None
    base: float | None
    new_source: str | None
    base_source: str | None
    ratio: float | None
    verdict: str | None
    reason: str | None


def compare(new: Sheet, base: Sheet) -> list[Pair]:
    """Every indicator, then the repairability of each assembly that both sheets name."""
    new_figures, base_figures = indicators(new), indicators(base)
    # A figure per 1,000 miles is larger than the same per 1,000 km: it converts the other way.
    scale, obstacle = factor(new.unit, base.unit), None
    if scale is None:
        obstacle = OTHER_USAGE
    elif key_of(new.parameter_unit) != key_of(base.parameter_unit):
        obstacle = OTHER_PARAMETER
    pairs = [
        _pair(
            new_figures[key],
            base_figures[key],
            higher_is_better=definition.higher_is_better,
            scale=scale if definition.specific and scale else 1.0,
            obstacle=obstacle if definition.specific else None,
        )
        for key, definition in DEFINITIONS.items()
    ]
    theirs = {key_of(name): figure for name, figure in _assemblies(base).items()}
    return pairs + [
        _pair(figure, theirs[key_of(name)], higher_is_better=True, assembly=name)
        for name, figure in _assemblies(new).items()
        if key_of(name) in theirs
    ]


def _assemblies(sheet: Sheet) -> dict[str, Figure]:
    return {
        each.name: Figure(ASSEMBLY, each.repairability, each.reason, TYPED, None, ())
        for each in overhaul(sheet).assemblies
    }


def _pair(
    new: Figure,
    base: Figure,
    *,
    higher_is_better: bool,
    scale: float = 1.0,
    obstacle: str | None = None,
    assembly: str | None = None,
) -> Pair:
    base_value = None if base.value is None or obstacle else base.value * scale
    found = None
    if new.value is not None and base_value is not None:
        found = against_base(new.value, base_value, higher_is_better=higher_is_better)
    return Pair(
        key=new.key,
        assembly=assembly,
        higher_is_better=higher_is_better,
        new=new.value,
        base=base_value,
        new_source=new.source,
        base_source=base.source,
        ratio=found.ratio if found else None,
        verdict=found.verdict if found else None,
        reason=new.reason or base.reason or obstacle,
    )
