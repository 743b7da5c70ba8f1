"""What serial numbers add to a refresh, on one model of the reference fleet.

python -m benchmarks.numbered_parts [--vehicles 500] [--rounds 9] [--slow]

The same records are refreshed in turn without serial numbers and with those of the four of 40
components whose numbers of cards are nearest the mean.
A refresh follows one new card, and is timed by the worker's CPU and by the clock.
"""

import argparse
import os
import statistics
import sys
import time
import uuid
from collections import defaultdict

import django

from benchmarks.beside import installed

TARGET = 0.10
NUMBER = """
UPDATE fleet_failure AS card SET part_on = 'P' || card.id, part_off = 'P' || numbered.off
FROM (
    SELECT id, coalesce(
        (lag(id) OVER (PARTITION BY vehicle_id, component_id ORDER BY meter))::text, 'F' || id
    ) AS off
    FROM fleet_failure WHERE component_id IN (
        SELECT component_id FROM fleet_failure GROUP BY 1
        ORDER BY abs(count(*) - avg(count(*)) OVER ()), 1 LIMIT 4
    )
) AS numbered WHERE numbered.id = card.id"""
UNNUMBER = "UPDATE fleet_failure SET part_on = '', part_off = '' WHERE part_on <> ''"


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
        for name, statement in (("plain", UNNUMBER), ("numbered", NUMBER)):
            with connection.cursor() as cursor:
                cursor.execute(statement)
                numbered = cursor.rowcount
                cursor.execute("VACUUM ANALYZE fleet_failure")
            one_card()
            bring_up_to_date(jobs=["parts"] if slow else [])
            for _repeat in range(3):
                one_card()
                times["the report", name].append(timed(lambda: bring_up_to_date(jobs=[])))
            if slow:
                times["the slow jobs", name].append(timed(bring_up_to_date))
    print(f"{built.cards:,} cards, of which {numbered:,} name parts; medians of {rounds} rounds\n")
    print("| refresh of | timed by | plain, s | numbered, s | slower by |\n|---|---|---|---|---|")
    slower = {}
    for what in dict.fromkeys(what for what, _name in times):
        for column, clock in enumerate(("CPU", "clock")):
            plain, with_numbers = (
                statistics.median(pair[column] for pair in times[what, name])
                for name in ("plain", "numbered")
            )
            share = slower[what, clock] = with_numbers / plain - 1
            print(f"| {what} | {clock} | {plain:.2f} | {with_numbers:.2f} | {share:.0%} |")
    connection.close()
    return slower["the report", "CPU"] <= TARGET


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vehicles", type=int, default=500)
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--slow", action="store_true", help="time the slow queue's jobs too")
    options = parser.parse_args()
    with installed([sys.executable, "-m", "meantime"]) as site:
        os.environ.update(site.environment, DJANGO_SETTINGS_MODULE="meantime.settings")
        django.setup()
        met = measure(options.vehicles, options.rounds, options.slow)
    sys.exit(0 if met else 1)
