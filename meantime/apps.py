from importlib import import_module

from django.apps import AppConfig


class MeantimeConfig(AppConfig):
    name = "meantime"

    def ready(self) -> None:
        # Not in the package's __init__, where `meantime analyse` would pay for it.
        import_module("meantime.celery")
