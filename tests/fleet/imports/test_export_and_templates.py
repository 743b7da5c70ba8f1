import io
import zipfile

import pytest
from django.core.management import call_command
from django.db import transaction
from django.urls import reverse
from django.utils import translation

from fleet.imports.exporting import all_tables
from fleet.imports.fields import choice_words, recognise
from fleet.imports.templates import heading, template_columns
from fleet.kinds.base import KINDS
from fleet.models.catalogue import VehicleModel
from fleet.models.records import Failure
from fleet.tables.cells import fold
from fleet.writes.store import void
from reliability.engine import bring_up_to_date
from reliability.report import full_report


def awkward_records(add):
    add("depots", {"depot": "NA", "name": "=cmd|' /C calc'!A0", "time_zone": "Asia/Kamchatka"})
    add("vehicles", {"vehicle": "0271", "model": "T1", "depot": "NA", "unit": "mi"})
    add("transfers", {"vehicle": "V2", "date": "2024-02-01", "depot": "NA"})
    add("readings", {"vehicle": "0271", "date": "2024-01", "meter": 1.234})
    part = {"name": "Сальник, 5″", "quantity": 2.0, "cost": 0.1}
    card = {"vehicle": "0271", "date": "2024-03-01 08:30", "component": "PUMP", "meter": 9000.0}
    card |= {"restored_at": "2024-03-02 00:00", "parts": [part], "notes": "-\n+1", "symptom": "NA"}
    *_kept, voided = add("failures", card, card, card | {"cost": -5.0})
    void(kind="failures", pk=voided, actor=None)
    play = {"component": "PUMP", "parameter": "play", "value": 1e-5}
    add("measurements", {"vehicle": "V2", "date": "2024-04-01", **play})


def contents():
    return {name: list(rows) for name, _header, rows in all_tables(None)}


def model_report():
    bring_up_to_date(jobs=["report"])
    return figures(full_report(VehicleModel.objects.get(code="T1")))


def figures(value, path=""):
    """Every leaf of a report by its path, but for ids and the time of computing."""
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    kept = (
        figures(item, f"{path}/{key}") for key, item in items if key not in ("id", "computed_at")
    )
    return {name: leaf for leaves in kept for name, leaf in leaves.items()}


def test_an_export_imported_into_an_empty_installation_gives_the_same_report(
    request, add, load, tmp_path
):
    with transaction.atomic():
        request.getfixturevalue("worked_fleet")
        awkward_records(add)
        tables, report = contents(), model_report()
        call_command("export", "all", tmp_path / "all.xlsx")
        call_command("export", "all", tmp_path / "all.zip")
        assert "created 0, updated 0" in load("all", tmp_path / "all.xlsx")
        transaction.set_rollback(True)
    assert report["/failures"] >= 6
    assert not Failure.objects.exists()

    with transaction.atomic():
        load("all", tmp_path / "all.xlsx")
        assert contents() == tables
        assert model_report() == pytest.approx(report)
        transaction.set_rollback(True)
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        for name in archive.namelist():
            load(name[3:].removesuffix(".csv"), archive.read(name))
    assert contents() == tables
    assert model_report() == pytest.approx(report)


def test_the_browser_imports_an_export_of_all_records(wizard, worked_fleet):
    workbook = wizard.client.get(reverse("export-all", args=["xlsx"])).getvalue()
    assert "stored already" in wizard.to_preview(workbook, "all")


def test_an_export_holds_only_the_users_depots(client, make_user, north):
    client.force_login(make_user("local", "manager", north))
    archive = zipfile.ZipFile(
        io.BytesIO(client.get(reverse("export-all", args=["zip"])).getvalue())
    )
    every = b"".join(map(archive.read, archive.namelist()))
    one = client.get(reverse("export-kind", args=["failures", "csv"])).getvalue()
    for text in (every, one):
        assert b"V1" in text
        assert b"V3" not in text


@pytest.mark.parametrize(("language", "fmt"), [("en", "csv"), ("ru", "xlsx")])
def test_every_template_imports_unchanged(client, clerk, load, language, fmt):
    client.force_login(clerk)
    for kind in KINDS:
        url = reverse("import-template", args=[kind, fmt])
        with translation.override("en"):
            content = client.get(url, headers={"Accept-Language": language}).getvalue()
        assert "unchanged 0, refused 0" in (printed := load(kind, content))
        assert "not read" not in printed


def test_each_russian_heading_and_choice_is_read_as_its_own_field():
    with translation.override("ru"):
        for kind in KINDS.values():
            columns = template_columns(kind)
            found = recognise([heading(column) for column in columns], kind.file_columns)
            assert found == {column.name: index for index, column in enumerate(columns)}
            for column in columns:
                for choice, label in column.choices.items():
                    assert choice_words(column)[fold(str(label))] == choice


def test_the_export_page_leads_to_the_maintainability_sheets(client, make_user, north):
    client.force_login(make_user("local", "manager", north))
    page = client.get(reverse("exports")).content.decode()
    assert f'<a href="{reverse("sheets")}">Open the sheets</a>' in page
