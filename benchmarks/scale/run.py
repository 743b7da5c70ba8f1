"""Measures one size of fleet. Each figure is printed as soon as it is known."""

import time

import numpy as np

from benchmarks.scale import fleet as reference
from benchmarks.scale import pages, rebuilds
from benchmarks.scale.cards import Depots
from fleet.models.changes import Change
from fleet.writes.tokens import create_token
from meantime.cli.serve import WORKERS
from reliability.engine.registry import FRESH
from reliability.engine.runner import pending
from reliability.models.results import Run


def measure(site, options, vehicles_per_model, *, brief):
    """`brief` leaves out what is measured only on the whole fleet."""
    figures = {}

    def note(name, value):
        figures[name] = value
        print(f"  {name}: {value:,.4g}" if value < 1000 else f"  {name}: {value:,.0f}", flush=True)

    def wanted(part):
        return part in options.parts

    began = time.perf_counter()
    fleet = reference.build(options.models, vehicles_per_model)
    print(f"{len(fleet.vehicles):,} vehicles, {fleet.cards:,} cards, {fleet.readings:,} readings")
    note("building the fleet, s", time.perf_counter() - began)

    if wanted("baseline"):
        seconds, fits = rebuilds.lives_curves_and_fits(processes=1)
        note("lives, curves and Weibull fits, s", seconds)
        if not brief:
            shared, same = rebuilds.lives_curves_and_fits(processes=2)
            assert same == fits
            note("… in two processes, as the report worker has, s", shared)
            theirs, gap = rebuilds.baseline(options.peer, site.environment["DATABASE_URL"], fits)
            note("the same with pandas and lifelines, s", theirs)
            note("times as fast as pandas and lifelines, in one process", theirs / seconds)
            note("… in two processes", theirs / shared)
            note("largest relative difference of the fits", gap)

    one = rebuilds.all_reports(site, workers=1)
    note("all reports on one worker, s", one.seconds)
    note("peak memory of a report worker, MB", one.peak_mb)
    if wanted("workers") and not brief:
        two = rebuilds.all_reports(site, workers=2)
        assert two.digest == one.digest, "two workers gave other results than one"
        note("all reports on two workers, identical to one's, s", two.seconds)
        note("speed-up from the second worker", one.seconds / two.seconds)

    site.serve("web")
    _fresh_worker, slow_worker, _import_worker = (site.start(*arguments) for arguments in WORKERS)
    depots = Depots(site, create_token(name="benchmark"), fleet)
    # From here on the slow worker is busy with all other analyses, as it is on a working site.
    if wanted("pages"):
        first = Change.objects.filter(model__code=fleet.models[0])
        site.wait(lambda: not first.exists(), 900)
        slow = Run.objects.filter(model__code=fleet.models[0]).exclude(job="report")
        note("all other analyses of one model, s", sum(run.seconds for run in slow))
        if options.verbose:
            print("   ", {run.job: round(run.seconds, 1) for run in slow.order_by("-seconds")})
        by_page = pages.milliseconds_by_page(site, fleet, 10 if brief else 40)
        note("pages at 20 users, p95, ms", p95(np.concatenate(list(by_page.values()))))
        for kind, times in by_page.items():
            note(f"… {kind}, median, ms", np.median(times))
    if wanted("cards"):
        note("a card to a fresh report, p95, s", p95(depots.seconds_to_fresh(10 if brief else 20)))
    if wanted("import") and not brief:
        during = _during_an_import(site, depots, fleet)
        note("the same during an import of a tenth more readings, median, s", np.median(during))
        note(f"… worst of {len(during)}, s", max(during))
    if wanted("stream") and not brief:
        rate, lag = depots.worst_lag(rate=20, seconds=45)
        note("a stream of cards over all models, a second", rate)
        note("furthest that a report fell behind it, s", lag)
    if wanted("rest") and not brief:
        note("REST singly, cards a second", depots.cards_a_second(600, batch=1, clients=4))
        note(
            "REST in batches, cards a second",
            depots.cards_a_second(min(12_000, fleet.cards // 2), batch=1000, clients=2),
        )
    note("peak memory of a slow worker, MB", rebuilds.peak_mb(slow_worker))
    assert not Run.objects.filter(failed=True).exists(), site.output
    return figures


def p95(values):
    return float(np.percentile(values, 95))


def _during_an_import(site, depots, fleet):
    table = site.folder / "readings.csv"
    vehicles = fleet.vehicles.sample(fleet.readings // 10, replace=True, random_state=1)
    days = np.random.default_rng(1).uniform(1, reference.DAYS - 1, len(vehicles))
    start = np.datetime64(fleet.start.replace(tzinfo=None), "s")
    rows = {"date": start + (days * 86_400).astype("timedelta64[s]")}
    rows["meter"] = (vehicles["daily_km"] * days).round(1).to_numpy()
    vehicles.assign(vehicle=vehicles["code"], **rows)[["vehicle", *rows]].to_csv(table, index=False)
    importer = site.start("import", "readings", table)
    seconds = []
    # Cards keep coming until the reports of all models include the import.
    while importer.is_alive or pending(FRESH).exists():
        seconds.append(depots.one_to_fresh())
    assert importer.process.wait() == 0, site.output
    return seconds
