from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from fleet.writes.people import setup_path


class Command(BaseCommand):
    help = "Print the one-time link for creating the first administrator."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        path = setup_path()
        if path is None:
            raise CommandError(
                "There is an administrator already. "
                "For a forgotten password, run `meantime changepassword NAME`."
            )
        self.stdout.write(f"{settings.SITE_URL or 'http://127.0.0.1:8000'}{path}")
