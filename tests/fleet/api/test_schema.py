import os

import hypothesis
import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.db import close_old_connections, transaction
from django.urls import reverse
from playwright.sync_api import expect
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from fleet.models.records import Failure
from fleet.writes.tokens import create_token
from reliability.engine import bring_up_to_date

# Two for each operation keep the suite quick. A deep run takes more, and invalid ones too.
DEEP = os.environ.get("MEANTIME_TEST_API_EXAMPLES")
EXAMPLES = int(DEEP or 2)
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def test_the_schema_is_valid_and_describes_every_route(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/models/{model}/report/" in (tmp_path / "schema.yml").read_text()


def test_the_reference_page_needs_no_network(page):
    hosts = set()
    page.on("request", lambda request: hosts.add(request.url.split("/")[2]))
    page.goto(reverse("api-docs"))
    expect(page.get_by_text("/api/v1/actions/", exact=True).first).to_be_visible()
    assert len(hosts) == 1


def cases_of(operation):
    modes = schemathesis.GenerationMode
    valid = operation.as_strategy(modes.POSITIVE)
    takes_input = operation.body or operation.query
    return valid | operation.as_strategy(modes.NEGATIVE) if DEEP and takes_input else valid


@pytest.fixture
def schema(worked_fleet):
    bring_up_to_date()
    signals.request_started.disconnect(close_old_connections)
    signals.request_finished.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/schema/", WSGIHandler())
    signals.request_started.connect(close_old_connections)
    signals.request_finished.connect(close_old_connections)


def test_generated_requests_get_no_500_and_no_undescribed_answer(schema, subtests):
    headers = {"Authorization": f"Bearer {create_token(name='generated')}"}
    real = {"model": "T1", "component": "PUMP", "vehicle": "V1", "depot": "North"}
    real["id"] = Failure.objects.earliest("pk").pk
    # Reading comes first, while the results of the worked fleet are whole.
    operations = sorted(
        (o.ok() for o in schema.get_all_operations()), key=lambda o: o.method != "get"
    )
    assert len(operations) > 50
    for operation in operations:

        @hypothesis.settings(
            max_examples=EXAMPLES,
            derandomize=True,
            deadline=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(cases_of(operation), hypothesis.strategies.booleans())
        def run(case, invented):
            if not invented:
                for values in (case.path_parameters, case.body):
                    if isinstance(values, dict):
                        values.update({name: real[name] for name in real if name in values})
            with transaction.atomic():
                case.call_and_validate(headers=headers, checks=CHECKS)

        with subtests.test(operation.label):
            run()
