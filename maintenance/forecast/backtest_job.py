"""The forecast's track record, and last year's forecast beside what happened."""

from typing import Any

import numpy as np
from celery import current_task

from fleet.changes import mark_changed
from maintenance.forecast.backtest import backtest
from maintenance.forecast.track_record import track_record
from reliability.engine import Context, job, read

BACKTEST = "backtest"
# A worker replays past quarters for so long, then stores its results and comes back for the rest.
TURN_SECONDS = 10.0
VERSION = 3


@job(BACKTEST, version=VERSION)
def backtest_last_year(context: Context) -> dict[str, Any]:
    model, key = context.model.pk, f"replays:{VERSION}"
    seconds = TURN_SECONDS if current_task else np.inf
    record, replays = track_record(context, read(model, BACKTEST, key).data, seconds)
    if record["waiting"]:
        context.on_store(lambda: mark_changed([model], job=BACKTEST))
    return {
        "": backtest(context) | {"track_record": record},
        "errors": record["ahead"] | {"cost": record["cost"] and record["cost"]["ahead"]["12"]},
        key: replays,
    }
