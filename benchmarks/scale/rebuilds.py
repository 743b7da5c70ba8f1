"""Rebuilding results from the records: beside the baseline, and on one worker and two."""

import hashlib
import json
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import psutil
from django.conf import settings
from django.db import connections
from fleet.snapshot import snapshot

from fleet.changes import mark_changed
from fleet.models.catalogue import VehicleModel
from meantime.operation import pulse
from meantime.services.supervisor import stop_children
from reliability.engine.registry import FRESH, SLOW
from reliability.engine.runner import pending
from reliability.history import as_lives, load_history
from reliability.models.results import Attempt, Result, Run
from reliability.stats import Weibull, kaplan_meier


@dataclass(frozen=True)
class Rebuild:
    seconds: float
    peak_mb: float
    digest: str


def lives_curves_and_fits(processes):
    """What the baseline does, by Meantime's functions. Returns seconds, and the fits."""
    began, fits = time.perf_counter(), {}
    model_ids = list(VehicleModel.objects.values_list("pk", flat=True))
    connections.close_all()  # each process opens its own
    with ProcessPoolExecutor(processes, get_context("fork")) as pool:
        for found in pool.map(_fits_of, model_ids):
            fits |= found
    return time.perf_counter() - began, fits


def _fits_of(model_id):
    with snapshot():
        history = load_history(model_id)
    fits = {}
    for component_id in history.components:
        lives = as_lives(history.lives_of(component_id))
        kaplan_meier(lives).curve()
        law = Weibull.fit(lives).law
        fits[f"{model_id}/{component_id}"] = [law.shape, law.scale]
    return fits


def baseline(python, database_url, fits):
    """Returns its seconds, and the largest relative difference between its fits and ours."""
    script = Path(__file__).with_name("baseline.py")
    theirs = json.loads(subprocess.check_output([python, "-I", script, database_url]))
    assert theirs["fits"].keys() == fits.keys()
    ratios = np.array([theirs["fits"][key] for key in fits]) / np.array(list(fits.values()))
    return theirs["seconds"], float(abs(ratios - 1).max())


def all_reports(site, workers):
    """Every model's whole report from nothing, by this many single-process workers."""
    Result.objects.all().delete()
    Run.objects.all().delete()
    pending(FRESH).delete()
    pending(SLOW).delete()
    with pulse.connect(settings.REDIS_URL) as client:
        client.flushall()
    children = [site.start("worker", "--queues=fresh", "--processes=1") for _ in range(workers)]
    site.wait(lambda: len(pulse.alive(settings.REDIS_URL)) == workers)
    began = time.perf_counter()
    mark_changed(VehicleModel.objects.values_list("pk", flat=True))
    peak = 0.0
    while pending(FRESH).exists():
        peak = max(peak, *map(peak_mb, children))
        time.sleep(0.1)
    seconds = time.perf_counter() - began
    stop_children(children)
    assert not Run.objects.filter(failed=True).exists(), site.output
    digest = hashlib.sha256()
    for data in Result.objects.order_by("model", "job", "key").values_list("data", flat=True):
        digest.update(data)
    return Rebuild(seconds, peak, digest.hexdigest())


def other_analyses(site):
    """The seconds that the slow jobs take after the reports, and their worker's peak memory."""
    worker, peak = site.start("worker", "--queues=slow", "--processes=1"), 0.0
    site.wait(Attempt.objects.exists)
    began = time.perf_counter()
    while pending(SLOW).exists():
        peak = max(peak, peak_mb(worker))
        time.sleep(0.1)
    seconds = time.perf_counter() - began
    stop_children([worker])
    return seconds, peak


def for_pages(site):
    """Every model's slow jobs, which the manager's pages add up. Returns their seconds."""
    began = time.perf_counter()
    pending(SLOW, ["backtest"]).delete()
    workers = [site.start("worker", "--queues=slow", "--processes=1") for _ in range(2)]
    site.wait(lambda: not pending(SLOW).exists(), 3600)
    stop_children(workers)
    return time.perf_counter() - began


def peak_mb(child):
    """The highest resident memory that any process of a worker has had, as Linux recorded it."""
    peaks = [0.0]
    for process in psutil.Process(child.process.pid).children():
        try:
            status = Path(f"/proc/{process.pid}/status").read_text()
            peaks.append(int(status.split("VmHWM:")[1].split()[0]) / 1024)
        except (OSError, IndexError):
            continue
    return max(peaks)
