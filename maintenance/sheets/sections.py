"""What each section of a sheet holds. The grid, the files and REST all follow this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Field
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fleet.codes import tidy
from maintenance.models.sheets import Section, SheetLine
from maintenance.stats.repairability import check_shares

FIELDS: dict[str, "Field[Any, Any]"] = {
    each.name: each for each in SheetLine._meta.fields if each.name not in ("id", "sheet")
}

HELP = {
    "period": _("The usage from one time to the next."),
    "main_hours": _("Hours of labour on the task itself, for one operation."),
    "additional_hours": _("Hours of labour to get at it and to put things back."),
    "complexity": _("β: 1 for ordinary work, more for harder work. Blank is 1."),
    "restoration_hours": _("Hours to find and fix one failure."),
    "skill": _("k: 1 for the basic grade of worker, more for higher ones. Blank is 1."),
    "part": _("Leave it blank for taking the assembly apart and putting it together."),
    "price": _("Where no new part can be had, its last known price."),
    "fit_share": _("The share of these parts found fit at overhaul, from 0 to 1."),
    "repairable_share": _("The share found worn but repairable, from 0 to 1."),
    "equipment": _("1 where ordinary equipment will do, less where it will not. Blank is 1."),
    "life_ratio": _("The life of a repaired part over that of a new one. Blank is 1."),
}


@dataclass(frozen=True)
class Layout:
    fields: tuple[str, ...]
    required: tuple[str, ...]
    intro: StrOrPromise
    labels: Mapping[str, StrOrPromise] = field(default_factory=dict)

    def label(self, name: str) -> str:
        return capfirst(str(self.labels.get(name) or FIELDS[name].verbose_name))


_LABOUR = ("main_hours", "additional_hours")
_PRICES = ("price", "repair_cost", "fit_share", "repairable_share")

LAYOUTS: dict[str, Layout] = {
    Section.SERVICE: Layout(
        ("name", "work_class", "level", "period", "count", *_LABOUR, "complexity"),
        ("name", "work_class", "period", "main_hours"),
        _("Planned work. Count is the number of like points; the labour is that of one."),
        {"name": _("operation")},
    ),
    Section.FLUID: Layout(
        ("name", "assembly"),
        ("name",),
        _("Each grade that is prescribed, and where. A grade used in several places counts once."),
        {"name": _("grade")},
    ),
    Section.TOOL: Layout(
        ("name", "count"),
        ("name", "count"),
        _("Each tool that service needs, and the number of points that it serves."),
        {"name": _("tool"), "count": _("points")},
    ),
    Section.STANDARD_PART: Layout(
        ("name", "count"),
        ("name", "count"),
        _("Bolts, nuts, bearings, seals: each size, and how many of it the vehicle has."),
        {"name": _("size")},
    ),
    Section.REPAIR: Layout(
        ("name", "period", *_LABOUR, "complexity", "restoration_hours"),
        ("name", "period", "main_hours"),
        _("The repairs expected of each component. Failure cards take their place where they can."),
        {"name": _("component"), "period": _("usage between repairs")},
    ),
    Section.PART: Layout(
        ("assembly", "name", *_PRICES, "equipment", "life_ratio", "unobtainable"),
        ("assembly", "name", *_PRICES),
        _("The parts of each assembly, with their prices and how they are found at overhaul."),
    ),
    Section.REPAIR_OPERATION: Layout(
        ("assembly", "part", "name", *_LABOUR, "skill"),
        ("assembly", "name", "main_hours"),
        _("The work that repairs each part, and that takes each assembly apart and together."),
        {"name": _("operation"), "additional_hours": _("auxiliary labour")},
    ),
}


def build_line(section: str, values: Mapping[str, Any]) -> SheetLine:
    """A checked, unsaved line. A `ValidationError` names each field that is at fault."""
    layout = LAYOUTS[section]
    line, errors = SheetLine(section=section), {}
    for name, each in FIELDS.items():
        value = values.get(name)
        value = tidy(value.replace("\0", "")) if isinstance(value, str) else value
        try:
            if value is None or value == "" or value is False or name == "section":
                if name in layout.required:
                    raise ValidationError(_("A value is required."))
            elif name not in layout.fields:
                raise ValidationError(
                    _("The section “%(section)s” has no use for this value."),
                    params={"section": Section(section).label},
                )
            elif name == "count" and value % 1:
                raise ValidationError(_("It must be a whole number."))
            else:
                setattr(line, name, each.clean(value, line))
        except ValidationError as error:
            errors[name] = error
    try:
        check_shares(line.fit_share or 0, line.repairable_share or 0)
    except ValueError as error:
        errors["repairable_share"] = ValidationError(_(str(error)))
    if errors:
        raise ValidationError(errors)
    return line


def values_of(line: SheetLine) -> dict[str, Any]:
    """The fields that the line's section uses."""
    return {name: getattr(line, name) for name in LAYOUTS[line.section].fields}
