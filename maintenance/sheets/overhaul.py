"""The repairability of a sheet's parts and assemblies."""

from collections import defaultdict
from dataclasses import dataclass

from fleet.codes import key_of
from maintenance.models.sheets import Section, Sheet, SheetLine
from maintenance.sheets.indicators import LARGEST, lines_by_section
from maintenance.stats import repairability as formulas
from maintenance.stats.maintainability import Contributor
from maintenance.stats.repairability import Choice, Part, Step


@dataclass(frozen=True)
class PartFigures:
    assembly: str
    name: str
    price: float
    repair_cost: float
    life_ratio: float
    repairability: float | None
    reason: str | None
    contributors: tuple[Contributor, ...]
    choice: Choice


@dataclass(frozen=True)
class AssemblyFigures:
    name: str
    repairability: float | None
    reason: str | None
    contributors: tuple[Contributor, ...]


@dataclass(frozen=True)
class Overhaul:
    """`unlisted` names the parts that have repair operations but no line of their own."""

    assemblies: list[AssemblyFigures]
    parts: list[PartFigures]
    unlisted: list[str]


def overhaul(sheet: Sheet) -> Overhaul:
    lines = lines_by_section(sheet)
    operations = lines[Section.REPAIR_OPERATION]
    steps: dict[tuple[str, str], list[Step]] = defaultdict(list)
    for line in operations:
        step = Step(line.name, line.main_hours or 0, line.additional_hours or 0, line.skill or 1)
        steps[key_of(line.assembly), key_of(line.part)].append(step)

    members: dict[str, list[Part]] = defaultdict(list)
    parts = []
    for line in lines[Section.PART]:
        part = _part(line, steps[key_of(line.assembly), key_of(line.name)])
        members[key_of(line.assembly)].append(part)
        parts.append(_part_figures(line, part))

    names: dict[str, str] = {}
    for line in (*lines[Section.PART], *operations):
        names.setdefault(key_of(line.assembly), line.assembly)
    assemblies = []
    for key, name in names.items():
        found = formulas.assembly_repairability(steps[key, ""], members[key])
        assemblies.append(
            AssemblyFigures(name, found.value, found.reason, found.contributors[:LARGEST])
        )
    listed = {(key_of(part.assembly), key_of(part.name)) for part in parts}
    unlisted = {
        f"{line.assembly}: {line.part}"
        for line in operations
        if line.part and (key_of(line.assembly), key_of(line.part)) not in listed
    }
    return Overhaul(assemblies, parts, sorted(unlisted))


def _part(line: SheetLine, steps: list[Step]) -> Part:
    return Part(
        name=line.name,
        price=line.price or 0,
        repair_cost=line.repair_cost or 0,
        fit_share=line.fit_share or 0,
        repairable_share=line.repairable_share or 0,
        steps=tuple(steps),
        equipment=line.equipment or 1,
        obtainable=not line.unobtainable,
    )


def _part_figures(line: SheetLine, part: Part) -> PartFigures:
    found, life_ratio = formulas.part_repairability(part), line.life_ratio or 1
    return PartFigures(
        assembly=line.assembly,
        name=part.name,
        price=part.price,
        repair_cost=part.repair_cost,
        life_ratio=life_ratio,
        repairability=found.value,
        reason=found.reason,
        contributors=found.contributors[:LARGEST],
        choice=formulas.repair_or_buy(
            part.price if part.obtainable else None, part.repair_cost, life_ratio
        ),
    )
