from django.apps import AppConfig

from fleet.discovery import submodules


class ReliabilityConfig(AppConfig):
    name = "reliability"

    def ready(self) -> None:
        submodules("reliability.kinds")
        submodules("reliability.jobs")
