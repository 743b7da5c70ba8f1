"""Requests sent in chunks. Django reads as much as Content-Length says, which they do not give."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import Any

BLOCK = 1 << 16


class BadBody(Exception):
    def __init__(self, status: int, detail: str) -> None:
        self.status, self.detail = status, detail


def is_chunked(environ: dict[str, Any]) -> bool:
    """Only a server that sets `input_terminated` has joined the chunks, and marks their end."""
    unmeasured = "HTTP_TRANSFER_ENCODING" in environ and not environ.get("CONTENT_LENGTH")
    return unmeasured and bool(environ.get("wsgi.input_terminated"))


@contextmanager
def measured(environ: dict[str, Any], megabytes: int) -> Iterator[None]:
    """Read the body aside, and give the request its length."""
    with SpooledTemporaryFile(max_size=16 * BLOCK) as body:
        while block := _read(environ["wsgi.input"]):
            body.write(block)
            if body.tell() > megabytes << 20:
                raise BadBody(413, f"A request may hold at most {megabytes} MB.")
        environ.update({"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body})
        body.seek(0)
        yield


def _read(stream: Any) -> bytes:
    try:
        return stream.read(BLOCK)
    except OSError as error:  # gunicorn's errors of chunking are of this kind
        raise BadBody(400, "The request's body is cut short, or wrongly chunked.") from error
