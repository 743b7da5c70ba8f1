"""Posting cards: how fast they are taken, and how soon the reports include them."""

import itertools
import random
import threading
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import requests

from benchmarks.scale.fleet import COMPONENTS, component_code
from meantime.operation.status import backlog
from meantime.services.system import wait_until
from reliability.engine.registry import FRESH
from reliability.engine.runner import pending


class Depots:
    """Posts cards whose meter value is their vehicle's highest, so all its lives move."""

    def __init__(self, site, token, fleet):
        self.site, self.token, self.fleet = site, token, fleet
        self.random = random.Random(1)
        self.vehicles = fleet.vehicles.sample(frac=1, random_state=1).to_dict("records")
        self.serial = itertools.count(1)
        self.since = datetime.now(UTC) - timedelta(hours=20)
        self.local = threading.local()

    def card(self):
        number = next(self.serial)
        vehicle = self.vehicles[number % len(self.vehicles)]
        vehicle["meter"] += 1
        return {
            "vehicle": vehicle["code"],
            "date": (self.since + timedelta(seconds=number // 4)).isoformat(timespec="seconds"),
            "meter": vehicle["meter"],
            "component": component_code(self.random.randrange(COMPONENTS)),
            "external_id": uuid.uuid4().hex,
            "fix_hours": 2,
        }

    def post(self, body):
        if not hasattr(self.local, "session"):
            self.local.session = requests.Session()
            self.local.session.trust_env = False
            self.local.session.headers["Authorization"] = f"Bearer {self.token}"
        answer = self.local.session.post(f"{self.site.url}/api/v1/failures/", json=body)
        assert answer.status_code == 201, answer.text[:500]

    def wait_until_fresh(self):
        assert wait_until(lambda: not pending(FRESH).exists(), 900), self.site.output

    def seconds_to_fresh(self, cards):
        """One card at a time, from sending it until its model's report includes it."""
        self.wait_until_fresh()
        return [self.one_to_fresh() for _ in range(cards)]

    def one_to_fresh(self):
        began = time.perf_counter()
        self.post(self.card())
        # An import's changes are made in bulk, so the card's is the only other.
        assert wait_until(lambda: not pending(FRESH).filter(bulk=False).exists(), 900)
        return time.perf_counter() - began

    def worst_lag(self, rate, seconds):
        """Returns the rate reached, and the greatest age of a change that no report included."""
        self.wait_until_fresh()
        began, lags, posts = time.perf_counter(), [], []
        with ThreadPoolExecutor(8) as pool:
            for number in range(rate * seconds):
                time.sleep(max(0, began + number / rate - time.perf_counter()))
                posts.append(pool.submit(self.post, self.card()))
                if number % 10 == 0:
                    lags.append(backlog(FRESH).seconds)
        reached = len([post.result() for post in posts]) / (time.perf_counter() - began)
        while (left := backlog(FRESH)).models:
            lags.append(left.seconds)
            time.sleep(0.25)
        return reached, max(lags)

    def cards_a_second(self, cards, *, batch, clients):
        bodies = [[self.card() for _ in range(batch)] for _ in range(cards // batch)]
        began = time.perf_counter()
        with ThreadPoolExecutor(clients) as pool:
            list(pool.map(self.post, bodies))
        return len(bodies) * batch / (time.perf_counter() - began)
