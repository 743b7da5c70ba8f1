"""The list of imports, the upload, and the page on which one import stands at any stage."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from fleet.access import Request, Role, allow
from fleet.forms.import_file import (
    DoubtForm,
    FormatForm,
    NamesakesForm,
    SearchForm,
    StartForm,
    UploadForm,
    kind_label,
)
from fleet.imports import files
from fleet.imports.plan import ALL, AUTO, Plan
from fleet.imports.presenting import outcome_context, report_context
from fleet.kinds.base import file_kinds
from fleet.models.imports import Import, Job, SavedMapping, State
from fleet.tables import limits
from fleet.ui import menu
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.writes import imports as writes

# What a form adds to its file.
FORM_BYTES = 64 * 1024

menu.add_item(
    menu.DATA,
    gettext_lazy("Import"),
    "imports",
    order=70,
    roles=[Role.ENGINEER],
    also=["import", "import-columns", "import-values", "import-questions"],
)


def batch_of(request: Request, import_id: int) -> Import:
    return get_object_or_404(Import.objects.restrict(request.user), pk=import_id)


@csrf_exempt
@allow(Role.ENGINEER)
def imports(request: Request) -> HttpResponseBase:
    """The size is judged before the check for forgery, which would take in the whole upload."""
    length = request.headers.get("Content-Length", "")
    if length.isdecimal() and int(length) > limits.MAX_BYTES + FORM_BYTES:
        messages.error(request, limits.too_large())
        return _list(request, UploadForm(), status=413)
    return _upload(request)


@csrf_protect
def _upload(request: Request) -> HttpResponseBase:
    if request.method != "POST":
        return _list(request, UploadForm(initial={"kind": request.GET.get("kind", AUTO)}))
    form = UploadForm(request.POST, request.FILES)
    if not form.is_valid():
        return _list(request, form)
    file = form.cleaned_data["file"]
    batch = writes.upload(user=request.user, name=file.name, file=file, plan=form.plan())
    return redirect("import", batch.pk)


def _status(batch: Import) -> str:
    if batch.job:
        return batch.get_job_display()
    return _("stopped") if batch.error and batch.state == State.DRAFT else batch.get_state_display()


def _count(status: str, label: str, **options: Any) -> Column:
    def value(batch: Import) -> int | None:
        return None if batch.state == State.DRAFT else batch.report["counts"][status]

    return Column(status, label, "integer", value=value, sort=False, **options)


def _list(request: Request, form: UploadForm, status: int = 200) -> HttpResponseBase:
    batches = Import.objects.restrict(request.user).select_related("user").defer("survey", "made")
    search = SearchForm(request.GET)
    if search.is_valid():
        batches = batches.filter(file_name__icontains=search.cleaned_data["q"])
    columns = [
        Column("file_name", _("File"), link=lambda batch: reverse("import", args=[batch.pk])),
        Column(
            "kind", _("Holds"), value=lambda b: kind_label(b.plan["kind"]), sort=False, wide=True
        ),
        Column("created_at", _("Uploaded"), "datetime", wide=True),
        Column("user", _("By"), value=lambda b: str(b.user or _("command line")), wide=True),
        Column(
            "state",
            _("State"),
            value=_status,
            tone=lambda b: "bad" if b.error else "good" if b.state == State.DONE else "info",
        ),
        _count("created", _("Created")),
        _count("updated", _("Updated"), wide=True),
        _count("unchanged", _("Unchanged"), wide=True),
        _count("refused", _("Refused"), wide=True),
    ]
    empty = _("No import matches.") if request.GET.get("q") else _("Nothing has been imported yet.")
    context = {
        "form": form,
        "search": search,
        "table": Table(request, batches, columns, name="imports", sort="-created_at", empty=empty),
        "kinds": file_kinds(),
        "mappings": SavedMapping.objects.defer("plan"),
    }
    return render_page(request, "fleet/imports/list.html", context, status=status)


@allow(Role.ENGINEER)
def one_import(request: Request, import_id: int) -> HttpResponseBase:
    batch = batch_of(request, import_id)
    plan = Plan.from_json(batch.plan)
    context: dict[str, Any] = {"batch": batch, "plan": plan, "holds": kind_label(plan.kind)}
    if batch.job:
        page = "working"
    elif batch.state != State.DRAFT:
        page = "done"
        context |= report_context(request, batch) | outcome_context(batch)
    elif batch.question:
        form: DoubtForm | NamesakesForm
        if batch.question["type"] == "namesakes":
            form = NamesakesForm(request.POST or None, plan, batch.file_name)
        else:
            form = DoubtForm(request.POST or None, plan, batch.question)
        if form.is_valid():
            writes.revise(batch=batch, plan=form.plan(), user=request.user, job=Job.PREVIEW)
            return redirect("import", batch.pk)
        page, context["form"] = "doubt", form
    elif batch.error:
        page, context["format_form"] = "stopped", FormatForm(None, plan)
    elif batch.report:
        page = "preview"
        name = writes.name_for_mapping(batch)
        context |= report_context(request, batch) | {"form": StartForm(initial={"mapping": name})}
    else:
        asked = batch.survey.get("questions") if plan.auto else None
        return redirect(f"import-{asked[0]['step'] if asked else 'columns'}", batch.pk)
    context |= {"step": 5 if batch.survey else 1, "whole_export": plan.kind == ALL}
    return render_page(request, f"fleet/imports/{page}.html", context)


@allow(Role.ENGINEER)
def progress(request: Request, import_id: int) -> HttpResponse:
    batch = batch_of(request, import_id)
    if not batch.job:
        return HttpResponseClientRefresh()
    return render(request, "fleet/imports/progress.html", {"batch": batch})


@allow(Role.ENGINEER)
@require_POST
def start(request: Request, import_id: int) -> HttpResponseBase:
    """Only what has been previewed is imported."""
    batch, form = batch_of(request, import_id), StartForm(request.POST)
    if batch.report and form.is_valid():
        plan = replace(Plan.from_json(batch.plan), skip_invalid=form.cleaned_data["skip_invalid"])
        started = writes.revise(batch=batch, plan=plan, user=request.user, job=Job.LOAD)
        if started and (name := form.cleaned_data["mapping"]):
            # A later file of a few rows may not show whether its day or its month comes first.
            writes.save_mapping(name=name, plan=replace(plan, **batch.report.get("written", {})))
    return redirect("import", batch.pk)


@allow(Role.ENGINEER)
@require_POST
def undo(request: Request, import_id: int) -> HttpResponseBase:
    writes.ask_to_undo(batch=batch_of(request, import_id), user=request.user)
    return redirect("import", import_id)


@allow(Role.ENGINEER)
@require_POST
def discard(request: Request, import_id: int) -> HttpResponseBase:
    if writes.discard(batch=batch_of(request, import_id)):
        return redirect("imports")
    return redirect("import", import_id)


@allow(Role.ENGINEER)
def refused_rows(request: Request, import_id: int) -> HttpResponseBase:
    batch = batch_of(request, import_id)
    fmt = files.refused_format(batch)
    if fmt is None:
        raise Http404
    return _download(batch, fmt, f"{PurePath(batch.file_name).stem}-refused.{fmt}")


@allow(Role.ENGINEER)
def original(request: Request, import_id: int) -> HttpResponseBase:
    batch = batch_of(request, import_id)
    if batch.user is None:
        raise Http404
    return _download(batch, files.UPLOAD, batch.file_name)


def _download(batch: Import, part: str, name: str) -> HttpResponseBase:
    return StreamingHttpResponse(
        files.blocks(batch, part),
        content_type="application/octet-stream",
        headers={"Content-Disposition": content_disposition_header(True, name) or ""},
    )


@allow(Role.ENGINEER)
@require_POST
def forget_mapping(request: Request, mapping_id: int) -> HttpResponseBase:
    get_object_or_404(SavedMapping, pk=mapping_id).delete()
    return redirect("imports")


urlpatterns = [
    path("imports/", imports, name="imports"),
    path("imports/<int:import_id>/", one_import, name="import"),
    path("imports/<int:import_id>/progress/", progress, name="import-progress"),
    path("imports/<int:import_id>/start/", start, name="import-start"),
    path("imports/<int:import_id>/undo/", undo, name="import-undo"),
    path("imports/<int:import_id>/discard/", discard, name="import-discard"),
    path("imports/<int:import_id>/original/", original, name="import-original"),
    path("imports/<int:import_id>/refused/", refused_rows, name="import-refused"),
    path("imports/mappings/<int:mapping_id>/delete/", forget_mapping, name="import-mapping-delete"),
]
