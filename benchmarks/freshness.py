"""How soon a card posted over REST is in the served report, on the demo fleet.

python -m benchmarks.freshness
"""

import statistics
import tempfile
import time
import uuid
from datetime import UTC, datetime
from pathlib import Path

from tests.installation import Site

CARDS_PER_MODEL = 5


def seconds_until_served(site, token, model, vehicle):
    """Returns that, and beside it the seconds of one plain reading of the report."""

    def report():
        return site.api("GET", f"models/{model}/report/", token).json()

    began = time.perf_counter()
    before = report()
    reading = time.perf_counter() - began
    usual = max(before["components"], key=lambda component: component["failures"])
    card = {
        "vehicle": vehicle["code"],
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "meter": vehicle["meter"],
        "component": usual["component"],
        "external_id": uuid.uuid4().hex,
    }
    began = time.perf_counter()
    answer = site.api("POST", "failures/", token, card)
    assert answer.status_code == 201, answer.text
    while (after := report())["stale"]:
        time.sleep(0.1)
    seconds = time.perf_counter() - began
    assert after["failures"] == before["failures"] + 1
    return seconds, reading


def measure(site):
    began = time.perf_counter()
    site.serve("demo")
    print(f"The demo answered after {time.perf_counter() - began:.1f} s on a new data folder.\n")
    demo = Site(site.folder, "demo")
    token = demo.run("token", "benchmark").stdout.strip()
    demo.wait(lambda: not demo.query("SELECT 1 FROM fleet_change WHERE job IN ('', 'report')"), 600)
    latest = demo.query(
        """
        SELECT DISTINCT ON (v.id) m.code, v.code, r.meter FROM fleet_reading r
        JOIN fleet_vehicle v ON v.id = r.vehicle_id JOIN fleet_vehiclemodel m ON m.id = v.model_id
        WHERE v.retired_on IS NULL AND r.new_meter IS NULL ORDER BY v.id, r.date DESC
        """
    )
    print("| model | card to served report: median, s | worst, s | reading the report alone, s |")
    print("|---|---|---|---|")
    for model in sorted({row[0] for row in latest}):
        vehicles = [{"code": code, "meter": meter + 1} for of, code, meter in latest if of == model]
        times = [seconds_until_served(site, token, model, v) for v in vehicles[:CARDS_PER_MODEL]]
        served, read = zip(*times, strict=True)
        print(
            f"| {model} | {statistics.median(served):.2f} | {max(served):.2f} "
            f"| {statistics.median(read):.2f} |"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        installation = Site(Path(folder))
        try:
            measure(installation)
        finally:
            installation.close()
