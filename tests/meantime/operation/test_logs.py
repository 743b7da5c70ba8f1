import logging
import sys

import pytest
from django.conf import settings

from meantime.operation.logs import RedactingFormatter


def logged(message, exc_info=None):
    return RedactingFormatter().format(logging.LogRecord("", 40, "", 0, message, (), exc_info))


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("to redis://:s3cr@t@cache:6379/0 failed", "to redis://:[hidden]@cache:6379/0 failed"),
        ("postgres://me:s3cret@db/x", "postgres://me:[hidden]@db/x"),
        ("host=db password=s3cret user=me", "host=db password=[hidden] user=me"),
        ("Bearer mt_" + "aB-_3" * 8, "Bearer [hidden]"),
        ("Not Found: /setup/abc-123/", "Not Found: /setup/[hidden]"),
        ("Not Found: http://site:8000/cards/12/", "Not Found: http://site:8000/cards/12/"),
    ],
)
def test_only_the_secret_is_hidden(message, shown):
    assert logged(message) == shown


def test_the_secret_key_is_hidden_in_a_traceback():
    try:
        raise ValueError(settings.SECRET_KEY)
    except ValueError:
        assert logged("failed", sys.exc_info()).endswith("ValueError: [hidden]")
