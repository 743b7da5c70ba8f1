"""What must hold after every fault."""

import json
import threading
import uuid
from datetime import datetime, timedelta

import requests

from meantime.services.system import wait_until


def minute(number):
    """That many minutes after the worked fleet's last record."""
    return (datetime(2025, 1, 1) + timedelta(minutes=number)).isoformat()


class Poster:
    """Posts cards as a careful integration does, and remembers which were acknowledged."""

    def __init__(self, site, token):
        self.site, self.token = site, token
        self.acknowledged, self.unanswered = [], []
        self.sent = 0

    def post(self):
        self.sent += 1
        card = {
            "vehicle": "V1",
            "component": "PUMP",
            "date": minute(self.sent),
            "meter": 100_000 + self.sent,
            "external_id": uuid.uuid4().hex,
        }
        return self._send(card)

    def _send(self, card):
        try:
            status = self.site.api("POST", "failures/", self.token, card).status_code
        except requests.RequestException:
            status = None
        assert status in (200, 201, 500, 503, None), status
        (self.acknowledged if status in (200, 201) else self.unanswered).append(card)
        return status

    def stream_across(self, fault):
        """Post without pause, from before the fault until it has passed."""
        stop, before = threading.Event(), len(self.acknowledged)

        def stream():
            while not stop.wait(0.02):
                self.post()

        thread = threading.Thread(target=stream)
        thread.start()
        try:
            assert wait_until(lambda: len(self.acknowledged) >= before + 10, 60)
            fault()
            assert wait_until(lambda: self.unanswered, 60)
        finally:
            stop.set()
            thread.join()

    def report(self):
        answer = self.site.api("GET", "models/T1/report/", self.token)
        return answer.json() if answer.ok else {"stale": True}

    def wait_until_fresh(self):
        self.site.wait(lambda: not self.report()["stale"])
        return self.report()

    def check_nothing_is_lost(self):
        assert set(_ids(self.acknowledged)) <= set(self._stored())
        while self.unanswered:
            assert self._send(self.unanswered.pop()) in (200, 201)
        assert sorted(self._stored()) == sorted(_ids(self.acknowledged))

    def check_results_equal_a_rebuild(self):
        recovered = self.wait_until_fresh()
        rebuilt = rebuild(self)
        assert rebuilt.pop("computed_at") != recovered.pop("computed_at")
        assert json.dumps(rebuilt, indent=1) == json.dumps(recovered, indent=1)

    def _stored(self):
        rows = self.site.query("SELECT external_id FROM fleet_failure WHERE source = 'tests'")
        return [external_id for (external_id,) in rows]


def rebuild(poster):
    with poster.site.connect() as connection:
        connection.execute("DELETE FROM reliability_result; DELETE FROM reliability_run")
    return poster.wait_until_fresh()


def has_waiter(site, lock_type):
    return site.query(f"SELECT 1 FROM pg_locks WHERE NOT granted AND locktype = '{lock_type}'")


def _ids(cards):
    return [card["external_id"] for card in cards]


def readings(vehicle, numbers):
    rows = (f"{vehicle},{minute(n)},{120_000 + n}" for n in numbers)
    return "\n".join(["vehicle,date,meter", *rows])
