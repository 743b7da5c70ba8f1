"""Measures one size of fleet. Each figure is printed as soon as it is known."""

import numpy as np

from benchmarks.scale import fleet as reference
from benchmarks.scale import pages, rebuilds
from benchmarks.scale.cards import Depots
from fleet.writes.tokens import create_token
from meantime.cli.serve import WORKERS
from reliability.engine.registry import FRESH
from reliability.engine.runner import pending
from reliability.models.results import Run


def measure(site, fleet, parts, peer=None):
    figures = {}

    def note(name, value):
        figures[name] = value
        print(f"  {name}: {value:,.4g}" if value < 1000 else f"  {name}: {value:,.0f}", flush=True)

    print(f"{len(fleet.vehicles):,} vehicles, {fleet.cards:,} cards, {fleet.readings:,} readings")
    if "baseline" in parts:
        _fits(note, site, peer)
    if set(parts) - {"baseline"}:
        _rebuilds(note, site, parts)
        _at_work(note, site, fleet, parts)
    assert not Run.objects.filter(failed=True).exists(), site.output
    return figures


def _fits(note, site, peer):
    # The first pass, whichever side made it, would pay for filling PostgreSQL's cache.
    shared, same = rebuilds.lives_curves_and_fits(processes=2)
    seconds, fits = rebuilds.lives_curves_and_fits(processes=1)
    assert same == fits
    note("lives, curves and Weibull fits in one process, s", seconds)
    note("… in two, as the report worker has, s", shared)
    if peer:
        theirs, gap = rebuilds.baseline(peer, site.environment["DATABASE_URL"], fits)
        note("the same with pandas and lifelines, s", theirs)
        note("times as fast as pandas and lifelines, in one process", theirs / seconds)
        note("largest relative difference of the fits", gap)


def _rebuilds(note, site, parts):
    two = rebuilds.all_reports(site, workers=2)
    note("all reports from nothing, s", two.seconds)
    note("peak memory of a report worker, MB", two.peak_mb)
    if "workers" in parts:
        one = rebuilds.all_reports(site, workers=1)
        assert two.digest == one.digest, "two workers gave other results than one"
        note("speed-up from the second worker, with identical results", one.seconds / two.seconds)
    if "size" in parts:
        seconds, peak = rebuilds.other_analyses(site)
        note("all other analyses, s", seconds)
        note("peak memory of the slow worker, MB", peak)


def _at_work(note, site, fleet, parts):
    """The slow worker is busy with all other analyses meanwhile, as it is on a working site."""
    if "pages" in parts:
        note("all other analyses but the back-test, on two workers, s", rebuilds.for_pages(site))
    site.serve("web")
    for arguments in WORKERS:
        site.start(*arguments)
    depots = Depots(site, create_token(name="benchmark"), fleet)
    if "pages" in parts:
        by_page = pages.milliseconds_by_page(site, fleet, 40)
        note("pages at 20 users, p95, ms", p95(np.concatenate(list(by_page.values()))))
        for kind, times in by_page.items():
            note(f"… {kind}, median, ms", np.median(times))
    if "cards" in parts:
        note("a card to a fresh report, p95, s", p95(depots.seconds_to_fresh(20)))
    if "size" in parts:
        note("a card to a fresh report, median, s", np.median(depots.seconds_to_fresh(5)))
    if "stream" in parts:
        rate, lag = depots.worst_lag(rate=20, seconds=45)
        note("a stream of cards over all models, a second", rate)
        note("furthest that a report fell behind it, s", lag)
    if "import" in parts:
        during = _during_an_import(site, depots, fleet)
        note("a card during an import of a tenth more readings, median, s", np.median(during))
        note(f"… worst of {len(during)}, s", max(during))
    if "rest" in parts:
        rate = depots.cards_a_second(min(12_000, fleet.cards // 2), batch=1000, clients=2)
        note("REST in batches, cards a second", rate)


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
