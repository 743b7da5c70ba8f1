"""An engineer who imports through the pages, over HTTP, so that the worker does the work."""

import re

import requests

PASSWORD = "correct horse 9"


class Importer:
    def __init__(self, site):
        self.site, self.session = site, requests.Session()
        site.wait(lambda: "one-time link" in site.output)
        link = re.search(r"one-time link:\s+(\S+)", site.output)[1]
        self.session.get(link, timeout=60)
        self._post(link, username="ann", password1=PASSWORD, password2=PASSWORD)

    def upload(self, table):
        """Return the address of the import's page."""
        files = {"file": ("readings.csv", table)}
        sent = self._post(f"{self.site.url}/imports/", files, kind="readings")
        return re.match(r".*/imports/\d+/", sent.url)[0]

    def preview(self, table):
        page = self.upload(table)
        self.wait_for(page, "Which column holds what?")
        self._post(f"{page}columns/", **{f"column-0-{n}": n for n in ("vehicle", "date", "meter")})
        self._post(f"{page}questions/", start="used")
        self.wait_for(page, "Every row can be imported.")
        return page

    def start(self, page):
        self._post(f"{page}start/")

    def wait_for(self, page, text):
        self.site.wait(lambda: text in self.session.get(page, timeout=60).text)

    def _post(self, url, files=None, **data):
        data["csrfmiddlewaretoken"] = self.session.cookies["csrftoken"]
        answer = self.session.post(url, data, files=files, timeout=60)
        assert answer.history, answer.text
        return answer
