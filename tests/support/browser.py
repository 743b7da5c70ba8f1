"""The system's Chromium, driven by Playwright."""

import os
import shutil

import pytest
from django.conf import settings
from django.test import Client

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
ADVICE = (
    "No Chromium found. Install it (`apt install chromium`, `dnf install chromium` or Google "
    "Chrome), or set MEANTIME_TEST_CHROMIUM to its path."
)


def find_program(*names):
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def find_chromium():
    return find_program(os.environ.get("MEANTIME_TEST_CHROMIUM"), *NAMES, MAC_CHROME)


def lacking(advice):
    (pytest.fail if os.environ.get("MEANTIME_TEST_NEEDS_TOOLS") else pytest.skip)(advice)


def needed_program(*names):
    return find_program(*names) or lacking(f"{names[0]} is not installed.")


@pytest.fixture(scope="session")
def browser():
    path = find_chromium() or lacking(ADVICE)
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as driver, driver.chromium.launch(executable_path=path) as chromium:
        yield chromium


@pytest.fixture
def page(browser, live_server, transactional_db):
    """A tab on the live server. A script error or a breach of the content policy fails the test."""
    context = browser.new_context(base_url=live_server.url, locale="en-GB")
    tab = context.new_page()
    errors = []

    def note_policy_breach(message):
        if "Content Security Policy" in message.text:
            errors.append(message.text)

    tab.on("pageerror", lambda error: errors.append(str(error)))
    tab.on("console", note_policy_breach)
    yield tab
    context.close()
    assert errors == []


@pytest.fixture
def log_in(page, live_server):
    """`log_in(user)` gives the page that user's session, without the form."""

    def as_user(user):
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        cookie = {"name": name, "value": client.cookies[name].value, "url": live_server.url}
        page.context.add_cookies([cookie])
        return page

    return as_user
