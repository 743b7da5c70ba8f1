"""The Celery application. Its settings are those named CELERY_… in `meantime.settings`."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from celery import Celery, Task, bootsteps, signals, states
from django.conf import settings
from django.db import close_old_connections, connections
from kombu.exceptions import OperationalError

from meantime.operation import pulse

app = Celery("meantime")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Otherwise the web server's threads would each send through an application with no settings.
app.set_default()


class WorkerPulse(bootsteps.StartStopStep):
    requires = {"celery.worker.consumer.tasks:Tasks"}
    timer: Any = None

    def start(self, consumer: Any) -> None:
        pulse_of = (settings.REDIS_URL, consumer.hostname, list(app.amqp.queues.consume_from))
        pulse.beat(*pulse_of)
        self.timer = consumer.timer.call_repeatedly(pulse.PERIOD_SECONDS, pulse.beat, pulse_of)

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()


class WorkerSchedule(bootsteps.StartStopStep):
    """The schedule, kept by a worker's own timer. Nothing would restart a `--beat` child."""

    requires = WorkerPulse.requires
    timers: Sequence[Any] = ()

    def start(self, consumer: Any) -> None:
        self.timers = [
            consumer.timer.call_repeatedly(entry["schedule"], _send_scheduled, [entry])
            for entry in app.conf.beat_schedule.values()
        ]

    def stop(self, consumer: Any) -> None:
        for timer in self.timers:
            timer.cancel()


def _send_scheduled(entry: dict[str, Any]) -> None:
    with suppress(OperationalError):  # without Redis: the next period sends it again
        app.send_task(entry["task"], retry=False, **entry["options"])


app.steps["consumer"].add(WorkerPulse)


@signals.after_task_publish.connect(sender="reliability.sweep")
def _scheduler_pulse(**kwargs: Any) -> None:
    pulse.beat(settings.REDIS_URL, "scheduler", ["scheduler"])


@signals.task_prerun.connect
def _check_connection(task: Task, **kwargs: Any) -> None:
    if not task.request.is_eager:
        close_old_connections()


@signals.task_postrun.connect
def _release_connection(task: Task, state: str, **kwargs: Any) -> None:
    """Reports keep theirs: a new server process would add a tenth of a second to each."""
    reports = task.name in ("reliability.wake", "reliability.sweep")
    if not (task.request.is_eager or (reports and state == states.SUCCESS)):
        connections.close_all()


@signals.setup_logging.connect
def _keep_our_logging(**kwargs: Any) -> None:
    """With a receiver here, Celery leaves the logging of the settings as it is."""
