"""Serves a new demo fleet, and saves the manual's screenshots: `make screenshots`."""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.installation import Site
from tests.support.browser import ADVICE, find_chromium

IMAGES = Path(__file__).parent / "images"
PAGES = {"decisions": "/decisions/", "forecast": "/forecast/"}
WINDOW = {"width": 1280, "height": 800}


def log_in(page: Page, site: Site) -> None:
    """As the manager, with the password that the demo prints."""
    site.wait(lambda: "Ctrl-C" in site.output)
    *_, name, password = next(
        line.split() for line in site.output.splitlines() if line.split()[:1] == ["manager"]
    )
    page.goto("/login/")
    page.fill("[name=username]", name)
    page.fill("[name=password]", password)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")


def save(page: Page, name: str, address: str) -> None:
    response = page.goto(address, wait_until="networkidle")
    if not response or not response.ok or "/login/" in page.url:
        sys.exit(f"The demo did not show {address}.")
    if page.locator("[data-chart]").count():
        page.wait_for_selector("[data-chart] .main-svg .trace", state="attached")
    # A palette makes the file a third of the size, and a page has few colours.
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(method=Image.Quantize.FASTOCTREE).save(IMAGES / f"{name}.png", optimize=True)


def main() -> None:
    chromium = find_chromium() or sys.exit(ADVICE)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        site = Site(Path(folder))
        try:
            site.serve("demo")
            Site(site.folder, "demo").run("decisions")  # waits for the results
            with driver.chromium.launch(executable_path=chromium) as browser:
                page = browser.new_page(base_url=site.url, locale="en-GB", viewport=WINDOW)
                log_in(page, site)
                for name, address in PAGES.items():
                    save(page, name, address)
        finally:
            site.close()


if __name__ == "__main__":
    main()
