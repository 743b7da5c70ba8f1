"""Invented maintainability sheets: the two semi-trailers, and a design that is not yet built."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_noop as _

from maintenance.models.sheets import SheetLine
from maintenance.sheets.sections import build_line
from maintenance.sheets.writes import put_sheet
from meantime.demo.load import Demo


@dataclass(frozen=True)
class Design:
    """Each later design is easier to get at, has fewer grease points, and dearer repairs."""

    code: str
    payload: float
    access: float
    greasing: float
    repair_prices: float
    fluids: tuple[int, ...]
    tools: int
    sizes: int


DESIGNS = (
    Design("ST-20", 20, 1.0, 1.0, 1.0, (0, 1, 2, 3), 7, 7),
    Design("ST-24", 24, 0.7, 0.6, 1.5, (0, 1, 2, 3, 4), 6, 5),
    Design("ST-28", 28, 0.5, 0.3, 1.8, (0, 1, 4), 5, 5),
)
PERIODS = {"S1": 20_000, "S2": 60_000}
# Work class, level, count, main and additional hours, complexity.
SERVICE = {
    _("Wash the chassis"): ("cleaning", "S1", 1, 0.5, 0.1, 1.0),
    _("Drain the air tanks"): ("cleaning", "S1", 2, 0.05, 0.05, 1.0),
    _("Grease the pins and cams"): ("lubrication", "S1", 20, 0.03, 0.02, 1.0),
    _("Repack the hub bearings"): ("lubrication", "S2", 4, 0.3, 0.6, 1.3),
    _("Tighten the wheel nuts"): ("fastening", "S1", 4, 0.1, 0.02, 1.0),
    _("Tighten the spring U-bolts"): ("fastening", "S2", 8, 0.08, 0.06, 1.1),
    _("Adjust the brakes"): ("adjustment", "S1", 4, 0.12, 0.08, 1.4),
    _("Align the axles"): ("adjustment", "S2", 1, 0.9, 0.5, 1.6),
}
FLUIDS = (
    (_("Lithium grease"), _("Axles")),
    (_("Graphite grease"), _("Spring suspension")),
    (_("Gear oil"), _("Landing gear")),
    (_("Air brake antifreeze"), _("Brakes")),
    (_("Synthetic hub oil"), _("Axles")),
)
TOOLS = (
    (_("Wheel wrench"), 40),
    (_("Grease gun"), 20),
    (_("Spanner 19"), 24),
    (_("Torque wrench"), 16),
    (_("Hub nut socket"), 4),
    (_("Hub puller"), 4),
    (_("Feeler gauge"), 4),
)
SIZES = (
    ("M10×30", 96),
    ("M12×40", 64),
    ("M22×1.5", 40),
    ("M8×20", 48),
    ("M16×60", 24),
    ("M14×45", 6),
    ("M27×2", 2),
)
# Usage between repairs, main and additional hours, complexity, restoration hours.
REPAIRS = {
    _("Platform"): (170_000, 4.0, 1.4, 1.0, 4.5),
    _("Frame"): (300_000, 8.0, 3.0, 1.4, 9.0),
    _("Axles"): (160_000, 5.0, 2.0, 1.3, 5.5),
    _("Spring suspension"): (100_000, 4.2, 1.6, 1.1, 4.6),
    _("Brakes"): (85_000, 2.6, 1.0, 1.2, 3.0),
    _("Wiring and lamps"): (380_000, 1.5, 0.4, 1.0, 2.0),
}
# Price, repair cost, shares fit and repairable, equipment factor, life after repair.
PARTS = {
    _("Axles"): {
        _("Axle beam"): (1400, 380, 0.55, 0.35, 0.8, 0.9),
        _("Hub"): (320, 110, 0.5, 0.35, 0.9, 0.8),
        _("Brake drum"): (180, 70, 0.25, 0.5, 1.0, 0.5),
    },
    _("Landing gear"): {
        _("Lifting screw"): (150, 130, 0.4, 0.3, 0.9, 0.7),
        _("Gear housing"): (260, 210, 0.7, 0.25, 0.7, 1.0),
    },
}
# Main and auxiliary hours, skill factor.
PART_WORK = {_("Weld up the worn surface"): (1.2, 0.5, 1.3), _("Machine to size"): (0.9, 0.4, 1.2)}
ASSEMBLY_WORK = {_("Take apart"): (1.5, 0.8, 1.0), _("Assemble and adjust"): (2.2, 0.7, 1.2)}


def load(demo: Demo) -> None:
    for design in DESIGNS:
        model = demo.models.get(design.code)
        heading = {
            "name": model.name if model else gettext("Semi-trailer ST-28, a design"),
            "model": model,
            "parameter_name": gettext("payload"),
            "parameter_value": design.payload,
            "parameter_unit": gettext("t"),
            "mean_speed": None if model else 50,
        }
        lines = [*_upkeep(design), *_overhaul(design)]
        put_sheet(code=design.code, values=heading, lines=lines)


def _line(section: str, name: str, **values: object) -> SheetLine:
    tidy = {key: round(v, 3) if isinstance(v, float) else v for key, v in values.items()}
    return build_line(section, {"name": gettext(name), **tidy})


def _upkeep(design: Design) -> Iterator[SheetLine]:
    for name, (work_class, level, count, main, additional, complexity) in SERVICE.items():
        yield _line(
            "service",
            name,
            work_class=work_class,
            level=level,
            period=PERIODS[level],
            count=round(count * design.greasing) if count > 10 else count,
            main_hours=main,
            additional_hours=additional * design.access,
            complexity=complexity,
        )
    for grade, place in (FLUIDS[index] for index in design.fluids):
        yield _line("fluid", grade, assembly=gettext(place))
    yield from (_line("tool", name, count=points) for name, points in TOOLS[: design.tools])
    for size, count in SIZES[: design.sizes]:
        yield _line("standard_part", size, count=count)
    for name, (period, main, additional, complexity, restoration) in REPAIRS.items():
        yield _line(
            "repair",
            name,
            period=period,
            main_hours=main,
            additional_hours=additional * design.access,
            complexity=complexity,
            restoration_hours=restoration,
        )


def _overhaul(design: Design) -> Iterator[SheetLine]:
    for assembly, parts in PARTS.items():
        for name, (price, cost, fit, repairable, equipment, life) in parts.items():
            yield _line(
                "part",
                name,
                assembly=gettext(assembly),
                price=price,
                repair_cost=cost * design.repair_prices,
                fit_share=fit,
                repairable_share=repairable,
                equipment=equipment,
                life_ratio=life,
                unobtainable=design.code == "ST-20" and name == "Gear housing",
            )
        for part in ("", *parts):
            for name, (main, auxiliary, skill) in (PART_WORK if part else ASSEMBLY_WORK).items():
                yield _line(
                    "repair_operation",
                    name,
                    assembly=gettext(assembly),
                    part=part and gettext(part),
                    main_hours=main,
                    additional_hours=auxiliary * design.access,
                    skill=skill,
                )
