"""Random kills of any process during posts, imports and webhooks: `make soak`.

Afterwards every acknowledged record must be stored once, every card's event must have arrived
under one id, and the report must equal a rebuild. The seed fixes the choices, not the timing.
"""

import argparse
import contextlib
import json
import random
import tempfile
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import requests

from meantime.services.system import is_alive
from tests.faults.checks import Poster, readings
from tests.installation import Site
from tests.support.receivers import Receiver

ROWS_A_FILE = 300


class Soak:
    def __init__(self, site, seed):
        self.site, self.draw = site, random.Random(seed)
        self.stop = threading.Event()
        self.killed = Counter()
        self.files = 0
        self.receiver = Receiver()
        site.environment["MEANTIME_WEBHOOK_PRIVATE_HOSTS"] = "127.0.0.1"
        self.main = site.serve()
        self.poster = Poster(site, site.load_worked_fleet())
        site.run("webhook", self.receiver.url)
        self.readings_before = self.readings_stored()

    def post(self):
        while not self.stop.wait(0.1):
            self.poster.post()

    def load(self):
        """As a nightly job would: a file is tried until its import has succeeded."""
        table = self.site.log.with_name("readings.csv")
        while not self.stop.is_set():
            first = self.files * ROWS_A_FILE
            table.write_text(readings("V3", range(first, first + ROWS_A_FILE)))
            while self.site.start("import", "readings", table).process.wait():
                time.sleep(1)
            self.files += 1

    def processes(self):
        commands = [child.process.pid for child in self.site.children if child.is_alive]
        servers = filter(None, [self.site.postgres.process(), self.site.valkey.process()])
        found = []
        for pid in (*commands, *(server.pid for server in servers)):
            with contextlib.suppress(psutil.NoSuchProcess):
                found += [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
        return list(filter(is_alive, found))

    def kill_one(self):
        with contextlib.suppress(psutil.NoSuchProcess, IndexError):
            victim = self.draw.choice(self.processes())
            words = victim.cmdline()
            name = words[words.index("-m") + 2] if "-m" in words else victim.name()
            victim.kill()
            self.killed[name] += 1

    def keep_serving(self):
        """What the system's service manager does."""
        if not self.main.is_alive:
            self.main.start()

    def await_a_card(self):
        before = len(self.poster.acknowledged)
        self.site.wait(lambda: self.keep_serving() or len(self.poster.acknowledged) > before, 300)

    def run(self, kills, burst):
        with ThreadPoolExecutor() as pool:
            streams = [pool.submit(self.post), pool.submit(self.load)]
            try:
                while (left := kills - self.killed.total()) > 0:
                    for _ in range(min(left, self.draw.randint(1, burst))):
                        time.sleep(self.draw.uniform(0, 0.4))
                        self.keep_serving()
                        self.kill_one()
                    time.sleep(1)  # the children of a killed `serve` outlive it for a moment
                    self.await_a_card()
                    print(f"{self.killed.total()} kills", end="\r", flush=True)
            finally:
                self.stop.set()
            for stream in streams:
                stream.result()

    def check(self):
        site, poster = self.site, self.poster
        site.wait(self.is_healthy, 300)
        poster.check_nothing_is_lost()
        assert self.readings_stored() == self.readings_before + self.files * ROWS_A_FILE
        cards = {card["external_id"] for card in poster.acknowledged}
        site.wait(lambda: cards <= set(self.announced()), 900)
        assert set(map(len, self.announced().values())) == {1}
        behind = "SELECT 1 FROM fleet_change UNION SELECT 1 FROM reliability_run WHERE failed"
        site.wait(lambda: not site.query(behind), 600)
        poster.check_results_equal_a_rebuild()

    def announced(self):
        """The webhook ids under which each card has arrived."""
        ids = defaultdict(set)
        for headers, body in list(self.receiver.requests):
            with contextlib.suppress(ValueError):  # its sender was killed halfway
                if (event := json.loads(body))["type"] == "failure.created":
                    ids[event["data"]["external_id"]].add(headers["webhook-id"])
        return ids

    def is_healthy(self):
        self.keep_serving()
        with contextlib.suppress(requests.RequestException):
            return requests.get(f"{self.site.url}/healthz", timeout=60).json()["status"] == "ok"

    def readings_stored(self):
        return self.site.query("SELECT count(*) FROM fleet_reading")[0][0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000)
    parser.add_argument("--burst", type=int, default=15, help="most kills between two cards")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, contextlib.closing(Site(Path(folder))) as site:
        soak, began = Soak(site, options.seed), time.monotonic()
        soak.run(options.kills, options.burst)
        ended, at_once = time.monotonic(), len(soak.poster.acknowledged)
        print(f"{options.kills} kills in {ended - began:.0f} s: {dict(soak.killed.most_common())}")
        soak.check()
        print(
            f"{soak.poster.sent} cards ({at_once} acknowledged at the first try) and {soak.files} "
            f"files are stored once, every card's event arrived under one id, and the report "
            f"equals a rebuild. Checked {time.monotonic() - ended:.0f} s after the last kill."
        )


if __name__ == "__main__":
    main()
