from datetime import date

from django.urls import reverse
from playwright.sync_api import expect

from reliability.engine import bring_up_to_date

CARD = {"vehicle": "V2", "date": date(2024, 12, 1), "meter": 78_000.0, "component": "PUMP"}


def test_an_open_page_says_it_is_out_of_date_and_refreshes_unless_someone_types(
    page, log_in, worked_fleet, engineer, add
):
    bring_up_to_date(jobs=["overview", "warnings"])
    log_in(engineer)
    page.goto(reverse("overview"))
    failures = page.locator(".tile").filter(has=page.get_by_text("Failures", exact=True))
    expect(failures).to_contain_text("2")
    add("failures", CARD)
    expect(page.get_by_text("out of date")).to_be_visible(timeout=20_000)
    bring_up_to_date(jobs=["overview", "warnings"])
    expect(failures).to_contain_text("3", timeout=20_000)

    page.goto(reverse("norms", args=[worked_fleet.pk]))
    page.get_by_label("Availability, %").fill("97")
    add("failures", CARD | {"meter": 79_000.0})
    bring_up_to_date(jobs=["overview"])
    expect(page.get_by_text("Newer figures are ready")).to_be_visible(timeout=20_000)
    expect(page.get_by_label("Availability, %")).to_have_value("97")
