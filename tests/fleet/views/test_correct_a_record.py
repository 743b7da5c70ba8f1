from datetime import UTC, datetime

import pytest
from django.urls import reverse

from fleet.models.records import Action, Failure, Reading
from fleet.writes.store import correct


def test_a_correction_is_shown_with_who_when_and_what(desk, card, as_shown):
    url = reverse("card-edit", args=[card.pk])
    page = desk.post(url, as_shown(desk.get(url)) | {"meter": "31 000"}, follow=True)
    (revision,) = page.context["history"]
    assert revision.author == "north-clerk"
    assert [(c.label, c.before, c.after) for c in revision.changes] == [
        ("Meter", "30,000", "31,000")
    ]


@pytest.mark.parametrize("date", ["2024-03", datetime(2024, 3, 5, 10, 20, 33, tzinfo=UTC)])
def test_fields_left_alone_keep_their_exact_values(desk, add, as_shown, date):
    parts = [{"name": "seal", "quantity": 2.0}]
    row = {"vehicle": "V1", "date": date, "fix_hours": 1 / 3, "parts": parts, "notes": "a\nb"}
    (pk,) = add("failures", row)
    before = Failure.objects.values().get(pk=pk)
    url = reverse("card-edit", args=[pk])
    assert desk.post(url, as_shown(desk.get(url)) | {"notes": "a\r\nb"}).status_code == 302
    assert Failure.objects.values().get(pk=pk) == before


def test_the_second_of_two_editors_is_told_and_loses_nothing(desk, card, engineer, as_shown):
    url = reverse("card-edit", args=[card.pk])
    opened = as_shown(desk.get(url))
    correct(kind="failures", pk=card.pk, changes={"fix_hours": 7.0}, actor=engineer)

    told = desk.post(url, opened | {"symptom": "steam"})
    assert told.status_code == 409
    assert "Someone else changed this" in told.text
    assert "engineer" in told.text
    card.refresh_from_db()
    assert card.symptom == ""

    desk.post(url, as_shown(told))
    card.refresh_from_db()
    assert (card.symptom, card.fix_hours) == ("steam", 7)


def test_a_voided_card_leaves_the_list_and_can_be_reinstated(desk, card):
    def listed(**query):
        return card in desk.get(reverse("cards"), query).context["table"].page.rows

    page = desk.post(reverse("card-void", args=[card.pk]), {"reason": "wrong truck"}, follow=True)
    assert "wrong truck" in page.text
    assert (listed(), listed(state="voided")) == (False, True)
    desk.post(reverse("card-reinstate", args=[card.pk]))
    assert listed()


def test_a_card_changed_meanwhile_is_voided_only_when_asked_again(desk, card, engineer, as_shown):
    correct(kind="failures", pk=card.pk, changes={"fix_hours": 7.0}, actor=engineer)
    typed = {"reason": "wrong", "version": card.version}
    url = reverse("card-void", args=[card.pk])
    page = desk.post(url, typed)
    assert "Nothing was voided" in page.text
    assert [change.after for change in page.context["missed"][0].changes] == ["7"]
    card.refresh_from_db()
    assert card.voided_at is None
    desk.post(url, as_shown(page))
    card.refresh_from_db()
    assert card.void_reason == "wrong"


def test_actions_and_meter_replacements_are_corrected_the_same_way(office, as_shown):
    action, swap = Action.objects.get(external_id="A1"), Reading.objects.get(new_meter=0)
    for name, record, field in (("action", action, "cost"), ("reading", swap, "new_meter")):
        url = reverse(f"{name}-edit", args=[record.pk])
        assert (
            office.post(url, as_shown(office.get(url)) | {field: "12"}, follow=True).status_code
            == 200
        )
        record.refresh_from_db()
        assert getattr(record, field) == 12


@pytest.mark.parametrize("name", ["card", "card-edit", "card-void", "card-close"])
def test_another_depots_card_is_not_there(desk, name):
    url = reverse(name, args=[Failure.objects.get(external_id="F3").pk])
    assert desk.get(url).status_code == desk.post(url, {"reason": "x"}).status_code == 404


def test_a_form_only_returns_to_a_page_of_this_site(desk, card, as_shown):
    url = reverse("card-edit", args=[card.pk])
    values = as_shown(desk.get(url))
    assert desk.post(f"{url}?next=/review/", values).url == "/review/"
    assert desk.post(f"{url}?next=//example.org/", values).url == reverse("card", args=[card.pk])
