"""On a worker's PYTHONPATH, this makes the report of model T1 kill the process that runs it."""

import os
import signal

from celery.signals import worker_init


@worker_init.connect
def plant_kill(**kwargs):
    from reliability.engine import report_keys

    @report_keys
    def kill(context):
        if context.model.code == "T1":
            os.kill(os.getpid(), signal.SIGKILL)
        return lambda component_id: {}
