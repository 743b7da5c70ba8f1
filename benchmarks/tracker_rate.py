"""Positions a second that `meantime serve` takes from Traccar, and a card's freshness meanwhile.

    python -m benchmarks.tracker_rate [--seconds 20] [--rate 200]

The fleet and its positions are simulated. Each vehicle's first position becomes a reading, and is
timed apart. Freshness is the time from posting a card until the model's report includes it.
"""

import argparse
import http.client
import json
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import count

from benchmarks.beside import OURS, Installation, commands, installed
from benchmarks.import_rate import NEW_VEHICLES, write
from benchmarks.post_rate import HISTORY, cpu_seconds
from meantime.cli.address import Address

CLIENTS = 8
VEHICLES = 500
DAY = datetime(2025, 1, 1, tzinfo=UTC)
CARDS = count()


def forward(site: Installation, token: str, first: int, pause: float, numbers: range) -> None:
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    began = time.perf_counter()
    with closing(http.client.HTTPConnection("127.0.0.1", site.port)) as connection:
        for number in numbers:
            time.sleep(max(0, began + (number - first) * pause - time.perf_counter()))
            step, vehicle = divmod(number, VEHICLES)
            position = {
                "deviceTime": (DAY + timedelta(seconds=30 * step)).isoformat(),
                "attributes": {"totalDistance": 5e6 + 400 * step, "hours": 9e8 + 30_000 * step},
            }
            device = {"name": f"{vehicle:05}", "uniqueId": f"35{vehicle:013}"}
            body = json.dumps({"position": position, "device": device}).encode()
            connection.request("POST", "/api/v1/feeds/traccar/", body, headers)
            answer = json.load(connection.getresponse())
            assert answer.get("outcome") in ("kept", "passed"), answer


def wait_for_report(site: Installation, token: str) -> None:
    [(model,)] = site.query("SELECT code FROM fleet_vehiclemodel")
    while site.api("GET", f"models/{model}/report/", token).json()["stale"]:
        time.sleep(0.2)


def freshness(site: Installation, token: str) -> float:
    began = time.perf_counter()
    card = {"vehicle": f"{next(CARDS):05}", "date": str(DAY.date()), "component": "C1"}
    site.api("POST", "failures/", token, card).raise_for_status()
    wait_for_report(site, token)
    return time.perf_counter() - began


def stream(
    site: Installation, token: str, server: int, numbers: range, pause: float = 0
) -> tuple[float, float, list[float]]:
    """Positions a second, CPU ms for each, and for a paced stream the freshness of cards."""
    cpu, began, lags = cpu_seconds(site, server), time.perf_counter(), []
    with ThreadPoolExecutor(CLIENTS) as pool:
        send = partial(forward, site, token, numbers.start, pause)
        clients = [pool.submit(send, numbers[client::CLIENTS]) for client in range(CLIENTS)]
        ends: list[float] = []
        for client in clients:
            client.add_done_callback(lambda _done: ends.append(time.perf_counter()))
        while pause and len(ends) < CLIENTS:
            lags.append(freshness(site, token))
    for client in clients:
        client.result()
    spent = 1000 * (cpu_seconds(site, server) - cpu)
    return len(numbers) / (max(ends) - began), spent / len(numbers), lags


def measure(site: Installation, token: str, server: int, positions: int, rate: float) -> None:
    print("| positions | a second | CPU ms each | a card's freshness, median s |")
    print("|---|--:|--:|--:|")
    wait_for_report(site, token)
    print(f"| none | | | {statistics.median(freshness(site, token) for _each in range(5)):.1f} |")
    start = 0
    for name, size, pause in (
        ("the first of the day", VEHICLES, 0),
        ("the rest, at full speed", positions, 0),
        (f"the rest, offered at {rate:.0f} a second", positions, 1 / rate),
    ):
        taken, cpu, lags = stream(site, token, server, range(start, start := start + size), pause)
        lag = f"{statistics.median(lags):.1f}" if lags else ""
        print(f"| {name} | {taken:.0f} | {cpu:.1f} | {lag} |", flush=True)
        wait_for_report(site, token)
    assert site.query("SELECT count(*) FROM fleet_reading") == [(VEHICLES,)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--rate", type=float, default=200)
    options = parser.parse_args()
    with installed(commands(None)[OURS]) as site:
        write(history := site.folder / "history.csv", "failures", HISTORY)
        site.printed("import", "failures", history, *NEW_VEHICLES)
        token = site.printed("token", "benchmark").strip()
        with site.begin("serve", "--port", site.port, stdout=subprocess.DEVNULL) as process:
            try:
                site.wait(Address("127.0.0.1", site.port).answers, 600)
                measure(site, token, process.pid, int(options.seconds * options.rate), options.rate)
            finally:
                process.terminate()


if __name__ == "__main__":
    main()
