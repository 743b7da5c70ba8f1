from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

from fleet.codes import key_of
from fleet.models.depots import Depot
from fleet.writes.tokens import create_token


class Command(BaseCommand):
    help = "Create an integration and print its token. The token is not shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", help="the system that will use the token")
        parser.add_argument("--depot", action="append", help="limit it to this depot; repeatable")
        scope = parser.add_mutually_exclusive_group()
        scope.add_argument("--read-only", action="store_true")
        scope.add_argument("--write-only", action="store_true")

    def handle(self, *args: Any, **options: Any) -> str:
        try:
            return create_token(
                name=options["name"],
                depots=options["depot"] and [_depot(code) for code in options["depot"]],
                can_read=not options["write_only"],
                can_write=not options["read_only"],
            )
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from error


def _depot(code: str) -> Depot:
    depot = Depot.objects.filter(key=key_of(code)).first()
    if depot is None:
        known = ", ".join(Depot.objects.values_list("code", flat=True)) or "none yet"
        raise CommandError(f"There is no depot “{code}”. The depots are: {known}.")
    return depot
