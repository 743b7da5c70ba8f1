"""Writing a maintainability sheet: by form, as a grid, from a file, or from another sheet."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.tables.writing import table_response
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.models.sheets import Section, Sheet, SheetLine
from maintenance.sheets import files, writes
from maintenance.sheets import forms as sheet_forms
from maintenance.sheets.forms import GRID_ROWS, add_refusal, line_grid
from maintenance.sheets.sections import LAYOUTS


def _form_page(
    request: Request,
    form: forms.BaseForm,
    write: Callable[[], Sheet],
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponseBase:
    if form.is_valid():
        try:
            return redirect("sheet", write().pk)
        except ValidationError as error:
            add_refusal(form, error)
    return render_page(request, template, {"form": form, **context})


@allow(Role.ENGINEER)
def edit_sheet(request: Request, sheet_id: int | None = None) -> HttpResponseBase:
    sheet = get_object_or_404(Sheet, pk=sheet_id) if sheet_id is not None else Sheet()
    asked, initial = request.GET.get("model", ""), {}
    if not sheet.pk and asked.isdecimal() and len(asked) < 18:
        model = get_object_or_404(VehicleModel, pk=int(asked))
        initial = {"model": model, "code": model.code, "name": model.name, "unit": model.unit}
    form = sheet_forms.SheetForm(request.POST or None, instance=sheet, initial=initial)
    return _form_page(
        request,
        form,
        lambda: writes.save_sheet(sheet=sheet, values=form.cleaned_data),
        "maintenance/sheets/edit.html",
        sheet=sheet,
        title=_("Maintainability sheet") if sheet.pk else _("New maintainability sheet"),
        cancel=reverse("sheet", args=[sheet.pk]) if sheet.pk else reverse("sheets"),
    )


@allow(Role.CLERK, write=Role.ENGINEER)
def edit_lines(request: Request, sheet_id: int) -> HttpResponseBase:
    sheet = get_object_or_404(Sheet, pk=sheet_id)
    section = request.GET.get("section", Section.SERVICE)
    if section not in LAYOUTS:
        raise Http404
    lines = list(sheet.lines.filter(section=section))
    page = Paginator(lines, GRID_ROWS).get_page(request.GET.get("rows"))
    grid, refusals = line_grid(request.POST or None, section, page.object_list), []  # type: ignore[arg-type]
    seen = request.POST.get("version", str(sheet.version))
    if request.method == "POST" and grid.is_valid():
        start = (page.number - 1) * GRID_ROWS
        lines[start : start + GRID_ROWS] = [row.line for row in grid if row.line]
        version = int(seen) if seen.isdecimal() and len(seen) < 18 else 0
        try:
            writes.replace_sections(sheet=sheet, lines={section: lines}, version=version)
            messages.success(request, _("Saved."))
            return redirect(request.get_full_path())
        except ValidationError as error:
            refusals = error.messages
    context = {
        "sheet": sheet,
        "section": section,
        "sections": Section.choices,
        "layout": LAYOUTS[section],
        "grid": grid,
        "page": page,
        "version": seen,
        "refusals": refusals,
        "table": Table(request, lines, _line_columns(section), name=section),
    }
    return render_page(request, "maintenance/sheets/lines.html", context)


def _line_columns(section: str) -> list[Column]:
    layout, kinds = LAYOUTS[section], {"number": "exact", "yes_no": "bool"}
    return [
        Column(
            name,
            layout.label(name),
            kinds.get(files.TYPES[name], "text"),
            value=SheetLine.get_work_class_display if name == "work_class" else None,
        )
        for name in layout.fields
    ]


@allow(Role.ENGINEER)
def import_lines(request: Request, sheet_id: int) -> HttpResponseBase:
    sheet = get_object_or_404(Sheet, pk=sheet_id)
    form = sheet_forms.ImportForm(request.POST or None, request.FILES or None)

    def write() -> Sheet:
        given = form.cleaned_data
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "sheet")
            copy.write_bytes(given["file"].read(files.MAX_BYTES + 1))
            formats = {name: given[name] or None for name in ("decimal", "encoding")}
            contents = files.read_sheet(copy, section=given["section"], **formats)
        writes.import_sheet(sheet=sheet, contents=contents)
        count = sum(map(len, contents.lines.values()))
        messages.success(request, _("Lines imported: %(count)d.") % {"count": count})
        if contents.ignored:
            messages.warning(request, contents.warning)
        return sheet

    return _form_page(
        request,
        form,
        write,
        "maintenance/sheets/import.html",
        sheet=sheet,
        title=_("Import into %(sheet)s") % {"sheet": sheet},
        intro=_("Each section in the file replaces that section of the sheet. The others stay."),
        submit=_("Import"),
        cancel=reverse("sheet", args=[sheet.pk]),
        layouts=[(value, label, LAYOUTS[value]) for value, label in Section.choices],
    )


@allow(Role.ENGINEER)
def copy_lines(request: Request, sheet_id: int) -> HttpResponseBase:
    sheet = get_object_or_404(Sheet, pk=sheet_id)
    form = sheet_forms.CopyForm(request.POST or None, target=sheet)

    def write() -> Sheet:
        writes.copy_lines(source=form.cleaned_data["source"], target=sheet)
        messages.success(request, _("Copied. Now change what differs in this design."))
        return sheet

    return _form_page(
        request,
        form,
        write,
        title=_("Copy into %(sheet)s") % {"sheet": sheet},
        intro=_("All lines of this sheet are replaced. Its main parameter stays its own."),
        submit=_("Copy"),
        cancel=reverse("sheet", args=[sheet.pk]),
    )


@allow(Role.CLERK)
def download(request: Request, sheet_id: int) -> HttpResponseBase:
    sheet = get_object_or_404(Sheet, pk=sheet_id)
    rows = list(files.sheet_rows(sheet))
    return table_response("maintainability", files.HEADER, rows, request.GET.get("format", "xlsx"))


@allow(Role.ENGINEER)
@require_POST
def delete_sheet(request: Request, sheet_id: int) -> HttpResponseBase:
    writes.delete_sheet(sheet=get_object_or_404(Sheet, pk=sheet_id))
    messages.success(request, _("The sheet is deleted."))
    return redirect("sheets")


urlpatterns = [
    path("maintainability/new/", edit_sheet, name="sheet-new"),
    *(
        path(f"maintainability/<int:sheet_id>/{name}/", view, name=f"sheet-{name}")
        for name, view in (
            ("edit", edit_sheet),
            ("lines", edit_lines),
            ("import", import_lines),
            ("copy", copy_lines),
            ("download", download),
            ("delete", delete_sheet),
        )
    ),
]
