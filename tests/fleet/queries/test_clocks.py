"""Local time in SQL, against Python's zoneinfo."""

import random
import re
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from django.db import connection

from fleet.models.records import Reading
from fleet.queries.clocks import clock_of, same_wall_time, wall_time
from fleet.writes.store import correct

# PostgreSQL reads CET as an abbreviation, may lack Kiev, and Lord Howe turns by half an hour.
ZONES = ["CET", "Europe/Kiev", "Australia/Lord_Howe", "America/New_York", "UTC"]


def instants(zones):
    """At random, and on both sides of the clocks' latest turns."""
    draw = random.Random(3)
    turns = [turn for name in zones for turn in clock_of(ZoneInfo(name)).turns[-60:-20]]
    seconds = [turn + step for turn in turns for step in (-3601, -1, 0, 1800, 7200)]
    seconds += [draw.randrange(-(10**9), 18 * 10**8) for _ in range(200)]
    return [datetime.fromtimestamp(s, UTC) + timedelta(microseconds=7) for s in seconds]


@pytest.mark.parametrize(("old", "new"), list(zip(ZONES, ZONES[1:] + ZONES[:1], strict=True)))
def test_a_time_keeps_its_figures_in_another_zone(db, old, new):
    times = instants([old, new])
    moved = same_wall_time("t", "%(old)s", "%(new)s", ZONES)
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {moved} FROM unnest(%(times)s::timestamptz[]) AS t",
            {"old": old, "new": new, "times": times},
        )
        found = [row[0] for row in cursor]
    walls = [time.astimezone(ZoneInfo(old)).replace(tzinfo=ZoneInfo(new), fold=0) for time in times]
    assert found == [wall.astimezone(UTC) for wall in walls]


def test_a_summer_record_keeps_its_hour_when_its_depot_moves_to_cet(add):
    [depot] = add("depots", {"depot": "D", "time_zone": "UTC"})
    add("vehicles", {"vehicle": "V", "model": "M", "depot": "D"})
    add("readings", {"vehicle": "V", "date": "2024-07-01T08:00", "meter": 1})
    correct(kind="depots", pk=depot, changes={"time_zone": "CET"}, actor=None)
    stored = Reading.objects.values_list("date", wall_time("date", ZoneInfo("CET"))).get()
    assert stored == tuple(datetime(2024, 7, 1, hour, tzinfo=UTC) for hour in (6, 8))


def test_no_query_names_a_zone_to_postgresql():
    root = Path(__file__).parents[3]
    sources = [
        path
        for app in ("fleet", "reliability", "maintenance")
        for path in (root / app).rglob("*.py")
    ]
    naming = re.compile(
        r"AT TIME ZONE (?!'UTC')|\b(Trunc(?!ated)|Extract)\w*\((?!.*tzinfo=UTC)|_at__date\b"
    )
    assert len(sources) > 100
    assert [str(path) for path in sources if naming.search(path.read_text())] == []
