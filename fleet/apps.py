from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created

from fleet.discovery import submodules


class FleetConfig(AppConfig):
    name = "fleet"

    def ready(self) -> None:
        submodules("fleet.kinds")
        connection_created.connect(_ignore_no_trigger)


def _ignore_no_trigger(connection: Any, **kwargs: Any) -> None:
    """With this unset, each trigger raises and catches an error for each row. PostgreSQL then
    walks all the checks that are deferred, so a bulk change takes the square of its size."""
    connection.connection.execute("SET pgtrigger.ignore = '{}'")
