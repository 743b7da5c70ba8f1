"""Logging in through the provider. The form with a password stays, whatever happens here."""

import re
from datetime import timedelta
from typing import Any

from django.contrib import auth
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache
from jwt import PyJWTError
from requests import RequestException

from fleet.access import public
from integrations.common import journal
from integrations.models.sign_on import Provider
from integrations.sign_on.accounts import Denied, admit, groups_in, name_in
from integrations.sign_on.provider import Departure, Exchange

# Groups are read at each log-in, so a change at the provider takes hold within this time.
SESSION = timedelta(hours=12)

STALE = gettext_noop("This log-in was not begun in this browser, or has been used. Try again.")
DECLINED = gettext_noop("The provider did not let the person in.")
BROKEN = gettext_noop("The provider gave no answer that could be trusted.")
ADMITTED = gettext_noop("The person was let in.")


@public
@never_cache
def depart(request: HttpRequest) -> HttpResponseBase:
    return Departure(get_object_or_404(Provider, enabled=True)).get(request)


@public
@never_cache
def come_back(request: HttpRequest) -> HttpResponseBase:
    """Not the library's view: it would count each refusal towards a lock-out of the whole depot."""
    provider = get_object_or_404(Provider, enabled=True)
    sent = request.session.get("oidc_states", {}).pop(request.GET.get("state"), None)
    if sent is None:
        return _refusal(request, STALE)
    request.session.modified = True
    if not request.GET.get("code"):
        return _refusal(request, DECLINED, provider, _error_code(request.GET.get("error")))
    try:
        claims = Exchange(provider).claims(request, sent)
    except (RequestException, PyJWTError, SuspiciousOperation) as error:
        return _refusal(request, BROKEN, provider, _cause(error))
    try:
        user = admit(provider=provider, claims=claims)
    except Denied as denial:
        groups = ", ".join(groups_in(claims, provider.groups_claim)) or "—"
        return _refusal(request, str(denial), name_in(claims), f"{provider.groups_claim}: {groups}")
    journal.note(journal.SIGN_ON, user, ADMITTED, ok=True)
    destination = request.session.get("oidc_login_next")
    auth.login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    request.session.set_expiry(timezone.now() + SESSION)
    return HttpResponseRedirect(destination or reverse("start"))


def _refusal(request: HttpRequest, text: str, who: object = "", why: str = "") -> HttpResponseBase:
    if who:
        journal.note(journal.SIGN_ON, who, text, why, ok=False)
    return render(request, "integrations/sign_on/refused.html", {"sentence": text}, status=403)


def _cause(error: Exception) -> str:
    """Never the text of an answer, which might repeat the secret."""
    if not isinstance(error, RequestException):
        return str(error)
    if error.response is None:
        return type(error).__name__
    named = re.search(r'"error":\s*"(\w+)"', error.response.text)
    return f"HTTP {error.response.status_code} {_error_code(named and named[1])}"


def _error_code(text: Any) -> str:
    return text if re.fullmatch(r"[a-z_]{1,40}", text or "") else ""


urlpatterns = [
    path("sign-on/", depart, name="sign-on-start"),
    path("sign-on/return/", come_back, name="sign-on-return"),
]
