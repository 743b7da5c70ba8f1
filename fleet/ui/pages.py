"""Answering a request with a page, or with the export of one of its tables."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

from fleet.tables.writing import table_response
from fleet.ui.menu import MODEL_COOKIE
from fleet.ui.tables import tables_of


def render_page(
    request: HttpRequest,
    template: str,
    context: Mapping[str, Any] | None = None,
    *,
    status: int = 200,
) -> HttpResponseBase:
    """Render a page; with `?export=csv|xlsx`, download a table that the view has built."""
    if "export" in request.GET and (tables := tables_of(request)):
        table = tables.get(request.GET.get("table") or next(iter(tables)))
        if table is None:
            raise Http404
        return table_response(
            table.name, table.header(), table.export_rows(), request.GET["export"]
        )
    response = render(request, template, context, status=status)
    if request.resolver_match and (model_id := request.resolver_match.kwargs.get("model_id")):
        response.set_cookie(
            MODEL_COOKIE, str(model_id), httponly=True, samesite="Lax", secure=request.is_secure()
        )
    return response


def post_button(
    request: HttpRequest,
    url: str,
    label: StrOrPromise,
    *,
    css: str = "small",
    confirm: StrOrPromise = "",
    **hidden: object,
) -> SafeString:
    """A form of one button, which posts the `hidden` values."""
    values = {"csrfmiddlewaretoken": get_token(request), **hidden}
    return format_html(
        '<form method="post" action="{}" class="inline" data-confirm="{}">{}'
        '<button class="button {}">{}</button></form>',
        url,
        confirm,
        format_html_join("", '<input type="hidden" name="{}" value="{}">', values.items()),
        css,
        label,
    )
