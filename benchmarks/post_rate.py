"""Cards a second, posted one at a time by four clients, to a simulated fleet.

    python -m benchmarks.post_rate [--cards 600] [--beside PATH] [--web-only]

`meantime serve` runs as on a working site, so its workers recompute the report meanwhile. The
installations take short turns, as a machine's speed drifts, and each figure is the median of nine.
The CPU time is that of the web server and of PostgreSQL.
"""

import argparse
import http.client
import json
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import date, timedelta
from functools import partial

import psutil

from benchmarks.beside import OURS, Installation, add_beside_option, commands, installed
from benchmarks.import_rate import COMPONENTS, NEW_VEHICLES, VEHICLES, write
from meantime.cli.address import Address

CLIENTS = 4
TURNS = 9
HISTORY = 20_000
WARM_UP = 100
PENDING = "SELECT 1 FROM fleet_change LIMIT 1"


def post_all(site: Installation, token: str, numbers: range) -> None:
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    with closing(http.client.HTTPConnection("127.0.0.1", site.port)) as connection:
        for number in numbers:
            visit, vehicle = divmod(number, VEHICLES)
            card = {
                "vehicle": f"{vehicle:05}",
                "date": str(date(2011, 1, 1) + timedelta(days=5 * visit)),
                "meter": 70_000 + 1000 * visit,
                "component": f"C{number % COMPONENTS}",
                "external_id": f"posted-{number}",
                "fix_hours": 2,
            }
            connection.request("POST", "/api/v1/failures/", json.dumps(card).encode(), headers)
            answer = connection.getresponse()
            body = answer.read()
            assert answer.status == 201, body


def post(site: Installation, token: str, numbers: range) -> None:
    with ThreadPoolExecutor(CLIENTS) as pool:
        shares = [numbers[client::CLIENTS] for client in range(CLIENTS)]
        list(pool.map(partial(post_all, site, token), shares))


def cpu_seconds(site: Installation, server: int) -> float:
    processes = [psutil.Process(server), *psutil.Process(server).children(recursive=True)]
    web = [process for process in processes if "web" in process.cmdline()]
    database = [pid for (pid,) in site.query("SELECT pid FROM pg_stat_activity")]
    total = 0.0
    for pid in [*(process.pid for process in web), *database]:
        with suppress(psutil.NoSuchProcess):
            total += sum(psutil.Process(pid).cpu_times()[:2])
    return total


@contextmanager
def serving(command: list[str], server: str) -> Iterator[Callable[[range], tuple[float, float]]]:
    """Gives a function that posts these cards: so many a second, and ms of CPU for each."""
    with installed(command) as site:
        write(history := site.folder / "history.csv", "failures", HISTORY)
        site.printed("import", "failures", history, *NEW_VEHICLES)
        token = site.printed("token", "benchmark").strip()
        site.environment["MEANTIME_API_REQUESTS_PER_MINUTE"] = "1000000"

        def turn(numbers: range) -> tuple[float, float]:
            cpu, began = cpu_seconds(site, process.pid), time.perf_counter()
            post(site, token, numbers)
            seconds, cpu = time.perf_counter() - began, cpu_seconds(site, process.pid) - cpu
            # Its workers must not go on into the other installation's turn.
            site.wait(lambda: server == "web" or not site.query(PENDING), 600)
            return len(numbers) / seconds, 1000 * cpu / len(numbers)

        with site.begin(server, "--port", site.port, stdout=subprocess.DEVNULL) as process:
            try:
                site.wait(Address("127.0.0.1", site.port).answers, 600)
                turn(range(WARM_UP))
                yield turn
            finally:
                process.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cards", type=int, default=600, help="in each turn")
    parser.add_argument("--turns", type=int, default=TURNS)
    parser.add_argument("--web-only", action="store_true", help="with no workers")
    add_beside_option(parser)
    options = parser.parse_args()
    named, server = commands(options.beside), "web" if options.web_only else "serve"
    with ExitStack() as stack:
        sites = {name: stack.enter_context(serving(each, server)) for name, each in named.items()}
        starts = [WARM_UP + options.cards * number for number in range(options.turns)]
        turns = [
            {name: turn(range(start, start + options.cards)) for name, turn in sites.items()}
            for start in starts
        ]
    medians = {
        name: [statistics.median(each[name][figure] for each in turns) for figure in (0, 1)]
        for name in named
    }
    print("| installation | cards/s | CPU ms a card | this checkout is faster by | by CPU |")
    print("|---|--:|--:|--:|--:|")
    for name, (rate, cpu) in medians.items():
        ratios = f"{medians[OURS][0] / rate:.2f} | {cpu / medians[OURS][1]:.2f}"
        print(f"| {name} | {rate:.0f} | {cpu:.1f} | {ratios} |")


if __name__ == "__main__":
    main()
