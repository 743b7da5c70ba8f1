from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser

from fleet.codes import key_of
from fleet.models.catalogue import VehicleModel
from fleet.tables.simple import add_format_options, format_options
from fleet.ui import formats
from maintenance.models.sheets import Section, Sheet
from maintenance.sheets.assessment import assessment
from maintenance.sheets.definitions import DEFINITIONS
from maintenance.sheets.files import read_sheet
from maintenance.sheets.indicators import indicators
from maintenance.sheets.job import JOB
from maintenance.sheets.wording import source_of, unit_of
from maintenance.sheets.writes import import_sheet
from reliability.engine import bring_up_to_date
from reliability.engine.store import encode


class Command(BaseCommand):
    help = "Prints the indicators of a maintainability sheet, after importing a file into it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("sheet", help="its code; a new one joins the model of that code")
        parser.add_argument("file", nargs="?", type=Path, help="a spreadsheet or CSV to import")
        parser.add_argument("--section", choices=Section.values, help="for rows that name none")
        parser.add_argument("--json", action="store_true", help="print everything as JSON")
        add_format_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        sheet = Sheet.objects.filter(key=key_of(options["sheet"])).first()
        if options["file"]:
            sheet = sheet or _new(options["sheet"])
            self._import(sheet, options)
        if sheet is None:
            raise CommandError(f"There is no sheet {options['sheet']!r}. Give a file to create it.")
        if sheet.model:
            bring_up_to_date([sheet.model.pk], jobs=[JOB], strict=False)
        if options["json"]:
            self.stdout.write(encode(assessment(sheet)).decode())
            return
        for key, figure in indicators(sheet).items():
            value = f"{formats.number(figure.value)} {unit_of(key, sheet)}"
            said = figure.reason or f"{value:<28}{source_of(figure.source, figure.cards)}"
            self.stdout.write(f"{DEFINITIONS[key].label!s:<42}{said}")

    def _import(self, sheet: Sheet, options: dict[str, Any]) -> None:
        try:
            section = options["section"] or ""
            contents = read_sheet(options["file"], section=section, **format_options(options))
            import_sheet(sheet=sheet, contents=contents)
        except ValidationError as error:
            raise CommandError("\n".join(error.messages)) from None
        if contents.ignored:
            self.stderr.write(contents.warning)


def _new(code: str) -> Sheet:
    model = VehicleModel.objects.filter(key=key_of(code), sheet=None).first()
    if model is None:
        return Sheet(code=code)
    return Sheet(code=model.code, name=model.name, model=model, unit=model.unit)
