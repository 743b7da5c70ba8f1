"""The manual's own block, in the system's nginx, before a gunicorn whose download breaks off."""

import re
import subprocess
import sys
from contextlib import contextmanager

import pytest
import requests

from meantime.cli.address import Address
from meantime.services.system import wait_until
from tests.installation import ROOT, free_port
from tests.support.browser import needed_program

BROKEN_EXPORT = """
def application(environ, start_response):
    start_response("200 OK", [("Content-Type", "text/csv")])
    yield b"vehicle,date\\n" * 10_000
    if environ["PATH_INFO"] == "/cut":
        raise OSError("the database is gone")
"""
TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@contextmanager
def listening(port, *command):
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            assert wait_until(Address("127.0.0.1", port).answers, 60)
            yield
        finally:
            process.terminate()


def test_an_export_that_is_cut_short_does_not_look_complete(tmp_path):
    nginx = needed_program("nginx", "/usr/sbin/nginx")
    manual = "".join(path.read_text() for path in (ROOT / "docs").rglob("*.md"))
    [block] = re.findall(r"```nginx\n(.*?)```", manual, re.DOTALL)
    front, back = free_port(), free_port()
    folders = " ".join(f"{name}_temp_path {tmp_path};" for name in TEMPORARY)
    server = f"server {{ listen 127.0.0.1:{front}; {block.replace(':8000', f':{back}')} }}"
    (tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}\n"
        f"http {{ access_log off; {folders} {server} }}"
    )
    (tmp_path / "export.py").write_text(BROKEN_EXPORT)
    gunicorn = [sys.executable, "-m", "gunicorn", "--threads=2", f"--chdir={tmp_path}", "export"]
    with (
        listening(back, *gunicorn, f"--bind=127.0.0.1:{back}", "--no-control-socket"),
        listening(front, nginx, "-e", "stderr", "-c", tmp_path / "nginx.conf"),
    ):
        assert len(requests.get(f"http://127.0.0.1:{front}/whole", timeout=60).text) == 130_000
        with pytest.raises(requests.exceptions.ChunkedEncodingError):
            requests.get(f"http://127.0.0.1:{front}/cut", timeout=60)
