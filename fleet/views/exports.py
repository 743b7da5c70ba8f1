"""Downloads: every record, one kind of them, or an empty table to fill in."""

import io

from django.http import Http404, HttpResponseBase
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.access import Request, Role, allow
from fleet.imports.exporting import all_tables, table_of, zipped_tables
from fleet.imports.templates import heading, template_columns, write_template
from fleet.kinds.base import KINDS, Kind, file_kinds
from fleet.tables.writing import (
    XLSX_TYPE,
    file_response,
    streamed_response,
    table_response,
    workbook_response,
)
from fleet.ui import menu

menu.add_item(menu.DATA, _("Export"), "exports", order=71, roles=[Role.MANAGER])


def _kind(name: str) -> Kind:
    if name not in KINDS:
        raise Http404
    return KINDS[name]


@allow(Role.MANAGER)
def exports(request: Request) -> HttpResponseBase:
    tables = []
    for kind in file_kinds():
        rows = kind.visible(request.user)
        tables.append((kind, (rows.filter(voided_at=None) if kind.is_record else rows).count()))
    return render(request, "fleet/imports/exports.html", {"tables": tables})


@allow(Role.MANAGER)
def export_all(request: Request, fmt: str) -> HttpResponseBase:
    name = f"meantime-{timezone.localdate()}"
    if fmt == "xlsx":
        return workbook_response(name, all_tables(request.user))
    if fmt != "zip":
        raise Http404
    return streamed_response(name, fmt, zipped_tables(request.user), "application/zip")


@allow(Role.MANAGER)
def export_kind(request: Request, kind: str, fmt: str) -> HttpResponseBase:
    return table_response(*table_of(_kind(kind), request.user), fmt)


@allow(Role.CLERK)
def template(request: Request, kind: str, fmt: str) -> HttpResponseBase:
    name = f"{kind}-template"
    if fmt != "xlsx":
        return table_response(name, list(map(heading, template_columns(_kind(kind)))), [], fmt)
    file = io.BytesIO()
    write_template(file, _kind(kind))
    return file_response(name, fmt, file, XLSX_TYPE)


urlpatterns = [
    path("exports/", exports, name="exports"),
    path("exports/all.<slug:fmt>", export_all, name="export-all"),
    path("exports/<slug:kind>.<slug:fmt>", export_kind, name="export-kind"),
    path("imports/templates/<slug:kind>.<slug:fmt>", template, name="import-template"),
]
