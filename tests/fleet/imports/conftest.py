import io
import shlex
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from fleet.imports.running import run_pending
from fleet.models.imports import Import

WORK_ORDERS = """\
Asset;Opened;Job;Reason;System;Cost
0271;15.03.2024;Repair;wear;Pump;1 200,50
0271;02.04.2024;PM;;;80
B2;20.04.2024;Repair;crash;Door;-15
B2;21.04.2024;Wash;;;0
0;22.04.2024;Repair;wear;Pump;5
"""


@pytest.fixture
def work_orders():
    return WORK_ORDERS


@pytest.fixture
def load(db, tmp_path):
    """Run `meantime import` on a file, or on text; return what it prints."""

    def load(kind, table, flags=""):
        if not isinstance(table, Path):
            (tmp_path / "table.csv").write_bytes(
                table.encode() if isinstance(table, str) else table
            )
            table = tmp_path / "table.csv"
        load.errors = io.StringIO()
        load.printed = out = io.StringIO()
        call_command(
            "import", kind, str(table), *shlex.split(flags), stdout=out, stderr=load.errors
        )
        return out.getvalue()

    return load


class Wizard:
    """Fills in the import's pages as a browser would, and does the worker's part between them."""

    def __init__(self, client):
        self.client = client

    def upload(self, content, kind="failures", name="orders.csv", **more):
        file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        return self.follow(
            self.client.post(reverse("imports"), {"file": file, "kind": kind, **more})
        )

    def follow(self, response):
        while response.status_code == 302:
            run_pending()
            response = self.client.get(response.url)
        self.page = response
        return response.text

    def answer(self, **answers):
        """Submit the page's form as it stands, but for the answers given by name or label."""
        form = self.page.context["form"]
        data = {field.name: field.value() for field in form}
        by_label = {field.label: field.name for field in form}
        data |= {by_label.get(name, name): value for name, value in answers.items()}
        data = {
            name: "\n".join(value)
            if name in ("excluded", "survivors") and type(value) is list
            else value
            for name, value in data.items()
            if value not in (None, False)
        }
        return self.follow(self.client.post(self.page.request["PATH_INFO"], data))

    def press(self, action, **data):
        return self.follow(
            self.client.post(reverse(f"import-{action}", args=[self.batch.pk]), data)
        )

    def to_preview(self, content, kind="readings"):
        self.upload(content, kind)
        while self.page.resolver_match.url_name != "import":
            assert not self.page.context["form"] or not self.page.context["form"].errors
            self.answer() if self.page.context["form"] else self.press("columns")
        return self.page.text

    @property
    def batch(self):
        return Import.objects.latest("pk")


@pytest.fixture
def wizard(client, engineer):
    client.force_login(engineer)
    return Wizard(client)
