"""The card form and its offline queue in the system's Firefox."""

import pytest
from marionette_driver import By, Wait, errors
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from fleet.models.records import Failure
from tests.conftest import PASSWORD
from tests.installation import free_port
from tests.support.browser import needed_program

# As if the user had agreed that the site may keep its storage.
PREFERENCES = {"permissions.default.persistent-storage": 1}


@pytest.fixture
def firefox(live_server, transactional_db, tmp_path):
    driver = Marionette(
        bin=needed_program("firefox-esr", "firefox"),
        port=free_port(),
        headless=True,
        prefs=PREFERENCES,
        gecko_log=str(tmp_path / "firefox.log"),
        workspace=str(tmp_path),
    )
    driver.start_session()
    yield driver
    driver.cleanup()


def test_a_card_is_saved_and_another_waits_until_the_server_is_back(
    north_clerk, firefox, live_server, settings
):
    wait = Wait(firefox, 60, ignored_exceptions=errors.StaleElementException).until
    firefox.timeout.implicit = 60

    def find(selector):
        return firefox.find_element(By.CSS_SELECTOR, selector)

    def enter(vehicle):
        find("#card[data-stored] [name=vehicle]").send_keys(vehicle)
        find("#card [name=component]").send_keys("PUMP", Keys.CONTROL, Keys.ENTER)

    def stored():
        return sorted(Failure.objects.filter(source="form").values_list("vehicle__code", flat=True))

    firefox.navigate(f"{live_server.url}/cards/new/")
    find("[name=username]").send_keys(north_clerk.username)
    find("[name=password]").send_keys(PASSWORD, Keys.ENTER)
    enter("V1")
    wait(lambda _: "saved: V1" in find("#sent").text)

    hosts, settings.ALLOWED_HOSTS = settings.ALLOWED_HOSTS, ["out-of-reach"]
    enter("V2")
    wait(lambda _: "V2" in find("#outbox li").text)
    wait(lambda _: firefox.execute_script("return navigator.storage.persisted()"))
    assert stored() == ["V1"]

    settings.ALLOWED_HOSTS = hosts
    firefox.refresh()
    wait(lambda _: "saved: V2" in find("#sent").text)
    assert stored() == ["V1", "V2"]
