from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from meantime.operation.backup import BackupError
from meantime.operation.restore import restore_backup


class Command(BaseCommand):
    help = "Load a backup of this or any earlier release: whole, or not at all."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--replace", action="store_true", help="discard the data that the database holds"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        try:
            rows = restore_backup(file, replace=replace)
        except BackupError as error:
            raise CommandError(error) from error
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        self.stdout.write(f"Restored {sum(rows.values()):,} rows of {len(rows)} tables.")
