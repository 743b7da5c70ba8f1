"""Which role a page needs. Which depots it may show is `restrict`, in `fleet.models.base`."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase

from fleet.models.people import Role, User

__all__ = ["Request", "Role", "allow", "public"]

View = Callable[..., HttpResponseBase]


class Request(HttpRequest):
    """A request that has passed the log-in."""

    user: User


def allow(read: Role, write: Role | None = None) -> Callable[[View], View]:
    """Let `read` and higher roles open a view, and `write` (by default the same) post to it."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, *args: Any, **kwargs: Any) -> HttpResponseBase:
            needed = read if request.method in ("GET", "HEAD") else write or read
            if not request.user.has_role(needed):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        guarded.__dict__["roles"] = (read, write or read)
        return guarded

    return decorate


def public(view: View) -> View:
    """Open a view to those who have not logged in."""
    return login_not_required(view)
