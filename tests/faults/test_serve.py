"""`meantime serve` on its embedded services, from the first start through kills to Ctrl-C."""

import contextlib
import re
import signal
import socket

import psutil
import pytest
import requests

from meantime.services import system
from tests.faults.checks import Poster, has_waiter, minute
from tests.installation import Site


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


def test_killed_services_come_back_by_themselves(served, poster):
    before = poster.wait_until_fresh()["failures"]
    children = psutil.Process(served.main.process.pid).children()
    worker = next(child for child in children if "--queues=fresh" in child.cmdline())
    for process in (served.postgres.process(), served.valkey.process(), worker):
        system.end_process(process, signal.SIGKILL)
    served.wait(lambda: served.postgres.process() and requests.get(f"{served.url}/healthz").ok)
    assert poster.post() == 201
    assert poster.wait_until_fresh()["failures"] == before + 1


def test_killing_everything_during_an_import_and_a_stream_of_cards(served, poster, tmp_path):
    table = tmp_path / "readings.csv"
    rows = (f"V3,{minute(n)},{120_000 + n}" for n in range(6000))
    table.write_text("\n".join(["vehicle,date,meter", *rows]))
    count = "SELECT count(*) FROM fleet_reading"
    [(before,)] = served.query(count)
    with contextlib.closing(served.connect()) as blocker:
        # This holds the import at its very end, where its rows' foreign keys are checked.
        blocker.execute("SELECT FROM fleet_vehicle WHERE code = 'V3' FOR UPDATE")
        served.start("import", "readings", table)
        served.wait(lambda: has_waiter(served, "transactionid"))
        assert served.query("SELECT pg_relation_size('fleet_reading')")[0][0] > 6000 * 50
        poster.stream_across(lambda: kill_everything(served))
    served.main = served.serve()
    assert served.query(count) == [(before,)]
    poster.check_nothing_is_lost()
    served.run("import", "readings", table)
    assert served.query(count) == [(before + 6000,)]
    poster.check_results_equal_a_rebuild()


def test_ctrl_c_stops_everything(served):
    processes = everything(served)
    served.main.process.send_signal(signal.SIGINT)
    assert served.main.process.wait(60) == 0
    served.wait(lambda: not any(map(system.is_alive, processes)), 10)
