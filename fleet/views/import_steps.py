"""The steps between an upload and its preview. A step with nothing to ask is passed over."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, View, allow
from fleet.forms.import_columns import ColumnsForm, layouts_of
from fleet.forms.import_file import DELIMITERS, FormatForm, kind_label
from fleet.forms.import_questions import QuestionsForm
from fleet.forms.import_values import ValuesForm
from fleet.imports.plan import ALL, Plan
from fleet.models.imports import Import, Job, State
from fleet.views.imports import batch_of
from fleet.writes.imports import revise


def step(view: Callable[[Request, Import, Plan], HttpResponseBase]) -> View:
    """A step is open on a draft that has been read, and that no worker has."""

    @allow(Role.ENGINEER)
    @wraps(view)
    def guarded(request: Request, import_id: int) -> HttpResponseBase:
        batch = batch_of(request, import_id)
        if batch.job or batch.state != State.DRAFT or not batch.survey:
            return redirect("import", batch.pk)
        return view(request, batch, Plan.from_json(batch.plan))

    return guarded


def _posted(request: Request) -> Any:
    return request.POST if request.method == "POST" else None


def _page(request: Request, batch: Import, name: str, number: int, **own: Any) -> HttpResponseBase:
    kind = batch.plan["kind"]
    context = {"batch": batch, "step": number, "holds": kind_label(kind), **own}
    asked = [each for each in batch.survey.get("questions", ()) if each["step"] == name]
    context["asked"] = asked[0]["text"] if asked and not batch.plan.get("asked") else ""
    context["notes"] = Plan.from_json(batch.plan).notes_on(name)
    return render(request, f"fleet/imports/{name}.html", context | {"whole_export": kind == ALL})


def _go_on(request: Request, batch: Import, plan: Plan, done: int) -> HttpResponseBase:
    """Keep the answers, and open the next step that has a question, or else the preview."""
    following = "import"
    if plan.kind != ALL:
        if done < 3 and ValuesForm(None, plan, batch.survey).fields:
            following = "import-values"
        elif done < 4 and QuestionsForm(None, plan, batch.survey).fields:
            following = "import-questions"
    job = Job.PREVIEW if following == "import" else ""
    revise(batch=batch, plan=plan, user=request.user, job=job)
    return redirect(following, batch.pk)


@step
def columns(request: Request, batch: Import, plan: Plan) -> HttpResponseBase:
    form = None if plan.kind == ALL else ColumnsForm(_posted(request), plan, batch.survey)
    if request.method == "POST" and (form is None or form.is_valid()):
        return _go_on(request, batch, form.plan() if form else plan, 2)
    separators = dict(DELIMITERS.values())
    return _page(
        request,
        batch,
        "columns",
        2,
        form=form,
        plan=plan,
        format_form=FormatForm(None, plan, batch.survey),
        layouts=layouts_of(batch.survey),
        rows=sum(sheet["rows"] for sheet in batch.survey["sheets"]),
        separator=separators.get(batch.survey["delimiter"], batch.survey["delimiter"]),
    )


@step
def values(request: Request, batch: Import, plan: Plan) -> HttpResponseBase:
    if not plan.layouts:
        return redirect("import-columns", batch.pk)
    form = ValuesForm(_posted(request), plan, batch.survey)
    if form.is_valid():
        return _go_on(request, batch, form.plan(), 3)
    return _page(request, batch, "values", 3, form=form)


@step
def questions(request: Request, batch: Import, plan: Plan) -> HttpResponseBase:
    if not plan.layouts:
        return redirect("import-columns", batch.pk)
    form = QuestionsForm(_posted(request), plan, batch.survey)
    if form.is_valid():
        return _go_on(request, batch, form.plan(), 4)
    return _page(request, batch, "questions", 4, form=form)


@allow(Role.ENGINEER)
@require_POST
def read_again(request: Request, import_id: int) -> HttpResponseBase:
    batch = batch_of(request, import_id)
    form = FormatForm(request.POST, Plan.from_json(batch.plan))
    if form.is_valid():
        revise(batch=batch, plan=form.plan(), user=request.user, job=Job.SURVEY)
    return redirect("import", batch.pk)


@allow(Role.ENGINEER)
@require_POST
def check_again(request: Request, import_id: int) -> HttpResponseBase:
    batch = batch_of(request, import_id)
    if batch.survey:
        revise(batch=batch, plan=Plan.from_json(batch.plan), user=request.user, job=Job.PREVIEW)
    return redirect("import", batch.pk)


urlpatterns = [
    path("imports/<int:import_id>/format/", read_again, name="import-format"),
    path("imports/<int:import_id>/columns/", columns, name="import-columns"),
    path("imports/<int:import_id>/values/", values, name="import-values"),
    path("imports/<int:import_id>/questions/", questions, name="import-questions"),
    path("imports/<int:import_id>/check/", check_again, name="import-check"),
]
