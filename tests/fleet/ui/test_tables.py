import csv
import io

import pytest
from django.template import Context, Template

from fleet.models.depots import Depot
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table

ROWS = [
    {"name": "pump", "mtbf": {"value": 9.5, "lower": 5, "upper": 20}},
    {"name": "<b>Axle</b>", "mtbf": {"value": None, "reason": "Too few failures."}},
    {"name": "=1+1", "mtbf": {"value": 100, "lower": 50, "upper": 200}},
]
COLUMNS = [Column("name", "Name"), Column("mtbf", "MTBF", "estimate", unit="km")]


def html(table):
    return Template("{% load ui %}{% table table %}").render(Context({"table": table}))


@pytest.mark.parametrize(
    ("sort", "order"), [("mtbf", [0, 2, 1]), ("-mtbf", [2, 0, 1]), ("password", [0, 1, 2])]
)
def test_rows_sort_by_a_known_column_with_withheld_figures_last(rf, sort, order):
    table = Table(rf.get("/", {"sort": sort}), ROWS, COLUMNS, name="parts")
    assert table.page.rows == [ROWS[index] for index in order]


def test_cells_are_escaped_and_a_withheld_figure_gives_its_reason(rf):
    page = html(Table(rf.get("/"), ROWS, COLUMNS, name="parts"))
    assert "&lt;b&gt;Axle" in page
    assert "Too few failures." in page
    assert "50 to 200" in page


@pytest.mark.parametrize(("asked", "first"), [("2", 3), ("99", 3), ("0", 1), ("x", 1), ("²", 1)])
def test_any_page_number_lands_on_a_page(rf, asked, first):
    table = Table(rf.get("/", {"page": asked}), ROWS, COLUMNS, name="parts", per_page=2)
    assert table.page.first == first


def test_an_export_holds_every_page_with_bounds_in_columns_of_their_own(rf):
    request = rf.get("/", {"export": "csv", "table": "second", "second-sort": "-mtbf"})
    Table(request, [], COLUMNS, name="first")
    Table(request, ROWS, COLUMNS, name="second", per_page=1)
    text = b"".join(render_page(request, "unused.html").streaming_content).decode("utf-8-sig")
    header, first, *rest = csv.reader(io.StringIO(text))
    assert header == ["Name", "MTBF, km", "MTBF: lower bound", "MTBF: upper bound"]
    assert first[1:] == ["100", "50", "200"]
    assert not first[0].startswith("=")
    assert len(rest) == 2


@pytest.mark.django_db
def test_a_page_of_a_long_list_takes_two_queries(rf, django_assert_num_queries):
    Depot.objects.bulk_create(Depot(code=f"D{n:03}", key=f"d{n:03}") for n in range(120))
    request = rf.get("/", {"sort": "-code", "page": "2", "q": "kept"})
    table = Table(request, Depot.objects.all(), [Column("code", "Code")], name="depots")
    with django_assert_num_queries(2):
        page = html(table)
    assert [depot.code for depot in table.page.rows] == [f"D{n:03}" for n in range(69, 19, -1)]
    assert "Rows 51–100 of 120" in page
    assert "q=kept" in table.page.next_url


def test_an_empty_column_is_left_out_of_the_page_with_its_reason_but_is_exported(rf):
    rows = [{"part": "Pump", "life": {"value": None, "reason": "None has failed."}, "cost": 0}]
    columns = [
        Column("part", "Part"),
        Column("life", "Life", "estimate"),
        Column("lot", "Batch"),
        Column("cost", "Cost", "money"),
    ]
    table = Table(rf.get("/"), rows, columns, name="parts")
    assert [heading.column.label for heading in table.headings] == ["Part", "Cost"]
    assert len(table.body[0]) == 2
    assert table.left_out == [("Life", "None has failed.")]
    assert {"Life", "Batch"} < set(table.header())


def test_a_technical_column_is_shown_to_engineers_only(rf, manager, engineer):
    columns = [Column("part", "Part"), Column("h", "H", "number", technical=True)]
    for user, shown in ((manager, columns[:1]), (engineer, columns)):
        request = rf.get("/")
        request.user = user
        assert Table(request, [{"part": "Pump", "h": 2}], columns, name="parts").shown == shown
