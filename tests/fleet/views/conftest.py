import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from fleet.models.records import Failure


@pytest.fixture
def desk(client, north_clerk):
    """A clerk of the North depot, logged in."""
    client.force_login(north_clerk)
    return client


@pytest.fixture
def office(client, worked_fleet, engineer):
    """An engineer of all depots, logged in."""
    client.force_login(engineer)
    return client


@pytest.fixture
def card(worked_fleet):
    """V1's pump, at 30,000 km."""
    return Failure.objects.get(external_id="F1")


@pytest.fixture
def as_shown():
    """What a browser would post for the form of a response, with nothing typed over."""

    def as_shown(response):
        values = {}
        for field in response.context["form"]:
            value = field.value()
            if field.widget_type == "rows":
                values[f"{field.name}-TOTAL_FORMS"] = len(value)
                for index, row in enumerate(value):
                    cells = {key: text for key, text in row.items() if text is not None}
                    values |= {f"{field.name}-{index}-{key}": text for key, text in cells.items()}
            elif value is not None and value is not False:
                values[field.name] = value
        return values

    return as_shown


@pytest.fixture
def picture():
    def picture(name="leak.jpg", size=(60, 40), kind="JPEG", colour="red", **options):
        content = io.BytesIO()
        Image.new("RGB", size, colour).save(content, kind, **options)
        return SimpleUploadedFile(name, content.getvalue())

    return picture
