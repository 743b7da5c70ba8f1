import io
import json

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from fleet.tables.writing import write_xlsx
from maintenance.models.sheets import Sheet
from maintenance.sheets.files import read_sheet, sheet_rows

SERVICE = "section,name,work_class,period,main_hours\n"


@pytest.fixture
def upload(client, engineer):
    client.force_login(engineer)

    def upload(sheet, content, **fields):
        file = SimpleUploadedFile(
            "sheet", content if isinstance(content, bytes) else content.encode()
        )
        url = reverse("sheet-import", args=[sheet.pk])
        return client.post(url, {"file": file, **fields}, follow=True).text

    return upload


@pytest.mark.parametrize("fmt", ["csv", "xlsx"])
def test_a_downloaded_sheet_imports_as_it_was(base, client, upload, fmt):
    base.lines.filter(name="Puller").update(name="=1+1")
    base.lines.filter(name="Seal").update(unobtainable=True)
    saved = client.get(reverse("sheet-download", args=[base.pk]), {"format": fmt}).getvalue()
    other = Sheet.objects.create(code="OTHER", unit="h")
    assert "Lines imported: 16." in upload(other, saved)
    assert list(sheet_rows(Sheet.objects.get(code="OTHER"))) == list(sheet_rows(base))


def test_a_russian_workbook_with_a_tab_for_each_section_is_read(tmp_path):
    service = ["Операция", "Вид работ", "Периодичность", "Основная трудоёмкость"]
    tabs = [
        ("Операции ТО", service, [["Мойка", "Уборочно-моечные", "5 000", "0,5"]]),
        ("Инструмент", ["Инструмент", "Точки"], [["Ключ 17", 12]]),
    ]
    write_xlsx(tmp_path / "book.xlsx", tabs)
    lines = read_sheet(tmp_path / "book.xlsx").lines
    [wash], [spanner] = lines["service"], lines["tool"]
    assert (wash.work_class, wash.period, wash.main_hours) == ("cleaning", 5000, 0.5)
    assert (spanner.name, spanner.count) == ("Ключ 17", 12)


def test_a_file_replaces_only_its_own_sections_and_names_what_it_ignored(base, upload):
    page = upload(base, "name,points,colour\nHammer,3,red\n", section="tool")
    assert "were not read: colour." in page
    assert [line.name for line in base.lines.filter(section="tool")] == ["Hammer"]
    assert base.lines.filter(section="service").count() == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            SERVICE + "service,Wash,cleaning,0,1",
            "Row 2, column “period”: A period must be above zero",
        ),
        (
            SERVICE + "service,Wash,polishing,9,1",
            "“polishing” is not one of: cleaning, lubrication",
        ),
        (SERVICE + "service,Wash,cleaning,9,", "column “main_hours”: A value is required"),
        (SERVICE + "service,Wash,cleaning,9,-1", "cannot be negative"),
        (SERVICE + "fluid,Oil,,9,", "has no use for this value"),
        (SERVICE + ",Wash,cleaning,9,1", "Name the section"),
        (SERVICE, "no rows"),
        ("section,name,count\ntool,Spanner,2.5", "whole number"),
        ("section,name,value\nmain_parameter,payload,0", "column “value”: It must be above zero"),
        ("section,name\n" + "fluid,Oil\n" * 2002, "at most 2000 lines"),
        (
            "section,assembly,name,price,repair_cost,fit_share,repairable_share\npart,A,B,9,1,0.6,0.5",
            "add up to more than 1",
        ),
    ],
    ids=lambda value: value[-20:],
)
def test_a_bad_file_is_refused_with_its_place_and_cause(tmp_path, text, message):
    (tmp_path / "bad.csv").write_text(text)
    with pytest.raises(ValidationError) as refusal:
        read_sheet(tmp_path / "bad.csv")
    assert message in " ".join(refusal.value.messages)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SERVICE + "service,Wash,cleaning,9,1\nservice,Dry,cleaning,0,1", "Row 3"),
        ("section,name,usage_unit\nmain_parameter,power,h", "another unit"),
    ],
)
def test_a_refused_file_changes_nothing(base, upload, text, message):
    before = list(sheet_rows(base))
    assert message in upload(base, text)
    assert list(sheet_rows(Sheet.objects.get())) == before


def test_the_command_makes_a_sheet_for_the_model_of_that_code(worked_fleet, base_file):
    out = io.StringIO()
    call_command("maintainability", "t1", base_file, "--json", stdout=out)
    assert json.loads(out.getvalue())["indicators"][0]["value"] == pytest.approx(0.012)
    assert Sheet.objects.get().model == worked_fleet
