import html
import zipfile
from datetime import date, timedelta
from pathlib import Path
from random import Random

import pytest
import xlsxwriter

from fleet.tables import limits
from fleet.tables.errors import TableError
from fleet.tables.looks import MONTH, PLAIN, look_of
from fleet.tables.notes import hidden_notes
from fleet.tables.reading import open_table
from fleet.tables.simple import read_columns
from fleet.tables.values import parse_intact_code

TYPES = {"vehicle": "code", "date": "date", "component": "text"}


def read(path, **options):
    columns = read_columns(path, TYPES, required=["vehicle"], **options)
    days = map(str, columns["date"])
    return list(zip(columns["vehicle"], days, columns["component"], strict=True))


class Log:
    """Cards as a person lays them out: a title, a merged cell for each vehicle, hidden rows."""

    def __init__(self, seed):
        random = Random(seed)
        self.top, self.left = random.randrange(3), random.randrange(30)
        # Each is (the vehicle's number, how many rows its cell spans, day, is a month, text).
        self.cards, self.truth = [], []
        for _vehicle in range(random.randint(1, 5)):
            number, span = random.randrange(1, 20_000), random.randint(1, 4)
            for row in range(span):
                day, month = (
                    date(2020, 1, 1) + timedelta(random.randrange(999)),
                    random.random() < 0.3,
                )
                day = day.replace(day=1) if month or random.random() < 0.3 else day
                text = random.choice(["Насос", "a < b & c", "O'Ring", "<td>"])
                self.cards.append((number, 0 if row else span, day, month, text))
                self.truth.append((f"{number:04}", str(day)[: 7 if month else 10], text))
        self.hidden = {row for row in range(len(self.cards)) if random.random() < 0.3}

    def xlsx(self, path):
        with xlsxwriter.Workbook(path) as book:
            sheet, left = book.add_worksheet(), self.left
            code, *days = (book.add_format({"num_format": f}) for f in ("0000", "d/m/yy", 17))
            sheet.merge_range(self.top, left, self.top, left + 2, "Depot North")
            sheet.write_row(self.top + 1, left, list(TYPES))
            for index, (number, span, day, month, text) in enumerate(self.cards):
                row = self.top + 2 + index
                if span > 1:
                    sheet.merge_range(row, left, row + span - 1, left, "", code)
                if span:
                    sheet.write(row, left, number, code)
                sheet.write(row, left + 1, day, days[month])
                sheet.write(row, left + 2, text)
                sheet.set_row(row, options={"hidden": index in self.hidden})

    def ods(self, path):
        def cell(text, value='office:value-type="string"'):
            shown = f"<text:p>{html.escape(text)}</text:p>"
            return f"<table:table-cell {value}>{shown}</table:table-cell>"

        def row(cells, hidden=False):
            gap = f'<table:table-cell table:number-columns-repeated="{self.left + 1}"/>'
            seen = "collapse" if hidden else "visible"
            return f'<table:table-row table:visibility="{seen}">{gap}{cells}</table:table-row>'

        rows = [row("")] * self.top + [row(cell("Depot North")), row("".join(map(cell, TYPES)))]
        for index, (number, span, day, month, text) in enumerate(self.cards):
            code = f'office:value-type="float" office:value="{number}"'
            first = cell(f"{number:04}", f'{code} table:number-rows-spanned="{span}"')
            shown = f"{day:%b-%y}" if month else f"{day:%d.%m.%Y}"
            when = cell(shown, f'office:value-type="date" office:date-value="{day}"')
            cells = (first if span else "<table:covered-table-cell/>") + when + cell(text)
            rows.append(row(cells, index in self.hidden))
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            table = f'<table:table table:name="Cards">{"".join(rows)}</table:table>'
            archive.writestr("content.xml", f"<office:document>{table}</office:document>")

    def page(self, path, encoding="utf-8", ends=True):
        def row(cells, style=""):
            text = "".join(f"<TD{more}>{html.escape(t)}{'</TD>' * ends}\n" for more, t in cells)
            return f"<tr style='{style}'>{text}{'</tr>' * ends}"

        rows = [row([("", name) for name in TYPES])]
        for index, (code, day, text) in enumerate(self.truth):
            span = self.cards[index][1]
            cells = [(f" rowspan={span}", code)] * bool(span) + [("", day), ("", text)]
            rows.append(row(cells, "display: none" * (index in self.hidden)))
        head = f'<head><meta charset="{encoding}"><title>x</title><style>td {{}}</style></head>'
        body = f"<h1>Depot North</h1><table>{''.join(rows)}</table><p>Page 1 of 1"
        path.write_text(f"<html>{head}{body}", encoding=encoding)

    def old_page(self, path):
        self.page(path, "koi8-r", ends=False)

    def wide_page(self, path):
        self.page(path, "utf-16")


@pytest.mark.parametrize("save", [Log.xlsx, Log.ods, Log.page, Log.old_page, Log.wide_page])
def test_a_sheet_reads_as_it_shows_however_it_was_saved(tmp_path, save):
    for seed in range(25):
        log, path = Log(seed), tmp_path / f"{seed}.xls"
        save(log, path)
        assert read(path) == log.truth
        seen = [card for row, card in enumerate(log.truth) if row not in log.hidden]
        assert read(path, skip_hidden_rows=True) == seen
        assert open_table(path).sheets[0].titles == ("Depot North",)


def test_an_old_workbook_reads_as_it_shows():
    path = Path(__file__).with_name("dressed.xls")
    assert read(path) == [("00042", "2023-11", "PUMP"), ("00042", "2023-12-01", "HOSE")]
    table = open_table(path)
    assert hidden_notes(table, table.sheets) == [
        "Hidden sheets left out: Draft. To read them: --hidden-sheets.",
        "Sheet “Cards”: Hidden rows kept: 4. To leave them out: --skip-hidden-rows.",
    ]
    for wanted in (True, ["DRAFT"]):
        assert [s.name for s in open_table(path, hidden_sheets=wanted).sheets] == ["Cards", "Draft"]


@pytest.mark.parametrize("save", [Log.xlsx, Log.ods, Log.page])
def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path, save):
    random, path = Random(5), tmp_path / "log.xls"

    def damaged(data):
        start = random.randrange(len(data))
        return data[:start] + random.choice([b"", b"9" * 12, b"-", b"<!["]) + data[start + 3 :]

    refused = 0
    for seed in range(60):
        save(Log(seed), path)
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                parts = {name: archive.read(name) for name in archive.namelist()}
            name = random.choice(
                [n for n in parts if "sheet" in n or "styles" in n or "content" in n]
            )
            with zipfile.ZipFile(path, "w") as archive:
                for each, data in parts.items():
                    archive.writestr(each, damaged(data) if each == name else data)
        else:
            path.write_bytes(damaged(path.read_bytes()))
        try:
            read(path)
        except TableError:
            refused += 1
    assert 0 < refused < 60


@pytest.mark.parametrize(
    ("code", "look"),
    [
        ("000000", 6),
        ("[Blue]0000_);(0000)", 4),
        ("mmm\\-yy", MONTH),
        ('[$-419]mmmm\\ yyyy\\ "года";@', MONTH),
        *(
            (plain, PLAIN)
            for plain in ("General", "0", "0.00", "#,##0", "d-mmm-yy", "mm:ss", "00%")
        ),
    ],
)
def test_which_formats_change_a_value(code, look):
    assert look_of(code) == look


@pytest.mark.parametrize("number", [4.40012345678901e17, 1234567890123450.0, 2**60])
def test_a_code_too_long_for_a_number_is_refused_as_rounded(number):
    with pytest.raises(TableError, match="rounded"):
        parse_intact_code(number)
    assert parse_intact_code(999999999999990.0) == "999999999999990"
    assert parse_intact_code(1234567890123456.0) == "1234567890123456"


def test_a_formula_saved_without_its_result_is_told_from_an_empty_result(tmp_path):
    path = tmp_path / "table.xlsx"
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet()
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    text = '<c t="inlineStr"><is><t>{}</t></is></c>'.format
    ends = ['<c t="str"><f>""</f><v></v></c>', "<c><f>2</f><v>2</v></c>", "<c><f>3</f><v/></c>"]
    rows = [text("vehicle") + text("component"), *(text("A") + end for end in ends)]
    data = "".join(f"<row>{row}</row>" for row in [*rows, text("A") + "<c><f>4</f></c>"])
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{data}</sheetData></worksheet>"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    with pytest.raises(TableError, match=r"row 4, column “component”: A formula .* column: 2\."):
        read(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<table><tr><td>vehicle<tr><td>A<tr><td>B", "cut short"),
        ("<table><tr><td colspan=5000>vehicle</table>", "1000 columns"),
        ("<table><tr><td>vehicle<tr><td>" + "x" * 1_200_000, "too long"),
        ("<table><tr><td>vehicle<tr><td><!--" + "x" * 1_200_000, "never closed"),
        ("<table>" + "<tr><td>1" * 400 + "</table>", "200 rows"),
        *(
            (
                title + f"vehicle{mark}date{f'{mark}x' * 5000}\nA{f'{mark}1' * 5001}\n",
                "1000 columns",
            )
            for mark in ",;\t"
            for title in ("", "Report\n")
        ),
    ],
    ids=range(11),
)
def test_a_file_past_a_limit_is_refused_for_that(tmp_path, monkeypatch, content, cause):
    monkeypatch.setattr(limits, "MAX_ROWS", 200)
    (tmp_path / "table.xls").write_text(content)
    with pytest.raises(TableError, match=cause):
        read(tmp_path / "table.xls")
