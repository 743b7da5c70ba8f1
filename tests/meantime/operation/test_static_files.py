import gzip
from pathlib import Path

from django.contrib.staticfiles import finders
from django.templatetags.static import static

PLOTLY = "plotly/plotly.min.js"


def test_plotly_is_compressed_and_cached_for_good(client):
    script = Path(finders.find(PLOTLY)).read_bytes()
    response = client.get(static(PLOTLY), headers={"Accept-Encoding": "gzip, br"})
    assert response["Content-Encoding"] == "gzip"
    assert "javascript" in response["Content-Type"]
    assert gzip.decompress(response.content) == script
    assert len(response.content) < len(script) / 3
    assert response["Cache-Control"] == "public, max-age=31536000, immutable"


def test_a_client_that_cannot_unpack_gets_the_plain_file(client):
    response = client.get(static(PLOTLY))
    assert b"".join(response.streaming_content) == Path(finders.find(PLOTLY)).read_bytes()


def test_another_version_is_not_cached_for_good(client):
    assert "immutable" not in client.get(f"/static/{PLOTLY}?v=other")["Cache-Control"]
