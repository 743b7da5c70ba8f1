"""Limits on the size and rate of requests."""

import io
from collections.abc import Mapping
from time import time
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException, ParseError
from rest_framework.parsers import BaseParser, JSONParser
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from fleet.models.people import Token

MAX_BODY_MB = 10
MAX_BATCH = 1000


class TooLarge(APIException):
    status_code = 413
    default_code = "too_large"
    # Becomes Retry-After: a smaller request is welcome at once.
    wait = 1


class BoundedJSONParser(BaseParser):
    """Not a JSONParser: DRF would first read the body under Django's smaller limit for forms."""

    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        limit = MAX_BODY_MB * 2**20
        body = stream.read(limit + 1)
        if len(body) > limit:
            raise TooLarge(_("A request may hold at most %(size)d MB.") % {"size": MAX_BODY_MB})
        try:
            return JSONParser().parse(io.BytesIO(body), media_type, parser_context)
        except RecursionError as error:
            raise ParseError(_("The JSON is nested too deeply.")) from error


class TokenRate(BaseThrottle):
    """Counts each token's requests by the minute, in the process, so that it needs no Redis."""

    counts: dict[int, tuple[int, int]] = {}

    def allow_request(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Token):
            return True
        now = int(time() // 60)
        minute, count = self.counts.get(request.auth.pk, (now, 0))
        count = count + 1 if minute == now else 1
        self.counts[request.auth.pk] = (now, count)
        return count <= settings.API_REQUESTS_PER_MINUTE

    def wait(self) -> float:
        return 60 - time() % 60
