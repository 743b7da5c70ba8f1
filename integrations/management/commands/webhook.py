from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

from integrations.models.webhooks import Webhook
from integrations.webhooks.writes import save_webhook


class Command(BaseCommand):
    help = "Subscribe an address to all events, and print its signing secret, this once."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("url", help="such as https://example.org/hooks")

    def handle(self, *args: Any, url: str, **options: Any) -> str:
        try:
            return save_webhook(webhook=Webhook(), url=url)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from error
