from django.apps import AppConfig

from fleet.discovery import topic_modules


class ReliabilityConfig(AppConfig):
    name = "reliability"

    def ready(self) -> None:
        topic_modules("reliability", "kinds")
        topic_modules("reliability", "job")
