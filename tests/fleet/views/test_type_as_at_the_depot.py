from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import translation

from fleet.models.changes import Change
from fleet.models.records import Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.ui.fields import DurationField, MeterField
from reliability.engine import bring_up_to_date

# V1's last reading is 100,000 km.
CARD = {"vehicle": "V1", "date": "2025-01-15 08:30", "token": "a" * 32}
JSON = {"Accept": "application/json"}


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("typed", ["167,700", "167.700", "167 700"])
def test_a_meter_is_read_beside_its_last_value(language, typed):
    with translation.override(language):
        assert MeterField(last=lambda: 167_519).clean(typed) == 167_700


@pytest.mark.parametrize("last", [None, 0, 160])
def test_a_meter_that_could_be_either_is_still_asked_about(last):
    with pytest.raises(ValidationError, match=r"167700 or as 167\.7"):
        MeterField(last=lambda: last).clean("167,700")


@pytest.mark.parametrize(
    ("typed", "hours"), [("1:30", 1.5), ("26:15", 26.25), ("90 мин", 1.5), ("1,5", 1.5), ("2", 2)]
)
def test_a_time_is_typed_as_on_a_clock_or_in_hours(typed, hours):
    assert DurationField().clean(typed) == hours


def test_every_time_is_shown_as_something_that_reads_back_the_same():
    field = DurationField()
    for minutes in range(600):
        assert field.clean(field.prepare_value(minutes / 60)) == minutes / 60
    assert field.prepare_value(field.clean("1:20")) == "1:20"


def test_the_card_its_hints_and_the_grid_all_take_a_grouped_meter(desk):
    typed = CARD | {"meter": "100,700"}
    assert "doubt" not in desk.get(reverse("record-hints"), typed).json()
    assert "warning" not in desk.post(reverse("card-new"), typed, headers=JSON).json()
    card = Failure.objects.get(source="form")
    desk.post(
        reverse("reading-grid"), {"date": "2025-01-31", f"meter-{card.vehicle_id}": "101,900"}
    )
    assert (card.meter, Reading.objects.get(source="form").meter) == (100_700, 101_900)


def test_a_record_saved_with_a_doubtful_meter_says_so(desk):
    typed = CARD | {"meter": "1007000"}
    answer = desk.post(reverse("card-new"), typed, headers=JSON).json()
    assert "set aside" in answer["warning"]
    assert "Check the meter." in desk.get(f"{answer['url']}?saved").text
    for page in ("card-new", "reading-new"):
        other = typed | {"vehicle": "V2", "token": "b" * 32}
        assert "Check the meter." in desk.post(reverse(page), other, follow=True).text, page


def test_a_value_set_aside_is_never_the_last_reading(desk, add):
    v1 = Vehicle.objects.get(code="V1")
    typed = {"date": "2025-01-31", f"meter-{v1.pk}": "1010000"}
    assert "set aside for review: V1" in desk.post(reverse("reading-grid"), typed, follow=True).text
    add("failures", {"vehicle": "V1", "date": date(2025, 2, 1), "meter": 9_000_000.0})

    def last_readings():
        row = desk.get(reverse("reading-grid")).context["table"].page.rows[0]
        return row.last_meter, desk.get(reverse("vehicle", args=[v1.pk])).context[
            "meter"
        ].last_meter

    assert last_readings() == (100_000, 100_000)
    bring_up_to_date(jobs=["review"])
    Change.objects.all().delete()
    assert last_readings() == (100_000, 100_000)


@pytest.mark.parametrize(("component", "third"), [("PUMP", "remedy"), ("", "component")])
def test_closing_a_repair_shows_the_symptom_and_three_fields(desk, as_shown, component, third):
    desk.post(
        reverse("card-new"), CARD | {"open": "on", "symptom": "Drips", "component": component}
    )
    card = Failure.objects.get(source="form")
    page = desk.get(reverse("card-close", args=[card.pk]))
    form = page.context["form"]
    assert "Drips" in page.text
    assert [field.name for field in form.essentials()] == ["restored_at", third, "fix_hours"]
    assert not any(unfolded for *_, unfolded in form.sections())
    desk.post(reverse("card-close", args=[card.pk]), as_shown(page) | {"fix_hours": "1:30"})
    card.refresh_from_db()
    assert (card.open, card.fix_hours) == (False, 1.5)
