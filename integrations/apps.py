from django.apps import AppConfig

from fleet.discovery import topic_modules


class IntegrationsConfig(AppConfig):
    name = "integrations"

    def ready(self) -> None:
        topic_modules("integrations", "events")
        topic_modules("integrations", "decisions")
