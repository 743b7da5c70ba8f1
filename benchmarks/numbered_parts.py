"""What serial numbers add to a refresh, on one model of the reference fleet.

python -m benchmarks.numbered_parts [--vehicles 500] [--rounds 4] [--slow]

The same records are refreshed in turn without serial numbers and with those of the four of 40
components whose numbers of cards are nearest the mean: parts that are each used once, and exchange
units, which come back on other vehicles.
A refresh follows one new card, and is timed by the worker's CPU and by the clock.
"""

import argparse
import math
import os
import statistics
import sys
import time
import uuid
from collections import defaultdict, deque
from itertools import product

import django

from benchmarks.beside import installed
from meantime.cli.processes import settle_memory

TARGET = 0.10
# Exchange units wait in a queue of this length before they are fitted again.
SHELVES = {"plain": None, "used once": math.inf, "exchanged": 20}
CARDS = """
SELECT id, vehicle_id, component_id FROM fleet_failure WHERE component_id IN (
    SELECT component_id FROM fleet_failure WHERE external_id = '' GROUP BY 1
    ORDER BY abs(count(*) - avg(count(*)) OVER ()), 1 LIMIT 4
) ORDER BY date, meter"""
NUMBER = """
UPDATE fleet_failure AS card SET part_off = given.off, part_on = given.fitted
FROM unnest(%s::bigint[], %s::text[], %s::text[]) AS given (id, off, fitted)
WHERE given.id = card.id"""


def number(cursor, shelf_length):
    """Give the chosen components' cards their serial numbers, or none. Returns how many."""
    cursor.execute(CARDS)
    rows, fitted, shelves = [], {}, defaultdict(deque)
    for card, vehicle, component in cursor.fetchall():
        off = on = ""
        if shelf_length:
            shelf, off = shelves[component], fitted.get((vehicle, component), f"F{card}")
            on = shelf.popleft() if len(shelf) > shelf_length else f"P{card}"
            fitted[vehicle, component] = on
            shelf.append(off)
        rows.append((card, off, on))
    cursor.execute(NUMBER, list(map(list, zip(*rows, strict=True))))
    cursor.execute("VACUUM ANALYZE fleet_failure")
    return len(rows)


def timed(work):
    cpu, clock = time.process_time(), time.perf_counter()
    work()
    return time.process_time() - cpu, time.perf_counter() - clock


def measure(vehicles, rounds, slow):
    from django.db import connection
    from django.utils import timezone

    from benchmarks.scale import fleet
    from fleet.writes.base import Origin
    from fleet.writes.store import store
    from reliability.engine import bring_up_to_date

    built = fleet.build(1, vehicles)
    owners = built.vehicles.itertuples()

    def one_card():
        owner = next(owners)
        card = {"vehicle": owner.code, "date": timezone.now(), "meter": owner.meter + 10}
        rows = [card | {"component": "C01", "external_id": uuid.uuid4().hex}]
        store(kind="failures", rows=rows, origin=Origin())

    times = defaultdict(list)
    for _round in range(rounds):
        for name, shelf_length in SHELVES.items():
            with connection.cursor() as cursor:
                numbered = number(cursor, shelf_length)
            one_card()
            bring_up_to_date(jobs=["parts"] if slow else [])
            for _repeat in range(3):
                one_card()
                times["the report", name].append(timed(lambda: bring_up_to_date(jobs=[])))
            if slow:
                times["the slow jobs", name].append(timed(bring_up_to_date))
    print(f"{built.cards:,} cards, of which {numbered:,} name parts; medians of {rounds} rounds\n")
    print("| refresh of | timed by | parts | plain, s | numbered, s | slower by |")
    print("|---|---|---|---|---|---|")
    met = True
    for (what, name), (column, clock) in product(times, enumerate(("CPU", "clock"))):
        if name != "plain":
            plain, with_numbers = (
                statistics.median(pair[column] for pair in times[what, each])
                for each in ("plain", name)
            )
            share = with_numbers / plain - 1
            met &= share <= TARGET or what != "the report"
            print(f"| {what} | {clock} | {name} | {plain:.2f} | {with_numbers:.2f} | {share:.0%} |")
    connection.close()
    return met


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vehicles", type=int, default=500)
    parser.add_argument("--rounds", type=int, default=4)
    parser.add_argument("--slow", action="store_true", help="time the slow queue's jobs too")
    options = parser.parse_args()
    with installed([sys.executable, "-m", "meantime"]) as site:
        os.environ.update(site.environment, DJANGO_SETTINGS_MODULE="meantime.settings")
        django.setup()
        settle_memory()  # as a worker does
        met = measure(options.vehicles, options.rounds, options.slow)
    sys.exit(0 if met else 1)
