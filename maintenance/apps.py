from django.apps import AppConfig

from fleet.discovery import submodules


class MaintenanceConfig(AppConfig):
    name = "maintenance"

    def ready(self) -> None:
        submodules("maintenance.kinds")
        submodules("maintenance.jobs")
