from django.apps import AppConfig

from fleet.discovery import topic_modules


class MaintenanceConfig(AppConfig):
    name = "maintenance"

    def ready(self) -> None:
        topic_modules("maintenance", "kinds")
        topic_modules("maintenance", "job")
