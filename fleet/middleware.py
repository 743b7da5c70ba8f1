from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase
from django.utils import translation

from fleet.ui import currency


def user_language(
    get_response: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    """A user's own choice of language goes before the browser's."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
            request.LANGUAGE_CODE = language
        return get_response(request)

    return middleware


def site_currency(
    get_response: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    return currency.of_site()(get_response)
