import re

from django.urls import reverse
from playwright.sync_api import expect


def test_an_engineer_goes_from_an_imported_sheet_to_the_comparison(
    page, log_in, engineer, base, base_file
):
    log_in(engineer)
    page.goto(reverse("sheets"))
    page.get_by_role("link", name="New sheet").click()
    page.get_by_label("Code").fill("NEW")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Import a spreadsheet").click()
    page.get_by_label("Spreadsheet or CSV file").set_input_files(base_file)
    page.get_by_role("button", name="Import").click()
    expect(page.locator(".answer")).to_contain_text("takes 0.24 h of service labour")
    page.locator("summary", has_text="Tool use").click()
    expect(page.get_by_text("tools / the points they serve")).to_be_visible()

    page.get_by_role("link", name="Lines of the sheet").click()
    page.locator("[name=form-1-additional_hours]").fill("0")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Compare", exact=True).click()
    expect(page.locator(".answer")).to_contain_text("NEW is better than BASE on 2 and worse on 0")
    # 0.12 + 0.075 h in 1,000 km, against 0.24.
    expect(page.locator("tbody tr").first).to_contain_text(re.compile(r"0\.81.*better"))
    expect(page.locator(".js-plotly-plot")).to_be_visible()
