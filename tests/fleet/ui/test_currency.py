import pytest
from babel.numbers import format_currency
from django.urls import reverse
from django.utils import translation

from fleet.models.records import Failure
from fleet.ui import currency, formats
from fleet.writes.site import set_currency

NBSP = formats.NO_BREAK


@pytest.mark.parametrize(
    ("code", "language", "value", "shown"),
    [
        ("USD", "en", 12_500, "$12,500"),
        ("USD", "en", -12.5, "−$12.50"),
        ("RUB", "ru", 12_500, f"12{NBSP}500{NBSP}₽"),
        ("RUB", "en", 12_500, f"RUB{NBSP}12,500"),
        ("EUR", "ru", None, formats.DASH),
        ("", "en", 12_500, "12,500"),
    ],
)
def test_a_sum_is_written_as_its_language_writes_that_currency(db, code, language, value, shown):
    set_currency(code=code)
    with translation.override(language), currency.of_site():
        assert formats.money(value) == shown


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("code", ["EUR", "GBP", "CAD"])
def test_a_sum_with_cents_is_what_babel_prints(db, code, language):
    set_currency(code=code)
    with translation.override(language), currency.of_site():
        assert formats.money(42.5) == format_currency(42.5, code, locale=language)


def test_an_administrator_names_it_for_pages_but_not_for_exports(
    client, worked_fleet, administrator
):
    client.force_login(administrator)
    Failure.objects.update(cost=1234)
    assert "Name the currency" in client.get(reverse("cards")).text
    before = b"".join(client.get(reverse("cards"), {"export": "csv"}))

    assert client.post(reverse("currency"), {"currency": "GBP"}).status_code == 302
    cards = client.get(reverse("cards")).text
    assert f"Cost,{NBSP}£" in cards
    assert "Name the currency" not in cards
    assert f"Cost,{NBSP}£" in client.get(reverse("card-new")).text
    assert "£1,234" in client.get(reverse("card", args=[Failure.objects.first().pk])).text
    assert b"".join(client.get(reverse("cards"), {"export": "csv"})) == before


def test_an_unknown_currency_is_refused(client, administrator):
    client.force_login(administrator)
    assert "Select a valid choice" in client.post(reverse("currency"), {"currency": "ZZZ"}).text
    assert currency.stored() == ""
