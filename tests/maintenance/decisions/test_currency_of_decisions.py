from io import StringIO

from django.core.management import call_command
from django.urls import reverse

from fleet.ui import formats
from fleet.writes.site import set_currency
from maintenance.decisions import mail


def test_a_worth_has_its_currency_for_people_and_none_for_programs(
    pumps, pump, listed, client, manager, settings, mailoutbox
):
    set_currency(code="EUR")
    [row] = listed("interval")
    assert isinstance(row["worth"]["value"], float)
    worth = f"€{formats.rough_amount(row['worth']['value'])}"

    settings.EMAIL_ENABLED = True
    client.force_login(manager)
    client.post(reverse("decision-mail"))
    mail.send_weekly()
    call_command("decisions", stdout=(printed := StringIO()))
    for text in (client.get(reverse("decisions")).text, mailoutbox[0].body, printed.getvalue()):
        assert worth in text
