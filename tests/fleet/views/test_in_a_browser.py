"""The desk as a clerk uses it, in Chromium."""

import re
from itertools import cycle

from axe_playwright_python.sync_playwright import Axe
from django.contrib.sessions.models import Session
from django.urls import reverse
from playwright.sync_api import expect

from fleet.models.people import User
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from reliability.engine import bring_up_to_date

PHONE = {"width": 360, "height": 640}


def entered(*fields):
    return list(Failure.objects.filter(source="form").order_by("pk").values_list(*fields))


def field(page, name):
    return page.locator(f"#card [name={name}]")


def test_two_cards_are_entered_with_the_keyboard_alone(north_clerk, log_in):
    page = log_in(north_clerk)
    page.goto(reverse("card-new"))
    expect(field(page, "vehicle")).to_be_focused()
    for typed in (["v1", "101 500", "brake", "l", "leak", "15.01.2025"], ["v2", "81000", "cool"]):
        for text in typed:
            page.keyboard.type(text)
            page.keyboard.press("Tab")
        page.keyboard.press("Control+Enter")
        expect(page.locator("#sent")).to_contain_text(f"saved: {typed[0].upper()}")
        expect(field(page, "vehicle")).to_be_focused()
        expect(field(page, "meter")).to_have_value("")
    assert entered(
        "vehicle__code", "meter", "component__code", "position", "mode", "date__day"
    ) == [
        ("V1", 101_500, "BRAKE", "L", "leak", 15),
        ("V2", 81_000, "PUMP", "", "", 15),
    ]


def test_a_card_fits_one_phone_screen_and_survives_an_error_and_a_double_tap(
    north_clerk, log_in, picture
):
    page = log_in(north_clerk)
    page.set_viewport_size(PHONE)
    page.goto(f"{reverse('card-new')}?code=V1")
    expect(page.get_by_text("Last: 100,000 km")).to_be_visible()
    place = field(page, "mode").bounding_box()
    field(page, "meter").fill("101,5oo")
    field(page, "component").click()
    page.get_by_role("option", name="Coolant pump", exact=True).click()
    expect(page.get_by_text("Part’s age so far: 30,000 km")).to_be_visible()
    assert field(page, "mode").bounding_box() == place
    save = page.get_by_role("button", name="Save", exact=True)
    ordinary = [field(page, name) for name in ("vehicle", "date", "mode", "open")]
    assert page.evaluate("[scrollY, document.documentElement.scrollWidth]") == [0, 360]
    assert max(one.bounding_box()["y"] + 20 for one in ordinary) < save.bounding_box()["y"] < 600

    photo = {"name": "leak.jpg", "mimeType": "image/jpeg", "buffer": picture().read()}
    field(page, "photos").set_input_files(photo)
    save.click()
    expect(page.locator(".error")).to_contain_text("is not a number")
    field(page, "meter").fill("101,500")
    save.dblclick()
    expect(page.get_by_role("img", name="leak.jpg")).to_be_visible()
    assert entered("meter", "component__code") == [(101_500, "PUMP")]


def test_cards_written_offline_wait_visibly_and_are_stored_once(north_clerk, log_in):
    page = log_in(north_clerk)
    page.goto(reverse("card-new"))
    expect(page.locator("#card[data-stored]")).to_be_visible()
    page.context.set_offline(True)
    page.goto(f"{reverse('card-new')}?code=V1")
    waiting = page.locator("#outbox li")
    field(page, "component").fill("PUMP")
    page.keyboard.press("Enter")
    expect(waiting).to_have_count(1)
    field(page, "vehicle").fill("V22")
    page.keyboard.press("Enter")
    expect(waiting).to_have_count(2)
    page.reload()
    expect(waiting).to_contain_text(["V1 · PUMP", "V22"])
    assert entered("pk") == []
    # Chromium refuses persistent storage to a site that it has only just met.
    expect(page.get_by_text("This browser may erase them")).to_be_visible()

    page.context.set_offline(False)
    expect(waiting).to_contain_text(["There is no vehicle “V22”"])
    expect(waiting).to_have_count(1)
    page.get_by_role("link", name="Correct").click()
    expect(field(page, "vehicle")).to_have_value("V22")
    field(page, "vehicle").fill("V2")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Enter another card")).to_be_visible()
    expect(waiting).to_have_count(0)
    assert entered("vehicle__code") == [("V1",), ("V2",)]


def test_a_lost_answer_or_an_expired_login_loses_and_doubles_nothing(north_clerk, log_in, card):
    page = log_in(north_clerk)
    page.goto(f"{reverse('card-new')}?code=V1")
    page.route("**/cards/new/", lambda route: (route.fetch(), route.abort()), times=1)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#outbox li")).to_have_count(1)
    assert entered("vehicle__code") == [("V1",)]

    Session.objects.all().delete()
    field(page, "vehicle").fill("V2")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Your login has expired")).to_be_visible()
    correction = reverse("card-edit", args=[card.pk])
    log_in(north_clerk).goto(correction)
    expect(page.locator("#sent")).to_contain_text("saved: V2")
    assert entered("vehicle__code") == [("V1",), ("V2",)]

    field(page, "notes").fill("a long story")
    Session.objects.all().delete()
    page.get_by_role("button", name="Save").click()
    expect(page).to_have_url(re.compile("login"))
    log_in(north_clerk).goto(correction)
    expect(field(page, "notes")).to_have_value("a long story")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("dd", has_text="a long story")).to_be_visible()
    page.goto(correction)
    expect(page.locator("[data-restored]")).to_have_count(0)


def test_a_void_reason_and_the_queues_fixes_outlive_an_error_and_the_login(
    north_clerk, log_in, card
):
    bring_up_to_date(jobs=["report", "review"])
    page, queue = log_in(north_clerk), f"{reverse('review')}?kind=no_recent_reading"
    page.goto(queue)
    first, second = (
        page.locator(".findings li", has_text=code).locator("[name=value]") for code in ("V1", "V2")
    )
    first.fill("150000")
    second.fill("many")
    second.press("Enter")
    expect(page.locator(".findings .error")).to_be_visible()
    expect(first).to_have_value("150000")
    expect(second).to_have_value("many")

    voiding = reverse("card-void", args=[card.pk])
    page.goto(voiding)
    page.get_by_label("Reason for voiding").fill("wrong truck")
    Session.objects.all().delete()
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("login"))
    log_in(north_clerk).goto(voiding)
    page.get_by_role("button", name="Void").click()
    expect(page.locator(".notice.warn", has_text="wrong truck")).to_be_visible()
    page.goto(queue)
    expect(first).to_have_value("150000")


def test_settings_outlive_the_login_but_undo_no_colleagues_change(
    worked_fleet, administrator, clerk, log_in, add
):
    page, person = log_in(administrator), reverse("person", args=[clerk.pk])
    page.goto(person)
    page.get_by_label("First name").fill("Vera")
    page.get_by_label("New password").fill("a-long-secret")
    Session.objects.all().delete()
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("login"))
    assert "a-long-secret" not in page.evaluate("JSON.stringify(localStorage)")
    User.objects.filter(pk=clerk.pk).update(is_active=False)
    log_in(administrator).goto(person)
    expect(page.get_by_label("First name")).to_have_value("Vera")
    expect(page.get_by_label("Active")).not_to_be_checked()

    levels = reverse("service-levels", args=[worked_fleet.pk])
    page.goto(levels)
    first = page.locator("[name=form-0-level]")
    first.fill("S1")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert")).to_contain_text("Nothing was saved")
    page.goto(levels)
    expect(first).to_have_value("S1")
    add("service-levels", {"model": worked_fleet.code, "level": "S9", "period": 9000})
    page.goto(levels)
    expect(page.get_by_text("These rows have changed")).to_be_visible()
    expect(first).to_have_value("S9")


def test_a_card_and_its_correction_change_an_open_dashboard(worked_fleet, clerk, log_in, worker):
    dashboard = log_in(clerk)
    dashboard.goto(reverse("model", args=[worked_fleet.pk]))
    mtbf = dashboard.locator(".tile", has_text="MTBF").first.locator(".value")
    # The fleet has run 320,000 km with 6 counted failures.
    expect(mtbf).to_contain_text("53,300")

    page = dashboard.context.new_page()
    page.goto(f"{reverse('card-new')}?code=V2")
    for name, text in (("meter", "70000"), ("component", "PUMP"), ("date", "2024-10-01")):
        field(page, name).fill(text)
    page.keyboard.press("Enter")
    expect(mtbf).to_contain_text("45,700")

    page.get_by_role("link", name="Correct").click()
    field(page, "kind").select_option("damage")
    page.get_by_role("button", name="Save").click()
    expect(mtbf).to_contain_text("53,300")


def test_axe_finds_nothing_serious_on_the_main_pages(worked_fleet, engineer, log_in, card):
    bring_up_to_date(jobs=["report", "review"])
    page, axe, found = log_in(engineer), Axe(), []
    urls = [reverse(name) for name in ("home", "cards", "review", "reading-grid")]
    urls += [reverse(name, args=[card.pk]) for name in ("card", "card-edit")]
    urls += [reverse("vehicle", args=[Vehicle.objects.get(code="V1").pk])]
    urls += [reverse("model", args=[worked_fleet.pk]), reverse("card-new")]
    for url, scheme in zip(urls, cycle(["light", "dark"])):
        page.emulate_media(color_scheme=scheme)
        page.goto(url)
        violations = axe.run(page).response["violations"]
        found += [(url, v["id"]) for v in violations if v["impact"] in ("serious", "critical")]
    assert found == []


def test_a_refused_component_keeps_the_engineers_link_to_the_tree(worked_fleet, engineer, log_in):
    page = log_in(engineer)
    page.goto(f"{reverse('card-new')}?code=V1")
    field(page, "component").fill("Winch")
    field(page, "component").blur()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".for-component > .error")).to_contain_text("There is no component")
    expect(page.get_by_role("link", name="Open its component tree")).to_be_visible()
