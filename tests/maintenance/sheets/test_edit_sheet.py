import pytest
from django.urls import reverse

from maintenance.models.sheets import Sheet
from maintenance.sheets.sections import build_line
from maintenance.sheets.writes import replace_sections


@pytest.fixture
def post_grid(client, engineer):
    client.force_login(engineer)

    def post_grid(sheet, query, *rows):
        cells = {f"form-{n}-{key}": v for n, row in enumerate(rows) for key, v in row.items()}
        counts = {"form-TOTAL_FORMS": len(rows), "form-INITIAL_FORMS": 0}
        url = f"{reverse('sheet-lines', args=[sheet.pk])}?{query}"
        return client.post(url, cells | counts | {"version": sheet.version})

    return post_grid


def tools(sheet):
    return list(sheet.lines.filter(section="tool").values_list("name", "count"))


def test_the_grid_changes_removes_and_adds_lines(base, post_grid):
    rows = [{"name": "Spanner 17", "count": "1 200"}, {"name": "Puller", "DELETE": "on"}, {}]
    assert post_grid(base, "section=tool", *rows, {"name": "Key", "count": 1}).status_code == 302
    assert tools(base) == [("Spanner 17", 1200), ("Key", 1)]


def test_a_later_page_of_the_grid_leaves_the_earlier_one_alone(base, post_grid):
    many = [build_line("tool", {"name": f"T{n}", "count": 1}) for n in range(62)]
    replace_sections(sheet=base, lines={"tool": many})
    base.refresh_from_db()
    post_grid(base, "section=tool&rows=2", {"name": "Last", "count": 5})
    assert tools(base) == [*((f"T{n}", 1) for n in range(60)), ("Last", 5)]


def test_a_zero_period_is_marked_and_what_was_typed_stays(base, post_grid):
    row = {"name": "Wash", "work_class": "cleaning", "period": "0", "main_hours": "1"}
    page = post_grid(base, "section=service", row).text
    assert "A period must be above zero" in page
    assert 'value="Wash"' in page
    assert base.lines.filter(section="service").count() == 2


def test_a_grid_opened_before_a_colleagues_change_does_not_undo_it(base, post_grid):
    post_grid(base, "section=tool", {"name": "First", "count": 1})
    assert "meanwhile" in post_grid(base, "section=tool", {"name": "Second", "count": 1}).text
    assert tools(base) == [("First", 1)]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"code": "base"}, "Another sheet has this code"),
        ({"unit": "h"}, "This model counts usage in km"),
        ({"parameter_value": "0"}, "above zero"),
    ],
)
def test_a_new_sheet_is_checked(base, worked_fleet, client, engineer, fields, message):
    client.force_login(engineer)
    form = {"code": "N", "unit": "km", "model": worked_fleet.pk} | fields
    assert message in client.post(reverse("sheet-new"), form).text
    assert Sheet.objects.count() == 1


def test_a_sheet_is_copied_only_from_one_that_counts_usage_alike(base, client, engineer):
    client.force_login(engineer)
    for unit, lines in (("km", 16), ("h", 0)):
        target = Sheet.objects.create(code=unit, unit=unit)
        client.post(reverse("sheet-copy", args=[target.pk]), {"source": base.pk})
        assert target.lines.count() == lines


@pytest.mark.parametrize("page", ["edit", "lines", "import", "copy", "delete"])
def test_a_manager_may_not_change_a_sheet(base, client, manager, page):
    client.force_login(manager)
    assert client.post(reverse(f"sheet-{page}", args=[base.pk])).status_code == 403
