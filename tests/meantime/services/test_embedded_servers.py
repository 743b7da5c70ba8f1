import os
import signal
import stat
from contextlib import suppress

import psutil
import psycopg
import pytest
import redis

from meantime.services import embedded, system
from meantime.services.postgres import Postgres
from meantime.services.system import ServiceError
from meantime.services.valkey import Valkey
from tests.support.database import FAST


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Under a closed folder, on a path too long and too odd for a socket."""
    home = tmp_path_factory.mktemp("home")
    home.chmod(0o700)
    return home / "мои данные, 100%" / ("long" * 30)


@pytest.fixture
def postgres(folder):
    return Postgres(folder / "postgres", {"fsync": FAST["fsync"]})


@pytest.fixture
def valkey(folder):
    return Valkey(folder / "valkey")


def ask(postgres, query):
    with psycopg.connect(postgres.url()) as connection:
        return connection.execute(query).fetchone()


def child_of(server, title):
    for child in server.children():
        with suppress(psutil.NoSuchProcess):  # a connection that has just ended
            if title in " ".join(child.cmdline()):
                return child
    raise LookupError(title)


def test_they_answer_privately_and_loosen_no_folder(folder, postgres, valkey):
    with embedded.running(folder, [postgres, valkey]):
        assert ask(postgres, "SELECT 'ТОРМОЗ' ILIKE 'тормоз'") == (True,)
        assert ask(postgres, "SHOW listen_addresses") == ("",)
        assert redis.Redis.from_url(valkey.url()).config_get("port") == {"port": "0"}
        assert postgres.process().uids().effective != 0
    for path in (folder, folder.parents[1], postgres.cluster):
        assert stat.S_IMODE(path.stat().st_mode) == 0o700


def test_they_run_until_the_last_command_leaves_whichever_came_first(folder, postgres, valkey):
    first, second = (embedded.running(folder, [postgres, valkey]) for _ in range(2))
    first.__enter__()
    processes = [postgres.process(), valkey.process()]
    with second:
        first.__exit__(None, None, None)
        assert [postgres.process(), valkey.process()] == processes
        assert ask(postgres, "SELECT 1") == (1,)
    assert not any(map(system.is_alive, processes))


def test_a_start_after_a_kill_recovers_what_was_committed(folder, postgres, valkey):
    with embedded.running(folder, [postgres, valkey]):
        with psycopg.connect(postgres.url()) as connection:
            connection.execute("CREATE TABLE kept AS SELECT 42")
        for server in (postgres, valkey):
            system.end_process(server.process(), signal.SIGKILL)
        embedded.start(folder, [postgres, valkey])
        assert ask(postgres, "SELECT * FROM kept") == (42,)
        assert redis.Redis.from_url(valkey.url()).ping()


def test_a_server_that_hangs_as_it_stops_is_made_to_quit(folder, postgres, monkeypatch):
    monkeypatch.setattr("meantime.services.postgres.STOP_SECONDS", 1)
    with embedded.running(folder, [postgres]):
        hung = postgres.process()
        child_of(hung, "checkpointer").suspend()
        hung.send_signal(signal.SIGINT)
        assert system.wait_until(lambda: postgres._status() == "stopping", 30)
        embedded.start(folder, [postgres])
        assert not system.is_alive(hung)
        assert ask(postgres, "SELECT 1") == (1,)


def test_a_server_that_is_stuck_in_its_recovery_is_started_anew(folder, postgres, monkeypatch):
    monkeypatch.setattr("meantime.services.postgres.IDLE_SECONDS", 1)
    with embedded.running(folder, [postgres]):
        stuck = postgres.process()
        child_of(stuck, "checkpointer").suspend()  # the recovery waits for it to end
        child_of(stuck, "background writer").kill()
        assert system.wait_until(lambda: not postgres.is_well(), 30)
        embedded.start(folder, [postgres])
        assert not system.is_alive(stuck)
        assert ask(postgres, "SELECT 1") == (1,)


def test_a_stranger_with_the_old_process_number_is_left_alone(folder, postgres):
    with embedded.running(folder, [postgres]):
        pass
    (postgres.cluster / "postmaster.pid").write_text(f"{os.getppid()}\n")
    with embedded.running(folder, [postgres]):
        assert ask(postgres, "SELECT 1") == (1,)
    assert psutil.pid_exists(os.getppid())


def test_a_cluster_of_another_major_version_says_how_to_move_on(tmp_path):
    postgres = Postgres(tmp_path / "postgres")
    postgres.cluster.mkdir(parents=True)
    (postgres.cluster / "PG_VERSION").write_text("17\n")
    with pytest.raises(ServiceError, match=r"PostgreSQL 17.*meantime backup"):
        postgres.start()
    postgres.stop()


def test_the_secret_key_is_made_once_for_each_folder_and_is_private(tmp_path):
    key = embedded.secret_key(tmp_path / "a")
    assert len(key) >= 50
    assert embedded.secret_key(tmp_path / "a") == key != embedded.secret_key(tmp_path / "b")
    assert stat.S_IMODE((tmp_path / "a" / "secret-key").stat().st_mode) == 0o600


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ServiceError, match=r"file/data.*MEANTIME_DATA_DIR"):
        embedded.secret_key(tmp_path / "file" / "data")
