"""A data folder that an earlier release's own code has made, taken from this repository."""

import io
import json
import subprocess
import sys
import tarfile

import pytest

from meantime.services import embedded
from tests.installation import ROOT, WORKED_FLEET, WORKED_KINDS

RELEASES = {"1.0.0": "8ecbf2a82975d835ff878e2f07bae60af6e96f79"}
IMPORT = f"""
from django.core.management import call_command
for kind in {WORKED_KINDS}:
    call_command("import", kind, f"{WORKED_FLEET}/{{kind}}.csv")
"""
FILL = f"""{IMPORT}
from fleet.models.people import User
from meantime import __version__
from reliability.engine import bring_up_to_date
User.objects.create_user("ann", password="old password", role="engineer", all_depots=True)
bring_up_to_date()
call_command("report", "T1", "--json", stdout=open("report.json", "w"))
print(__version__)
call_command("token", "workshop")
"""
# Before any worker has run, so these pages read the results as the earlier release stored them.
LOOK = f"""
from django.test import Client
from django.urls import get_resolver, reverse
from fleet.models import Component, Vehicle
client, vehicle = Client(headers={{"Host": "localhost"}}), Vehicle.objects.get(code="V1")
assert client.post("/login/", {{"username": "ann", "password": "old password"}}).status_code == 302
pump = Component.objects.get(code="PUMP")
ids = dict(model_id=vehicle.model_id, vehicle_id=vehicle.pk, component_id=pump.pk)
for name, ([(_, needed), *_], *_) in get_resolver().reverse_dict.items():
    if isinstance(name, str) and set(needed) <= set(ids) and not name.startswith("api"):
        print("page", client.get(reverse(name, args=list(map(ids.get, needed)))).status_code)
{IMPORT}"""


def unpack(commit, folder):
    done = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if done.returncode:
        pytest.skip("this checkout does not hold the earlier release's commit")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        archive.extractall(folder, filter="data")


@pytest.mark.parametrize("release", RELEASES)
def test_a_data_folder_opens_whole(release, site, tmp_path):
    unpack(RELEASES[release], tmp_path)
    command = [sys.executable, "-m", "meantime", "shell", "--no-imports", "--command", FILL]
    made = subprocess.run(
        command, cwd=tmp_path, env=site.environment, capture_output=True, text=True
    )
    assert made.returncode == 0, made.stderr
    version, token = made.stdout.split()[-2:]
    assert version == release

    with embedded.running(site.folder, [site.postgres, site.valkey]):
        again = site.run("shell", "--no-imports", "--command", LOOK).stdout
        assert again.count("page 200") > 70
        assert again.count("created 0, updated 0,") == len(WORKED_KINDS)
        assert site.run("lives", "T1").stdout == (WORKED_FLEET / "expected-lives.csv").read_text()
        then = json.loads((tmp_path / "report.json").read_text())
        now = json.loads(site.run("report", "T1", "--json").stdout)
        for key in ("vehicles", "exposure", "failures", "mtbf"):
            assert now[key] == pytest.approx(then[key])
        site.serve("web")
        assert len(site.api("GET", "vehicles/", token).json()["results"]) == then["vehicles"]
