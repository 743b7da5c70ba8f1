"""Changes to maintainability sheets."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.kinds.base import Kind, Row
from fleet.models.catalogue import convertible
from fleet.usage.units import factor
from fleet.writes.base import Origin, Outcome, RowWriter, Status, refuse
from maintenance.models.sheets import Section, Sheet, SheetLine
from maintenance.sheets.files import MAX_LINES, Contents, too_many_lines
from maintenance.sheets.sections import build_line, values_of

# What tells a line from the others of its sheet.
LINE_KEY = ("section", "name", "assembly", "part", "level")


@transaction.atomic
def save_sheet(*, sheet: Sheet, values: Mapping[str, Any]) -> Sheet:
    """Create a sheet, or change what it says of itself. Its lines stay as they were typed."""
    for name, value in values.items():
        setattr(sheet, name, value)
    sheet.clean_fields(exclude=["key", "version", "created_at", "updated_at"])
    others = Sheet.objects.exclude(pk=sheet.pk)
    if others.filter(key=key_of(sheet.code)).exists():
        raise ValidationError({"code": _("Another sheet has this code.")})
    if sheet.model and others.filter(model=sheet.model).exists():
        raise ValidationError({"model": _("This model has a sheet already.")})
    if sheet.model and not convertible(sheet.unit, sheet.model.unit):
        unit = sheet.model.get_unit_display()
        raise ValidationError({"unit": _("This model counts usage in %(unit)s.") % {"unit": unit}})
    sheet.save()
    return sheet


@transaction.atomic
def replace_sections(
    *, sheet: Sheet, lines: Mapping[str, Sequence[SheetLine]], version: int | None = None
) -> None:
    """Put lines made by `build_line` in place of those sections; other sections stay.

    With `version`, refuse if the sheet has changed since then.
    """
    present = Sheet.objects.select_for_update().get(pk=sheet.pk)
    if version is not None and version != present.version:
        raise ValidationError(
            _("Someone has changed this sheet meanwhile. Open it again, and repeat your changes.")
        )
    sheet.lines.filter(section__in=list(lines)).delete()
    new = [line for section in lines.values() for line in section]
    if sheet.lines.count() + len(new) > MAX_LINES:
        raise too_many_lines()
    for line in new:
        line.pk, line.sheet = None, sheet
    SheetLine.objects.bulk_create(new)
    Sheet.objects.filter(pk=sheet.pk).update(version=F("version") + 1)


@transaction.atomic
def import_sheet(*, sheet: Sheet, contents: Contents) -> None:
    """Store a file's contents. Its unit of usage must not redefine the periods that it leaves."""
    kept = SheetLine.objects.filter(sheet=sheet.pk, period__gt=0)
    kept = kept.exclude(section__in=list(contents.lines))
    if contents.main.get("unit", sheet.unit) != sheet.unit and kept.exists():
        raise ValidationError(
            _("The file counts usage in another unit than the periods already on this sheet.")
        )
    save_sheet(sheet=sheet, values=contents.main)
    replace_sections(sheet=sheet, lines=contents.lines)


@transaction.atomic
def copy_lines(*, source: Sheet, target: Sheet) -> None:
    """Replace all the target's lines by the source's, with periods in the target's unit."""
    scale = factor(source.unit, target.unit)
    if scale is None:
        raise ValidationError(
            _("These sheets count usage in different ways, so periods cannot be copied.")
        )
    lines: dict[str, list[SheetLine]] = {section: [] for section in Section.values}
    for line in source.lines.all():
        line.period = line.period and line.period * scale
        lines[line.section].append(line)
    replace_sections(sheet=target, lines=lines)


@transaction.atomic
def delete_sheet(*, sheet: Sheet) -> None:
    sheet.delete()


@transaction.atomic
def put_sheet(*, code: str, values: Mapping[str, Any], lines: Sequence[SheetLine]) -> bool:
    """Create or replace a whole sheet, and say whether it is new."""
    sheet = Sheet.objects.filter(key=key_of(code)).first() or Sheet(code=code)
    new = sheet.pk is None
    save_sheet(sheet=sheet, values=values)
    by_section = {name: [each for each in lines if each.section == name] for name in Section.values}
    replace_sections(sheet=sheet, lines=by_section)
    return new


class SheetWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        found = Sheet.objects.filter(key=key_of(row["sheet"])).first()
        unit = found.unit if found else None
        resolved: Row = {"model": self.find.model(row["model"])} if row.get("model") else {}
        if resolved and not found and not row.get("unit"):
            resolved["unit"] = resolved["model"].unit
        sheet = self.assign(found, row, **resolved)
        if found and not sheet:
            return Outcome(Status.UNCHANGED, found.pk)
        if found and found.unit != unit and found.lines.filter(period__gt=0).exists():
            message = _(
                "The file counts usage in another unit than the periods already on this sheet."
            )
            raise refuse("unit", message)
        save_sheet(sheet=sheet, values={})
        return Outcome(Status.UPDATED if found else Status.CREATED, sheet.pk)


class SheetLineWriter(RowWriter):
    """The n-th row of a file with some key is the sheet's n-th line with it. None is removed."""

    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.seen: Counter[tuple[object, ...]] = Counter()

    def store_row(self, row: Row) -> Outcome:
        sheet = Sheet.objects.select_for_update().filter(key=key_of(row["sheet"])).first()
        if sheet is None:
            raise refuse(
                "sheet", _("There is no maintainability sheet “%(code)s”."), code=row["sheet"]
            )
        key = {name: row.get(name) or "" for name in LINE_KEY}
        place = (sheet.pk, *key.values())
        found = sheet.lines.filter(**key)[self.seen[place] :].first()
        self.seen[place] += 1
        line = build_line(row["section"], (values_of(found) if found else {}) | row)
        if found and values_of(found) == values_of(line):
            return Outcome(Status.UNCHANGED, found.pk)
        if not found and sheet.lines.count() >= MAX_LINES:
            raise too_many_lines()
        line.pk, line.sheet = found.pk if found else None, sheet
        line.save()
        sheet.save_new_version()
        return Outcome(Status.UPDATED if found else Status.CREATED, line.pk)
