"""A sheet's indicators: from the failure cards where they can tell, and else from what is typed."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from fleet.codes import key_of
from fleet.usage.units import factor
from maintenance.models.sheets import Section, Sheet, SheetLine, WorkClass
from maintenance.sheets.definitions import DEFINITIONS
from maintenance.stats import maintainability as formulas
from maintenance.stats.maintainability import Contributor, Indicator, Work
from reliability.engine import read

TYPED, OBSERVED = "typed", "observed"
NO_REPAIRS = gettext_noop(
    "No failure card gives this yet, and the sheet's repairs in service do not either."
)
LARGEST = 5


@dataclass(frozen=True)
class Figure:
    """`cards` is the number of failure cards behind an observed figure."""

    key: str
    value: float | None
    reason: str | None
    source: str | None
    cards: int | None
    contributors: tuple[Contributor, ...]


def lines_by_section(sheet: Sheet) -> Mapping[str, list[SheetLine]]:
    lines = defaultdict(list)
    for line in sheet.lines.all():
        lines[line.section].append(line)
    return lines


def indicators(sheet: Sheet) -> dict[str, Figure]:
    """Every indicator, in the order of `DEFINITIONS`."""
    lines, size = lines_by_section(sheet), sheet.parameter_value
    service = [_work(line) for line in lines[Section.SERVICE]]
    repairs = [_work(line) for line in lines[Section.REPAIR]]
    nothing = formulas.withheld(NO_REPAIRS)
    typed = {
        "service_adaptability": formulas.adaptability(service),
        "repair_labour": formulas.repair_labour(repairs, size) if repairs else nothing,
        "repair_adaptability": formulas.adaptability(repairs) if repairs else nothing,
        "restoration_hours": _restoration(
            [
                (line.name, work.frequency, line.restoration_hours)
                for line, work in zip(lines[Section.REPAIR], repairs, strict=True)
            ]
        ),
        "fluids": formulas.fluid_grades([line.name for line in lines[Section.FLUID]]),
        "tool_use": formulas.tool_use(_counted(lines[Section.TOOL])),
        "repeatability": formulas.repeatability(_counted(lines[Section.STANDARD_PART])),
    }
    for key, formula in (
        ("service_labour", formulas.service_labour),
        ("operations", formulas.operation_count),
    ):
        typed[key] = whole = formula(service, size)
        for name in WorkClass.values:
            own = [_work(line) for line in lines[Section.SERVICE] if line.work_class == name]
            none = whole if whole.value is None else Indicator(0.0)
            typed[f"{key}_{name}"] = formula(own, size) if own else none

    figures = {key: _figure(key, typed[key], TYPED, None) for key in DEFINITIONS}
    for key, (indicator, cards) in _observed(sheet, repairs).items():
        if cards:
            figures[key] = _figure(key, indicator, OBSERVED, cards)
    return figures


def _observed(sheet: Sheet, typed: Sequence[Work]) -> dict[str, tuple[Indicator, int]]:
    """Indicators from the model's cards, each with the number of cards that gave it."""
    if sheet.model is None:
        return {}
    records = read(sheet.model.pk, "repair_work").data
    scale = factor(sheet.model.unit, sheet.unit)
    if not records or not records["exposure"] or scale is None:
        return {}
    usage = records["exposure"] * scale
    rows = [row | {"name": row["name"] or _("No component named")} for row in records["components"]]
    complexity = {key_of(work.name): work.complexity for work in typed}

    def beta(row: dict[str, Any]) -> float:
        return complexity.get(key_of(row["name"])) or complexity.get(key_of(row["component"]), 1.0)

    labour = [
        Work(row["name"], usage, row["labour_hours"], count=row["cards"])
        for row in rows
        if row["labour_hours"] is not None
    ]
    split = [
        Work(row["name"], usage, row["main_hours"], row["extra_hours"], beta(row), row["cards"])
        for row in rows
        if row["split_cards"]
    ]
    times = [(row["name"], row["timed_cards"], row["restoration_hours"]) for row in rows]
    return {
        key: (indicator, sum(row[counter] for row in rows))
        for key, indicator, counter in (
            (
                "repair_labour",
                formulas.repair_labour(labour, sheet.parameter_value),
                "labour_cards",
            ),
            ("repair_adaptability", formulas.adaptability(split), "split_cards"),
            ("restoration_hours", _restoration(times), "timed_cards"),
        )
    }


def _restoration(rows: Sequence[tuple[str, float, float | None]]) -> Indicator:
    """Σ (λᵢ / λ)·T_r,i from (name, λᵢ, T_r,i), over those whose time is known."""
    known = [(name, rate, hours) for name, rate, hours in rows if hours is not None]
    if not known:
        return formulas.withheld(NO_REPAIRS)
    loads = [(name, rate * hours) for name, rate, hours in known]
    mean = sum(load for _name, load in loads) / sum(row[1] for row in known)
    return Indicator(mean, formulas.ranked(loads))


def _figure(key: str, indicator: Indicator, source: str, cards: int | None) -> Figure:
    if indicator.value is None:
        return Figure(key, None, indicator.reason, None, None, ())
    return Figure(key, indicator.value, None, source, cards, indicator.contributors[:LARGEST])


def _work(line: SheetLine) -> Work:
    return Work(
        line.name,
        line.period or 0.0,
        line.main_hours or 0.0,
        line.additional_hours or 0.0,
        line.complexity or 1.0,
        line.count or 1,
    )


def _counted(lines: Sequence[SheetLine]) -> list[tuple[str, int]]:
    return [(line.name, line.count or 1) for line in lines]
