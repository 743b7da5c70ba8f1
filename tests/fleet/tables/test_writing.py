import csv
import io
import zipfile
from datetime import UTC, date, datetime
from decimal import Decimal
from operator import length_hint

import numpy as np
import pytest
from django.http import Http404
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from fleet.tables import writing
from fleet.tables.cells import clean
from fleet.tables.simple import read_columns
from fleet.tables.writing import csv_chunks, table_response, write_xlsx

TRICKY = ["=1+1", "+7 900", "-", "@cmd", "'=1", "''", "'tis", "NA", "'NA", "<r>x</r>", 'a,"b"\nc']


def test_cells_are_written_plainly():
    row = [None, np.nan, True, np.float64(2), -1.5, Decimal("1E+3"), ["L", "R"], date(2024, 3, 1)]
    row.append(datetime(2024, 3, 1, 9, tzinfo=UTC))
    assert "".join(csv_chunks(["a"], [row], mark=False)).splitlines() == [
        "a",
        ",,yes,2,-1.5,1000,L|R,2024-03-01,2024-03-01T09:00:00+00:00",
    ]


def test_text_never_becomes_a_formula(tmp_path):
    rows = [[text] for text in [*TRICKY, "\t=1", " =1"]]
    cells = [row[0] for row in csv.reader(io.StringIO("".join(csv_chunks(["=a"], rows))[1:]))]
    assert len(cells) == len(rows) + 1
    assert not [cell for cell in cells if cell.lstrip(" ")[0] in "=+-@\t\r"]
    write_xlsx(tmp_path / "t.xlsx", [("t", ["=a"], rows)])
    sheet = zipfile.ZipFile(tmp_path / "t.xlsx").read("xl/worksheets/sheet1.xml")
    assert b"=1+1" in sheet
    assert b"<f>" not in sheet


@settings(max_examples=15, derandomize=True, deadline=None, database=None)
@given(st.lists(st.text("'=+-@NAa ,;\"\nя", max_size=5).map(clean).filter(bool), min_size=1))
@example(TRICKY)
def test_text_comes_back_unchanged(tmp_path_factory, texts):
    folder = tmp_path_factory.mktemp("tables")
    header, rows = ["n", "notes"], list(enumerate(texts))
    (folder / "t.csv").write_bytes("".join(csv_chunks(header, rows)).encode())
    write_xlsx(folder / "t.xlsx", [("t", header, rows)])
    for path in folder.iterdir():
        assert read_columns(path, {"n": "number", "notes": "text"})["notes"] == texts


def test_rows_past_a_sheets_end_go_on_to_another(tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "XLSX_ROWS", 2)
    write_xlsx(tmp_path / "t.xlsx", [("a/b", ["n"], ([n] for n in range(5)))])
    columns = read_columns(tmp_path / "t.xlsx", {"n": "number"})
    assert columns["n"] == [0, 1, 2, 3, 4]
    assert columns.place(4) == "Sheet “a b 3”, row 2"


def test_a_csv_download_draws_its_rows_as_it_is_sent():
    rows = iter([n] for n in range(5000))
    response = table_response('a"\r\nb', ["n"], rows)
    assert response["Content-Disposition"] == 'attachment; filename="a-b.csv"'
    assert next(iter(response)).startswith("\ufeffn\r\n0\r\n".encode())
    assert next(rows) == [999]


def test_an_xlsx_download_draws_its_rows_as_it_is_sent():
    numbers = iter(range(30_000))
    rows = ([n, n**0.5] for n in numbers)
    chunks, sent = iter(table_response("t", ["n", "root"], rows, "xlsx")), b""
    while len(sent) < 20_000:
        sent += next(chunks)
    assert length_hint(numbers) > 15_000
    book = CalamineWorkbook.from_filelike(io.BytesIO(sent + b"".join(chunks)))
    assert book.get_sheet_by_name("t").to_python()[1:] == [[n, n**0.5] for n in range(30_000)]


def test_a_workbook_keeps_types_and_what_xml_cannot_hold(tmp_path):
    row = [date(2024, 3, 1), datetime(2024, 3, 1, 9, 30), 1e-7, " a<b>&\r\n", "_x0041_\x07", "😀"]
    write_xlsx(tmp_path / "t.xlsx", [('R&D "1"', list("abcdef"), [row]), ("empty", ["a"], [])])
    book = CalamineWorkbook.from_path(tmp_path / "t.xlsx")
    assert book.sheet_names == ['R&D "1"', "empty"]
    assert book.get_sheet_by_index(0).to_python()[1] == row


def test_a_download_that_an_error_cuts_short_does_not_open():
    sent = []
    with pytest.raises(ZeroDivisionError):
        sent.extend(table_response("t", ["n"], ([1 / n] for n in range(9000, -1, -1)), "xlsx"))
    assert sent
    assert not zipfile.is_zipfile(io.BytesIO(b"".join(sent)))


def test_an_unknown_format_is_not_found():
    with pytest.raises(Http404):
        table_response("t", ["n"], [], "pdf")
