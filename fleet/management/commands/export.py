from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from fleet.imports.exporting import all_tables, table_of, zipped_tables
from fleet.imports.plan import ALL
from fleet.kinds.base import KINDS, file_kinds
from fleet.tables.writing import csv_chunks, write_xlsx


class Command(BaseCommand):
    help = "Write records to a file that `meantime import` reads. Its extension sets the format."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        kinds = [*(kind.name for kind in file_kinds()), ALL]
        parser.add_argument("kind", choices=kinds, metavar="KIND", help="%(choices)s")
        parser.add_argument(
            "file", type=Path, metavar="FILE", help=".csv or .xlsx; for all, .zip or .xlsx"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        kind, path = options["kind"], Path(options["file"])
        extensions = (".xlsx", ".zip" if kind == ALL else ".csv")
        if path.suffix.lower() not in extensions:
            raise CommandError(f"The file's name must end in {' or '.join(extensions)}.")
        tables = all_tables(None) if kind == ALL else iter([table_of(KINDS[kind], None)])
        # An export that is cut short must not replace a whole one.
        partial = path.with_name(path.name + ".partial")
        try:
            with partial.open("wb") as file:
                if path.suffix.lower() == ".xlsx":
                    write_xlsx(file, tables)
                elif kind == ALL:
                    file.writelines(zipped_tables(None))
                else:
                    _name, header, rows = next(tables)
                    file.writelines(chunk.encode() for chunk in csv_chunks(header, rows))
            partial.replace(path)
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
        finally:
            partial.unlink(missing_ok=True)
