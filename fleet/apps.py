from django.apps import AppConfig

from fleet.discovery import submodules


class FleetConfig(AppConfig):
    name = "fleet"

    def ready(self) -> None:
        submodules("fleet.kinds")
