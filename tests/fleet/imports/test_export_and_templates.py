import io
import zipfile
from datetime import date, timedelta
from pathlib import Path

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import transaction
from django.urls import reverse
from django.utils import timezone, translation
from python_calamine import CalamineWorkbook

from fleet.imports.exporting import all_tables
from fleet.imports.fields import choice_words, recognise
from fleet.imports.templates import heading, template_columns, write_template
from fleet.kinds.base import KINDS, kinds_in_order
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.imports import Import
from fleet.models.records import Failure
from fleet.tables.cells import fold
from fleet.tables.writing import csv_chunks
from fleet.writes.store import correct, void
from fleet.writes.undo import undo_import
from maintenance.models.condition import WearRule
from maintenance.models.sheets import Sheet, SheetLine
from maintenance.models.strategies import Decision
from maintenance.sheets.files import read_sheet
from maintenance.sheets.sections import build_line
from maintenance.sheets.writes import import_sheet, replace_sections
from maintenance.wear.writes import set_wear_rule
from reliability.conditions.writes import set_factors
from reliability.engine import bring_up_to_date
from reliability.models.conditions import ConditionFactor
from reliability.models.studies import Enrolment, Study
from reliability.models.warnings import Acknowledgement
from reliability.report.reading import full_report
from reliability.studies.writes import enrol, save_study, set_stopped

DATA = Path(__file__).parents[2] / "data"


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


def settings_and_studies(add):
    answer = {"decision": "vehicle", "date": "2024-03-18", "answer": "dismissed", "reason": "Sold"}
    add("responses", answer | {"model": "T1", "vehicle": "V1", "size": 2.5})
    """Something in every table that is no record, through the functions that the pages call."""
    model, pump = VehicleModel.objects.get(code="T1"), Component.objects.get(code="PUMP")
    for kind in kinds_in_order():
        if kind.order == 100:
            add(kind.name, {c.name: c.example for c in kind.columns if c.example is not None})
    add("strategies", {"model": "T1", "component": "PUMP", "interval": 90_000})
    for days, decision in zip((400, 30), Decision.objects.order_by("pk"), strict=True):
        decision.decided_at, decision.author = timezone.now() - timedelta(days), "ann"
        decision.save()
    for plan, codes in (("NUz", ["V1", "V3"]), ("NMr", ["V2"])):
        sizes = {"usage_per_failure": 4e4, "usage_per_year": 6e4, "started_on": date(2023, 1, 1)}
        study = Study(model=model, name="Pumps", plan=plan, **sizes)
        save_study(study=study, components=[pump] if plan == "NUz" else [])
        enrol(study=study, actor=None, codes=codes, usage_limit=5e4 if plan == "NUz" else None)
    set_stopped(study=study, stopped=True)
    factors = [
        ConditionFactor(condition="road_class", level="II", factor=1, reference=True),
        ConditionFactor(condition="season", level="winter", factor=0.75),
    ]
    set_factors(model=model, factors=factors)
    set_wear_rule(parameter=pump.parameters.get(), values={"method": "power", "risk": 0.125})
    Acknowledgement.objects.create(model=model, component=pump, failures=4, note="=x", author="bo")
    for sheet in (Sheet(code="T1", model=model), Sheet(code="Draft")):
        import_sheet(sheet=sheet, contents=read_sheet(DATA / "sheets" / "base.csv"))
    replace_sections(
        sheet=sheet, lines={"fluid": [build_line("fluid", {"name": "Oil"}) for _ in "ab"]}
    )
    cause = Failure.objects.live().filter(vehicle__code="0271").first()
    [caused] = add("failures", {"vehicle": "0271", "date": "2024-03"})
    correct(
        kind="failures", pk=caused, changes={"secondary": True, "primary": cause.pk}, actor=None
    )


def stored():
    """Straight from the database, so that what the export misses shows."""
    tables = (
        Study,
        Enrolment,
        ConditionFactor,
        WearRule,
        Acknowledgement,
        Decision,
        Sheet,
        SheetLine,
    )
    own = ("id", "version", "updated_at", "created_at")
    found = {
        table.__name__: sorted(
            repr([str(getattr(row, f.name)) for f in table._meta.fields if f.name not in own])
            for row in table.objects.all()
        )
        for table in tables
    }
    return found | {
        "components": list(Study.objects.order_by("pk").values_list("plan", "components__code")),
        "enrolled": sorted(Enrolment.objects.values_list("study__plan", "vehicle__code")),
        "noted": list(Acknowledgement.objects.values_list("created_at")),
        "links": list(Failure.objects.exclude(primary=None).values_list("date", "primary__date")),
    }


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
        settings_and_studies(add)
        tables, report, before = contents(), model_report(), stored()
        call_command("export", "all", tmp_path / "all.xlsx")
        call_command("export", "all", tmp_path / "all.zip")
        assert "created 0, updated 0" in load("all", tmp_path / "all.xlsx")
        transaction.set_rollback(True)
    assert report["/failures"] >= 6
    assert all(tables.values())
    assert all(before.values())
    assert not Failure.objects.exists()

    load("all", tmp_path / "all.zip")
    assert (stored(), contents()) == (before, tables)
    undo_import(batch=Import.objects.latest("pk"), actor=None)
    assert not any(contents().values())
    load("all", tmp_path / "all.xlsx")
    assert (stored(), contents()) == (before, tables)
    assert model_report() == pytest.approx(report)


def test_every_table_that_people_fill_is_exported_or_known_to_need_a_backup():
    within_others = {"Fitment", "FailureMode"}
    derived = {"Change", "Finding", "Run", "Result", "Attempt", "PlannedWork", "SharedParts"}
    derived |= {"Advice", "TrackedPart", "VehicleCost"}
    personal = {"WeeklyMail", "User", "CalendarLink", "LifeSet", "Mailing"}
    backup = {"Photo", "Integration", "Token", "IdempotentRequest"}
    backup |= {"Import", "ImportBlock", "SavedMapping", "Site", "SortingStep"}
    tables = {
        model.__name__
        for app in ("fleet", "reliability", "maintenance")
        for model in apps.get_app_config(app).get_models()
        if not hasattr(model, "pgh_tracked_model")
    }
    exported = {kind.model.__name__ for kind in KINDS.values()}
    assert tables - exported == within_others | derived | personal | backup


@pytest.mark.parametrize(
    ("kind", "table", "cause"),
    [
        ("enrolments", "model,study,vehicle\nT1,None such,V1", "has no study “None such”"),
        ("factors", "model,condition,level,factor\nT1,season,wet,2", "not one of: winter"),
        ("factors", "model,condition,level,factor,reference\nT1,climate,a,2,yes", "factor is 1"),
        ("sheet-lines", "sheet,section,name\nX,fluid,Oil", "no maintainability sheet “X”"),
        ("decisions", "model,component,date\nT1,PUMP,2024-01-01", "strategies first"),
        ("wear-rules", "component,parameter\nPUMP,gap", "no parameter “gap”"),
        ("primary-failures", "vehicle,date,primary_date\nV1,2024-01,2024-01", "No such card"),
    ],
)
def test_a_row_of_settings_is_refused_with_its_cause(worked_fleet, load, kind, table, cause):
    with pytest.raises(CommandError):
        load(kind, table)
    assert cause in load.errors.getvalue()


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
        assert "created 0, updated 0, unchanged 0, refused 0" in (printed := load(kind, content))
        assert "not read" not in printed


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_examples_of_a_template_import_once_they_are_typed_in(load, language):
    load("components", "component,positions\nPUMP,L|R")
    for kind in ("vehicles", "failures", "studies"):
        with translation.override(language):
            write_template(file := io.BytesIO(), KINDS[kind])
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.getvalue()))
        [header], guide = (book.get_sheet_by_index(index).to_python() for index in (0, 1))
        assert [row[0] for row in guide[2:]] == header
        typed = "".join(csv_chunks(header, [[row[1] for row in guide[2:]]], delimiter=";"))
        assert "created 1," in load(kind, typed)
    assert Failure.objects.values_list("cost", "meter", "position").get() == (420.5, 30_000, "L")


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
