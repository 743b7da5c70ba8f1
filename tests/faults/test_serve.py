"""`meantime serve` on its embedded services, from the first start through kills to Ctrl-C."""

import contextlib
import re
import signal
import socket

import psutil
import pytest
import requests

from meantime.services import system
from tests.faults.checks import Poster, readings
from tests.faults.importer import Importer
from tests.installation import Site

LATEST_STARTED = """
SELECT attempts, (report->'counts'->'created')::int FROM fleet_import
WHERE user_id IS NOT NULL AND plan->'asked' = 'true' ORDER BY id DESC LIMIT 1"""
HELD_WRITER = """
SELECT 1 FROM pg_locks waiting JOIN pg_locks held USING (pid)
WHERE NOT waiting.granted AND waiting.locktype = 'advisory'
AND held.relation = 'fleet_reading'::regclass AND held.mode = 'RowExclusiveLock'"""

HOLD_IMPORTS = """
CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql
AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(7); RETURN NULL; END';
CREATE OR REPLACE TRIGGER hold AFTER INSERT OR UPDATE ON fleet_import
FOR EACH ROW WHEN (NEW.state = 'done') EXECUTE FUNCTION hold();
SELECT pg_advisory_lock(7)"""


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("serve"))
    try:
        site.main = site.serve()
        yield site
    finally:
        site.close()


@pytest.fixture(scope="module")
def poster(served):
    return Poster(served, served.load_worked_fleet())


@pytest.fixture(scope="module")
def importer(served, poster):
    return Importer(served)


def stored(site):
    return site.query("SELECT count(*) FROM fleet_reading")[0][0]


@contextlib.contextmanager
def held_at_its_end(site, start, rows):
    """Start an import, and hold it where its rows are written and it is marked as done."""
    with contextlib.closing(site.connect(autocommit=True)) as blocker:
        # A plain VACUUM leaves a preview's room in the file if someone is reading the table.
        blocker.execute("VACUUM FULL fleet_reading")
        size = "SELECT pg_relation_size('fleet_reading')"
        [(before,)] = site.query(size)
        blocker.execute(HOLD_IMPORTS)
        start()
        site.wait(lambda: site.query(HELD_WRITER))
        assert site.query(size)[0][0] > before + rows * 50
        yield


def everything(site):
    commands = [psutil.Process(child.process.pid) for child in site.children if child.is_alive]
    roots = [*commands, site.postgres.process(), site.valkey.process()]
    return [process for root in roots for process in (root, *root.children(recursive=True))]


def kill_everything(site):
    processes = everything(site)
    for number in (signal.SIGSTOP, signal.SIGKILL):  # so that none of them gets to tidy up
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.send_signal(number)
    site.wait(lambda: not any(map(system.is_alive, processes)))


def test_a_first_start_is_safe_and_invites_the_first_administrator(served):
    served.wait(lambda: "Ctrl-C" in served.output)
    link = re.search(r"one-time link:\s+(\S+)", served.output)[1]
    assert 'type="password"' in requests.get(link, timeout=60).text
    assert requests.get(f"{served.url}/healthz", timeout=60).json()["status"] == "ok"
    assert "/login" in requests.get(f"{served.url}/status/", timeout=60).url
    assert "URLconf" not in requests.get(f"{served.url}/nothing-here/", timeout=60).text
    web = psutil.Process(served.main.process.pid).children()
    listening = {c.laddr.ip for p in web for c in p.net_connections() if c.status == "LISTEN"}
    assert listening == {"127.0.0.1"}


def test_a_second_server_on_the_same_data_is_refused(served):
    done = served.run("serve", check=False)
    assert done.returncode == 1
    assert "already serving" in done.stderr


def test_a_busy_port_is_named_before_anything_starts(site):
    with socket.create_server(("127.0.0.1", site.port)):
        done = site.run("serve", "--port", site.port, check=False)
    assert done.returncode == 1
    assert f"Port {site.port} is already in use" in done.stderr
    assert not site.postgres.cluster.exists()


def test_a_body_sent_in_chunks_is_read(served, poster):
    def patch(chunks):
        headers = {"Authorization": f"Bearer {poster.token}", "Content-Type": "application/json"}
        url = f"{served.url}/api/v1/depots/North/"
        return requests.patch(url, data=iter(chunks), headers=headers, timeout=60)

    answer = patch([b'{"name": "Nor', b'thern"}'])
    assert answer.request.headers["Transfer-Encoding"] == "chunked"
    assert (answer.status_code, answer.json()["name"]) == (200, "Northern")
    assert patch([b" " * 2**20] * 10 + [b"{}"]).json()["status"] == 413


def test_a_killed_scheduler_is_started_again(served):
    def schedulers():
        children = filter(system.is_alive, psutil.Process(served.main.process.pid).children())
        return [child for child in children if "scheduler" in child.cmdline()]

    [first] = schedulers()
    system.end_process(first, signal.SIGKILL)
    served.wait(schedulers)


def test_killed_services_come_back_by_themselves_and_finish_an_import(served, poster, importer):
    failures, before = poster.wait_until_fresh()["failures"], stored(served)
    page = importer.preview(readings("V3", range(1000)))
    children = psutil.Process(served.main.process.pid).children()
    queues = {"--queues=fresh", "--queues=imports"}
    workers = [child for child in children if queues & set(child.cmdline())]
    assert len(workers) == 2
    with held_at_its_end(served, lambda: importer.start(page), 1000):
        assert stored(served) == before
        for process in (*workers, served.postgres.process(), served.valkey.process()):
            system.end_process(process, signal.SIGKILL)
    served.wait(lambda: served.postgres.process() and requests.get(f"{served.url}/healthz").ok)
    assert stored(served) in (before, before + 1000)
    assert poster.post() == 201
    importer.upload(readings("V3", [0]))  # wakes the worker; the next test waits for the sweep
    importer.wait_for(page, "The file is imported.")
    assert served.query(LATEST_STARTED) == [(2, 1000)]
    assert stored(served) == before + 1000
    assert poster.wait_until_fresh()["failures"] == failures + 1


def test_killing_everything_during_imports_and_a_stream_of_cards(
    served, poster, importer, tmp_path
):
    table, before = tmp_path / "readings.csv", stored(served)
    table.write_text(readings("V3", range(1000, 7000)))
    page = importer.preview(readings("V3", range(7000, 7100)))
    with held_at_its_end(served, lambda: served.start("import", "readings", table), 5000):
        # Imports take turns: the worker begins this one, and waits for the command's.
        importer.start(page)
        served.wait(lambda: served.query(LATEST_STARTED) == [(1, None)])
        poster.stream_across(lambda: kill_everything(served))
    served.main = served.serve()
    assert stored(served) in (before, before + 100)
    poster.check_nothing_is_lost()
    assert served.run("import", "readings", table).stdout.startswith("created 6000,")
    importer.wait_for(page, "The file is imported.")
    assert served.query(LATEST_STARTED) == [(2, 100)]
    assert stored(served) == before + 6100
    poster.check_results_equal_a_rebuild()


def test_ctrl_c_stops_everything(served):
    processes = everything(served)
    served.main.process.send_signal(signal.SIGINT)
    assert served.main.process.wait(60) == 0
    served.wait(lambda: not any(map(system.is_alive, processes)), 10)
