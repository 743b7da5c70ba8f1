import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter

from fleet.tables import limits
from fleet.tables.errors import TableError
from fleet.tables.reading import open_table
from fleet.tables.simple import read_columns

TYPES = {"vehicle": "code", "date": "date", "meter": "number", "notes": "text"}
CLEAN = "vehicle,date,meter,notes\n0271,2024-03-15,1234.5,leak\nB2,2024-04-02,20000,\n"
EXPECTED = [("0271", "2024-03-15", 1234.5, "leak"), ("B2", "2024-04-02", 20000, None)]


def records(path, **options):
    columns = read_columns(path, TYPES, required=["vehicle", "date"], **options)
    days = map(str, columns["date"])
    return list(zip(columns["vehicle"], days, columns["meter"], columns["notes"], strict=True))


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", ",\r\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Fleet report\nExported,2024-05-01\n\n" + CLEAN + ",,,\nTotal:,,21234.5,\n",
        CLEAN.replace("B2", "0271 Total,,1234.5,\nB2") + "B2 Итог,,20000,\n",
        CLEAN.replace("notes\n", "notes\n,,km,\n"),
        CLEAN.replace("B2", "vehicle,date,meter,notes\nB2"),
        " VEHICLE ;Date;Meter (km);Notes\n0271 ;15.03.2024;1 234,5;leak\n B2;02.04.2024;20 000;NA",
        "vehicle;date;meter;notes\n0271;3/15/24;1.234,5;leak\nB2;4/2/24;20.000\nИтого;;21.234,5;",
        CLEAN.replace("-15", "-15 00:00:00").replace("-02", "-02 00:00:00"),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(saved, text):
    assert records(saved(text)) == EXPECTED


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("utf-8-sig", "течь"),
        ("utf-16", "течь"),
        ("utf-16-le", "течь"),
        ("cp1251", "течь"),
        ("cp1251", "А123ВС77 №5"),
        ("cp866", "течь масла"),
        ("cp1252", "fuite d’huile à côté"),
        ("cp1252", "Größe"),
        ("cp1252", "„Achse“ und „Bremse“"),
        ("cp932", "течь"),
        ("gbk", "течь масла"),
    ],
)
def test_the_encoding_is_told_from_one_word(saved, encoding, word):
    assert records(saved(CLEAN.replace("leak", word), encoding))[0][3] == word


def test_an_unfamiliar_encoding_must_be_named(saved):
    path = saved(CLEAN.replace("leak", "發動機漏油嚴重"), "big5")
    with pytest.raises(TableError, match=r"Line 2 .*--encoding"):
        records(path)
    assert records(path, encoding="big5")[0][3] == "發動機漏油嚴重"


def test_one_column_with_decimal_commas_is_not_split(saved):
    assert read_columns(saved("age\n1,5\n2,25\n3\n"), {"age": "number"})["age"] == [1.5, 2.25, 3]


def test_an_ambiguous_column_is_asked_about(saved):
    path = saved("vehicle;date;meter\nA;01/02/2024;1,234\n")
    with pytest.raises(TableError, match=r"“date”.*--date-order"):
        records(path)
    with pytest.raises(TableError, match=r"“meter”.*--decimal"):
        records(path, date_order="mdy")
    assert records(path, date_order="mdy", decimal=",") == [("A", "2024-01-02", 1.234, None)]


@pytest.mark.parametrize("row", ["C3,2024-05-01,1,500,worn", "C3,2024-05-01,1,500,", "C3,500,worn"])
def test_a_row_with_shifted_columns_is_caught(saved, row):
    with pytest.raises(TableError, match="Row 4: The columns are shifted"):
        records(saved(CLEAN + row))


def test_a_quote_left_open_does_not_swallow_rows(saved):
    with pytest.raises(TableError, match="Row 2 has a quotation mark"):
        records(saved(CLEAN.replace("leak", '"leak')))
    assert records(saved(CLEAN.replace("leak", '"a\nb"')))[0][3] == "a\nb"


def test_a_bad_value_names_its_row_column_and_cause(saved):
    with pytest.raises(TableError, match="Row 5, column “meter”: “lots” is not a number"):
        records(saved("Title\n\n" + CLEAN.replace("20000", "lots")))


def test_every_sheet_of_a_workbook_is_read_whatever_its_layout(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Read me").write(0, 0, "Kept by the depot")
        first, second = book.add_worksheet("March"), book.add_worksheet("April")
        first.write_row(2, 1, ["Vehicle", "Date", "Meter", "Notes"])
        first.write_row(3, 1, ["0271", "", 1234.5, "leak"])
        first.write_datetime(3, 2, date(2024, 3, 15), book.add_format({"num_format": 14}))
        second.write_row(0, 0, ["meter", "date", "vehicle"])
        second.write_row(1, 0, [20000, 45384, "B2"])
        book.add_worksheet("Empty")
    assert records(tmp_path / "book.xlsx") == EXPECTED
    columns = read_columns(tmp_path / "book.xlsx", TYPES)
    assert columns.place(0) == "Sheet “March”, row 4"


def test_a_formulas_error_is_refused_in_a_workbook_as_it_is_in_csv(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Read me")
        sheet = book.add_worksheet("March")
        sheet.write_row(2, 1, ["vehicle", "date", "meter"])
        for row, shown in ((3, "#N/A"), (4, "#DIV/0!")):
            sheet.write_row(row, 1, ["V1", "2024-03-15"])
            sheet.write_formula(row, 3, "=1/0", None, shown)
    with pytest.raises(TableError, match="“March”, row 5, column “meter”: “#DIV/0!” is not a"):
        records(tmp_path / "book.xlsx")


def test_an_archive_of_csv_files_is_read_unless_damaged_or_too_large(tmp_path, monkeypatch):
    header, first, second = CLEAN.splitlines()
    path = tmp_path / "all.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("fleet/01-march.csv", f"{header}\n{first}")
        archive.writestr("__MACOSX/fleet/._01-march.csv", b"\0\5\26\7")
        archive.writestr("April.CSV", f"{header}\n{second}".replace(",", ";").encode("utf-16"))
    assert records(path) == EXPECTED
    assert [sheet.name for sheet in open_table(path).sheets] == ["march", "April"]
    path.write_bytes(path.read_bytes().replace(b"leak", b"leek"))
    with pytest.raises(TableError, match="damaged"):
        open_table(path)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(TableError, match="unpacks to more than"):
        open_table(path)


def test_an_xls_workbook_is_read():
    assert records(Path(__file__).parent / "two-rows.xls") == EXPECTED


def ods(path, rows):
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", kind)
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:spreadsheet><table:table table:name="S">{rows}</table:table>'
            "</office:spreadsheet>",
        )
    return path


def test_an_ods_workbook_is_read(tmp_path):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(
        f"<table:table-row>{''.join(map(cell.format, line.split(',')))}</table:table-row>"
        for line in CLEAN.splitlines()
    )
    assert records(ods(tmp_path / "book.ods", rows)) == EXPECTED


def test_a_workbook_that_unpacks_to_too_much_is_refused(tmp_path, monkeypatch):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "vehicle")
        sheet.write("XFD1048576", "stray")
    repeated = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        'table:number-columns-repeated="99" office:value-type="float" office:value="1"/>'
        "</table:table-row>"
    )
    for path in (tmp_path / "far.xlsx", ods(tmp_path / "repeated.ods", repeated)):
        with pytest.raises(TableError, match="unpacks to more than"):
            open_table(path)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 50)
    with pytest.raises(TableError, match="unpacks to more than"):
        open_table(ods(tmp_path / "plain.ods", ""))


def test_a_file_past_a_limit_is_refused_before_it_is_read(saved, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    path = saved(CLEAN + "\n\n")
    assert len(records(path)) == 2
    with pytest.raises(TableError, match="limit of 2 rows"):
        open_table(saved(CLEAN + "C,2024-05-01,1,\n"))
    with path.open("ab") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(TableError, match="limit of 200 MB"):
        open_table(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7\n", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b"<html><p>Log in</p></html>", "web page with no table"),
        (b"x" * (limits.MAX_LINE + 1), "too long"),
    ],
    ids=range(6),
)
def test_what_is_not_a_table_says_so(saved, content, cause):
    with pytest.raises(TableError, match=cause):
        open_table(saved(content))


def test_reading_needs_no_django_settings(saved):
    script = (
        "import sys; from fleet.tables.simple import read_columns\n"
        "read_columns(sys.argv[1], {'age': 'number'})"
    )
    root = Path(__file__).parents[3]
    run = subprocess.run(
        [sys.executable, "-c", script, saved("age\nold\n")], cwd=root, env={}, capture_output=True
    )
    assert "Row 2, column “age”: “old” is not a number" in run.stderr.decode()


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("#REF!", "error"),
        ("#ИМЯ?", "error"),
        ("########", "error"),
        ("1.23457E+11", "rounded"),
        ('"4,6E+12"', "rounded"),
    ],
)
@pytest.mark.parametrize("type_", ["code", "list"])
def test_a_code_that_a_spreadsheet_has_spoilt_is_refused(saved, code, cause, type_):
    with pytest.raises(TableError, match=f"Row 3, column “vehicle”: .*{cause}"):
        read_columns(saved(CLEAN.replace("B2", code)), {"vehicle": type_})


@pytest.mark.parametrize("code", ["#12", "#REF", "12E11", "1E+1", "A+B"])
def test_a_code_that_only_resembles_a_spoilt_one_is_kept(saved, code):
    assert records(saved(CLEAN.replace("B2", code)))[1][0] == code
