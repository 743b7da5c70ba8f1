from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.db import transaction

from fleet.changes import mark_changed
from fleet.models.catalogue import VehicleModel
from reliability.engine import bring_up_to_date
from reliability.engine.context import DIGESTS
from reliability.engine.store import REPORT
from reliability.management.base import model_by_code
from reliability.models.results import Result


class Command(BaseCommand):
    help = "Works out all results again from the records."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("models", nargs="*", metavar="MODEL", help="by default, all models")
        parser.add_argument("--background", action="store_true", help="leave it to the workers")

    def handle(self, *args: Any, **options: Any) -> None:
        models = [model_by_code(code) for code in options["models"]] or VehicleModel.objects.all()
        ids = [model.pk for model in models]
        with transaction.atomic():
            Result.objects.filter(model__in=ids, job=REPORT, key=DIGESTS).delete()
            mark_changed(ids)
        if not options["background"]:
            bring_up_to_date(ids, strict=False)
        self.stdout.write(f"Models {'queued' if options['background'] else 'done'}: {len(ids)}")
