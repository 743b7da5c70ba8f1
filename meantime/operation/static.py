"""Static files, compressed and cached for good, with no collecting step and no writable folder."""

import gzip
import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware

TEXT = (".css", ".js", ".svg")


class VersionedStorage(StaticFilesStorage):
    """Puts a digest of the file in its URL, so that a browser never has to ask again."""

    def url(self, name: str | None) -> str:
        version = _version(name) if name and not settings.DEBUG else ""
        return super().url(name) + (f"?v={version}" if version else "")


class StaticFiles(WhiteNoiseMiddleware):
    def serve(self, static_file: Any, request: HttpRequest) -> HttpResponseBase:
        name = request.path_info.removeprefix(self.static_prefix)
        if request.method not in ("GET", "HEAD") or request.GET.get("v") != _version(name):
            return super().serve(static_file, request)
        response: HttpResponseBase
        if name.endswith(TEXT) and "gzip" in request.headers.get("Accept-Encoding", ""):
            body = _compressed(name)
            headers = {"Content-Encoding": "gzip", "Content-Length": str(len(body))}
            response = HttpResponse(body, self.media_types.get_type(name), headers=headers)
        else:
            response = super().serve(static_file, request)
        response["Cache-Control"] = "public, max-age=31536000, immutable"
        response["Vary"] = "Accept-Encoding"
        return response


def _content(name: str) -> bytes:
    path = finders.find(name)
    return Path(path).read_bytes() if path else b""


@cache
def _version(name: str) -> str:
    content = _content(name)
    return hashlib.sha256(content).hexdigest()[:12] if content else ""


@cache
def _compressed(name: str) -> bytes:
    return gzip.compress(_content(name), compresslevel=6, mtime=0)
