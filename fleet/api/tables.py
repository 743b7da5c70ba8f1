"""List, add, read, correct and void: the same routes for every kind."""

import re
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from drf_spectacular.drainage import isolate_view_method
from rest_framework.exceptions import ParseError, PermissionDenied, ValidationError
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from fleet.api.described import operations_of
from fleet.api.filters import filtered
from fleet.api.limits import MAX_BATCH, TooLarge
from fleet.api.lookup import by_code
from fleet.api.paging import page_of, settled_until
from fleet.api.problems import Problem
from fleet.api.shapes import represent
from fleet.kinds.base import Kind, Row, kinds_in_order
from fleet.models.base import Coded
from fleet.writes import store
from fleet.writes.base import Refused, Stale, Status
from fleet.writes.retries import store_posted

MAX_KEY_LENGTH = 200
# A strong tag. If-Match compares strongly (RFC 9110), so a weak one never matches.
ETAG = re.compile(r'"?(\d{1,9})"?')


class TableViews(ViewSet):
    kind: Kind

    def page(self, request: Any) -> Response:
        as_of = settled_until()
        rows = filtered(self.kind, self.kind.visible(request.user), request.query_params)
        page, following = page_of(rows, request)
        return Response({"next": following, "as_of": as_of, "results": represent(self.kind, page)})

    def create(self, request: Any) -> Response:
        single = not isinstance(request.data, list)
        rows = [request.data] if single else request.data
        if len(rows) > MAX_BATCH:
            raise TooLarge(_("A batch may hold at most %(limit)d objects.") % {"limit": MAX_BATCH})
        if not rows:
            raise ParseError(_("The list is empty."))
        key = request.headers.get("Idempotency-Key", "")
        if len(key) > MAX_KEY_LENGTH or not key.isprintable():
            message = _("At most %(limit)d characters are allowed.") % {"limit": MAX_KEY_LENGTH}
            raise ValidationError({"Idempotency-Key": message})
        rows = [_an_object(row) for row in rows]
        outcomes = store_posted(kind=self.kind.name, rows=rows, token=request.user, key=key)
        status = 201 if any(outcome.status is Status.CREATED for outcome in outcomes) else 200
        found = self.kind.by_ids(request.user, [outcome.id for outcome in outcomes])
        if any(outcome.id not in found for outcome in outcomes):
            raise Problem(409, _("It is stored already, and now belongs to another depot."))
        stored = [found[outcome.id] for outcome in outcomes]
        if single:
            return self._one(stored[0], status)
        return Response(represent(self.kind, stored), status)

    def retrieve(self, request: Any, **place: Any) -> Response:
        return self._one(self._found())

    def partial_update(self, request: Any, **place: Any) -> Response:
        if request.user.depot_ids is not None and not hasattr(self.kind.model.objects, "restrict"):
            raise PermissionDenied(_("All depots share this. Changing it needs a token for all."))
        return self._write(store.correct, changes=_an_object(request.data))

    def void(self, request: Any, **place: Any) -> Response:
        return self._write(store.void, reason=_an_object(request.data).get("reason", ""))

    def destroy(self, request: Any, **place: Any) -> Response:
        return self._write(store.void)

    def reinstate(self, request: Any, **place: Any) -> Response:
        return self._write(store.reinstate)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, Stale):
            exc = Problem(412, str(exc))
        elif isinstance(exc, Refused):
            exc = _problem(exc, batch=isinstance(self.request.data, list))
        return super().handle_exception(exc)

    def _found(self) -> Any:
        rows = self.kind.visible(self.request.user)  # type: ignore[arg-type]
        if "pk" in self.kwargs:
            return get_object_or_404(rows, pk=self.kwargs["pk"])
        return by_code(rows, *self.kwargs.values())

    def _write(self, write: Any, **arguments: Any) -> Response:
        token: Any = self.request.user
        instance = self._found()
        version = _version_to_match(self.request.headers.get("If-Match", "*"), instance)
        # The answer shows the row, so a token that may not read reaches only what it has sent.
        if not token.can_read and getattr(instance, "source", None) != token.integration.name:
            raise PermissionDenied(_("A token that may only write changes only its own records."))
        place = {"kind": self.kind.name, "pk": instance.pk, "actor": token}
        return self._one(write(**place, version=version, **arguments))

    def _one(self, instance: Any, status: int = 200) -> Response:
        headers = {"ETag": f'"{instance.version}"'} if hasattr(instance, "version") else None
        return Response(represent(self.kind, [instance])[0], status, headers=headers)


def _version_to_match(header: str, instance: Any) -> int | None:
    """None for any. The write checks it again under its lock; no row has version 0."""
    if header.strip() == "*" or not hasattr(instance, "version"):
        return None
    tags = [ETAG.fullmatch(tag.strip()) for tag in header.split(",")]
    return instance.version if instance.version in [int(tag[1]) for tag in tags if tag] else 0


def _an_object(body: Any) -> Row:
    if not isinstance(body, dict):
        raise ParseError(_("A JSON object is expected."))
    return dict(body)


def _problem(refusal: Refused, batch: bool) -> Problem:
    errors = [
        ({"index": index} if batch else {}) | {"field": field, "detail": detail}
        for index, outcome in enumerate(refusal.outcomes)
        for field, detail in outcome.errors.items()
    ]
    if any(outcome.status is Status.REFUSED for outcome in refusal.outcomes):
        return Problem(400, _("The request has errors. Nothing was stored."), errors)
    return Problem(409, _("It conflicts with what is stored. Nothing was stored."), errors)


def routes_of(kind: Kind) -> list[URLPattern]:
    views: Any = type(f"{kind.name.title()}Views", (TableViews,), {"kind": kind})
    for name, describe in operations_of(kind).items():
        setattr(views, name, describe(isolate_view_method(views, name)))
    one = f"<path:{kind.columns[0].name}>" if issubclass(kind.model, Coded) else "<int:pk>"
    verbs = {"get": "retrieve", "patch": "partial_update"}
    routes = [("", "", {"get": "page", "post": "create"})]
    if kind.is_record:
        verbs["delete"] = "destroy"
        routes += [(f"{one}/{verb}/", f"-{verb}", {"post": verb}) for verb in ("void", "reinstate")]
    return [
        path(f"{kind.name}/{route}", views.as_view(methods), name=f"api-{kind.name}{suffix}")
        for route, suffix, methods in [*routes, (f"{one}/", "-one", verbs)]
    ]


urlpatterns = [route for kind in kinds_in_order() for route in routes_of(kind)]
