from celery import shared_task

from fleet.imports.running import run_pending


@shared_task(name="fleet.run_imports", queue="imports")
def run_imports() -> None:
    run_pending()
