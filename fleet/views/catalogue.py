"""Models and the component tree. Everyone reads them; engineers edit them."""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count, Q
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms import catalogue as forms
from fleet.forms.filters import ComponentSearch, Search
from fleet.kinds.base import KINDS
from fleet.models.catalogue import Component, Fitment, VehicleModel
from fleet.models.records import Failure
from fleet.queries.search import components_like
from fleet.ui import menu
from fleet.ui.editing import edit_page
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.writes.merging import merge_components
from fleet.writes.tree import install_catalogue

menu.add_item(
    menu.DATA, gettext_lazy("Model catalogue"), "models", order=10, also=["model-new", "model-edit"]
)
menu.add_item(
    menu.DATA,
    gettext_lazy("Component catalogue"),
    "components",
    order=11,
    roles=[Role.ENGINEER],
    also=["component-new", "component-edit", "component-merge"],
)
menu.add_model_tab(gettext_lazy("Component tree"), "model-tree", topic=menu.TREE)


def _tree_page(model: VehicleModel) -> str:
    return reverse("model-tree", args=[model.pk])


@allow(Role.CLERK)
def models(request: Request) -> HttpResponseBase:
    search = Search(request)
    fitted = dict(Fitment.objects.values_list("model").annotate(Count("pk")))
    rows = search.apply(VehicleModel.objects.all())
    table = Table(
        request,
        list(rows.annotate(in_service=Count("vehicles", filter=Q(vehicles__retired_on=None)))),
        [
            Column("code", _("Code"), link=lambda model: reverse("model", args=[model.pk])),
            Column("name", _("Name"), wide=True),
            Column("unit", _("Unit"), value=VehicleModel.get_unit_display, wide=True),
            Column("normative_life", _("Normative life"), "exact", wide=True),
            Column(
                "in_service",
                _("Vehicles in service"),
                "integer",
                link=lambda model: f"{reverse('vehicles')}?model={model.pk}&state=active",
            ),
            Column(
                "components",
                _("Components"),
                "integer",
                value=lambda model: fitted.get(model.pk, 0),
                link=_tree_page,
            ),
        ],
        name="models",
        sort="code",
        empty=_("No models here. An engineer adds them, and so does an import of vehicles."),
    )
    actions = [(_("Add a model"), reverse("model-new"))] if request.user.is_engineer else []
    context = {"title": _("Model catalogue"), "filters": search, "table": table, "actions": actions}
    return render_page(request, "list_page.html", context)


@allow(Role.ENGINEER)
def edit_model(request: Request, model_id: int | None = None) -> HttpResponseBase:
    model = None if model_id is None else get_object_or_404(VehicleModel, pk=model_id)
    unit = model and model.unit

    def then(saved: VehicleModel) -> str:
        if unit and saved.unit != unit:
            messages.info(request, forms.UNCONVERTED)
        return _tree_page(saved)

    return edit_page(
        request,
        forms.VehicleModelForm,
        instance=model,
        title=_("Edit %(name)s") % {"name": model} if model else _("Add a model"),
        then=then,
        cancel=_tree_page(model) if model else reverse("models"),
    )


def _in_tree_order(model: VehicleModel) -> Iterator[dict[str, Any]]:
    """The model's components, each under its assembly, whether or not that is itself fitted."""
    fitments = {fitment.component_id: fitment for fitment in model.fitments.all()}
    children: dict[int | None, list[Component]] = {}
    for component in sorted(Component.objects.prefetch_related("modes"), key=str):
        children.setdefault(component.parent_id, []).append(component)

    def under(parent: int | None, depth: int) -> Iterator[dict[str, Any]]:
        for component in children.get(parent, []):
            below, fitment = list(under(component.pk, depth + 1)), fitments.get(component.pk)
            if below or fitment:
                yield {"component": component, "fitment": fitment, "depth": depth}
                yield from below

    return under(None, 0)


def _tree_columns(model: VehicleModel, editor: bool) -> list[Column]:
    def name(row: dict[str, Any]) -> str:
        indent = SafeString('<span class="indent"></span>' * row["depth"])
        component = row["component"]
        text = component if row["depth"] else format_html("<strong>{}</strong>", component)
        if editor:
            url = f"{reverse('component-edit', args=[component.pk])}?next={_tree_page(model)}"
            text = format_html('<a href="{}">{}</a>', url, text)
        return format_html("{}{}", indent, text)

    def button(row: dict[str, Any]) -> str:
        url = reverse("fitment-edit", args=[model.pk, row["component"].pk])
        link = format_html(
            '<a class="button small" href="{}">{}</a>', url, _("Positions and costs")
        )
        return link if row["fitment"] else ""

    def modes(row: dict[str, Any]) -> str:
        return ", ".join(mode.name for mode in row["component"].modes.all())

    def positions(row: dict[str, Any]) -> str:
        return ", ".join(row["fitment"].positions) if row["fitment"] else ""

    def safety(row: dict[str, Any]) -> str:
        return _("Yes") if row["fitment"] and row["fitment"].safety_critical else ""

    columns = [
        Column("name", _("Component"), "html", value=name, export=lambda row: row["component"]),
        Column("component.code", _("Code"), wide=True),
        Column("positions", _("Positions"), value=positions, wide=editor),
        Column("modes", _("Failure modes"), value=modes, wide=True),
        Column("fitment.preventive_cost", _("Preventive cost"), "money", wide=True),
        Column("fitment.failure_cost", _("Failure cost"), "money", wide=True),
        Column("safety", _("Safety-critical"), value=safety, wide=True),
    ]
    return [*columns, Column("edit", "", "html", value=button)] if editor else columns


@allow(Role.CLERK, write=Role.ENGINEER)
def tree(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    form, search = forms.CatalogueForm(request.POST or None), Search(request)
    if form.is_valid():
        try:
            name = form.cleaned_data["catalogue"]
            added = install_catalogue(model=model, name=name, actor=request.user)
            messages.success(request, _("Components added: %(count)s.") % {"count": added})
            return redirect(_tree_page(model))
        except ValidationError as refusal:
            form.add_error(None, " ".join(refusal.messages))
    found = set(components_like(Component.objects.all(), request.GET.get("q", "")))
    rows = list(_in_tree_order(model))
    table = Table(
        request,
        [row for row in rows if row["component"] in found],
        _tree_columns(model, request.user.is_engineer),
        name="component-tree",
        per_page=500,
    )
    context = {"model": model, "table": table, "form": form, "filters": search, "bare": not rows}
    return render_page(request, "fleet/tree.html", context)


@allow(Role.ENGINEER)
def edit_fitment(request: Request, model_id: int, component_id: int) -> HttpResponseBase:
    fitment = get_object_or_404(Fitment, model=model_id, component=component_id)
    return edit_page(
        request,
        forms.FitmentForm,
        instance=fitment,
        title=str(fitment),
        intro=_("These values hold for this model only."),
        then=lambda _fitment: _tree_page(fitment.model),
        cancel=_tree_page(fitment.model),
    )


@allow(Role.ENGINEER)
def components(request: Request) -> HttpResponseBase:
    search = ComponentSearch(request)

    def fitted_to(component: Component) -> str:
        return ", ".join(fitment.model.code for fitment in component.fitments.all())

    table = Table(
        request,
        search.apply(KINDS["components"].visible(request.user)),
        [
            Column(
                "name", _("Name"), value=str, link=lambda c: reverse("component-edit", args=[c.pk])
            ),
            Column("code", _("Code"), sort="key", wide=True),
            Column("parent", _("Part of"), sort="parent.name"),
            Column("aliases", _("Other names"), value=lambda c: ", ".join(c.aliases), wide=True),
            Column("models", _("Models"), value=fitted_to, wide=True),
        ],
        name="components",
        sort="name",
        empty=_("No components here. Add one, or start a model from a built-in catalogue."),
    )
    actions = [(_("Add a component"), reverse("component-new"))]
    context = {
        "title": _("Component catalogue"),
        "filters": search,
        "table": table,
        "actions": actions,
    }
    return render_page(request, "list_page.html", context)


@allow(Role.ENGINEER)
def edit_component(request: Request, component_id: int | None = None) -> HttpResponseBase:
    component = None if component_id is None else get_object_or_404(Component, pk=component_id)
    merge = component and [
        (_("Merge into another"), reverse("component-merge", args=[component.pk]))
    ]
    return edit_page(
        request,
        forms.ComponentForm if component else forms.NewComponentForm,
        instance=component,
        initial=None if component else {"models": request.GET.getlist("models")},
        title=_("Edit %(name)s") % {"name": component} if component else _("Add a component"),
        then=lambda _component: reverse("components"),
        cancel=reverse("components"),
        actions=merge,
    )


@allow(Role.ENGINEER)
def merge(request: Request, component_id: int) -> HttpResponseBase:
    duplicate = get_object_or_404(Component, pk=component_id)
    form = forms.MergeForm(request.POST or None, duplicate)
    if form.is_valid():
        try:
            merge_components(
                duplicate=duplicate, into=form.cleaned_data["into"], actor=request.user
            )
            messages.success(request, _("Merged."))
            return redirect("components")
        except ValidationError as refusal:
            form.add_error(None, refusal)
    intro = _(
        "Its records (cards: %(count)s), parts and settings move to the component you choose, "
        "which will also answer to its code and names. This cannot be undone."
    )
    context = {
        "form": form,
        "title": _("Merge %(name)s") % {"name": f"{duplicate} ({duplicate.code})"},
        "intro": intro % {"count": Failure.objects.live().filter(component=duplicate).count()},
        "submit": _("Merge"),
        "danger": True,
        "cancel": reverse("component-edit", args=[duplicate.pk]),
    }
    return render_page(request, "form_page.html", context)


urlpatterns = [
    path("models/", models, name="models"),
    path("models/new/", edit_model, name="model-new"),
    path("models/<int:model_id>/edit/", edit_model, name="model-edit"),
    path("models/<int:model_id>/tree/", tree, name="model-tree"),
    path("models/<int:model_id>/tree/<int:component_id>/", edit_fitment, name="fitment-edit"),
    path("components/", components, name="components"),
    path("components/new/", edit_component, name="component-new"),
    path("components/<int:component_id>/edit/", edit_component, name="component-edit"),
    path("components/<int:component_id>/merge/", merge, name="component-merge"),
]
