import pytest
from django.test import RequestFactory

from meantime.operation.proxy import client_address


def test_the_deployment_check_is_clean_behind_a_tls_proxy(site):
    site.environment["MEANTIME_URL"] = "https://fleet.example.org"
    done = site.run("check", "--deploy", "--fail-level", "WARNING")
    assert "no issues (0 silenced)" in done.stdout


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("MEANTIME_URL", "fleet.example.org"),
        ("DATABASE_URL", "sqlite:///fleet.db"),
        ("REDIS_URL", "localhost"),
    ],
)
def test_a_mistyped_setting_is_named(site, name, value):
    site.environment[name] = value
    done = site.run("check", check=False)
    assert done.returncode == 1
    assert done.stderr.startswith(f"meantime: {name} must look like")


def test_a_database_that_does_not_answer_is_reported_without_its_password(site):
    site.environment["DATABASE_URL"] = f"postgres://me:s3cret@127.0.0.1:{site.port}/fleet"
    done = site.run("token", "workshop", check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("meantime: The database cannot be used")
    assert "s3cret" not in done.stderr


def test_a_client_cannot_choose_the_address_that_log_ins_are_counted_by():
    request = RequestFactory().get("/", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.9"})
    assert client_address(request) == "192.0.2.9"


def test_pages_allow_only_their_own_scripts(client, db):
    policy = client.get("/login/")["Content-Security-Policy"].split("; ")
    assert "default-src 'self'" in policy
    assert not [rule for rule in policy if rule.startswith("script-src") or "eval" in rule]
