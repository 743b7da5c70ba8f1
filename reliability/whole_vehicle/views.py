"""The whole vehicle: its block diagram, its limiting parts and what would help."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.contrib import messages
from django.forms import model_to_dict
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.writes.base import Refused
from reliability.engine import read
from reliability.history.tree import read_tree
from reliability.models.blocks import Block
from reliability.whole_vehicle.forms import BlockForm, WhatIfForm, arrangement
from reliability.whole_vehicle.writes import set_block

Row = dict[str, Any]
LIMITING = 3
BASES = {
    "fitted": (pgettext_lazy("basis", "fitted law"), None),
    "entered": (pgettext_lazy("basis", "entered law"), "info"),
    "rate": (pgettext_lazy("basis", "observed rate"), "info"),
    "none": (pgettext_lazy("basis", "no failures yet"), "info"),
    "failed": (pgettext_lazy("basis", "analysis failed; observed rate"), "bad"),
    "parts": (pgettext_lazy("basis", "sum of its parts"), None),
    "mode": (pgettext_lazy("basis", "share of its element"), None),
}

menu.add_model_tab(gettext_lazy("Whole vehicle"), "whole-vehicle", order=20, also=["block"])


@allow(Role.CLERK)
def whole_vehicle(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    result = read(model.pk, "vehicle").data
    context: Row = {"model": model, "result": result}
    if result:
        elements = result["elements"]
        ranked = sorted(elements, key=lambda element: -(element["shares"]["failures"] or 0))
        ranked = [element for element in ranked if element["shares"]["failures"]]
        context["diagram"] = _nested(request, model, elements, ranked[:LIMITING])
    if result and not result["reason"]:
        redundant = (
            result["stops"]["expected_failures"] < 0.999 * result["operated"]["expected_failures"]
        )
        context |= {
            "redundant": redundant,
            "cards": reverse("cards", query={"model": model.pk, "counted": 1}),
            "unassigned_cards": reverse(
                "cards", query={"model": model.pk, "unstated": "component", "counted": 1}
            ),
            "limiting": ranked[:LIMITING],
            "limiting_share": sum(element["shares"]["failures"] for element in ranked[:LIMITING]),
            "extrapolated": result["horizon"] > 1.5 * (result["greatest_usage"] or 0),
            "notes": [element for element in elements if element["note"]],
            "renewal_chart": _renewal_chart(model, result, redundant),
            "mission_chart": _mission_chart(model, result),
            "limiting_table": _limiting_table(request, model, ranked),
            "elements_table": _elements_table(request, model, elements),
            "what_if": _what_if(request, elements, ranked[0]) if ranked else None,
        }
    return render_page(request, "reliability/whole_vehicle/whole_vehicle.html", context)


@allow(Role.ENGINEER)
def block(request: Request, model_id: int, component_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    part = read_tree(model.pk, ()).get(component_id)
    if part is None:
        raise Http404
    stored = Block.objects.filter(model=model, component=component_id).first()
    data = request.POST if request.method == "POST" else None
    form = BlockForm(part, model.unit, data, initial=model_to_dict(stored or Block()))
    if form.is_valid():
        try:
            set_block(
                model=model, component=part.record, values=form.cleaned_data, actor=request.user
            )
        except Refused as refusal:
            form.add_error(None, refusal)
        else:
            messages.success(request, _("The block is saved."))
            return redirect("whole-vehicle", model.pk)
    context = {
        "title": part.name,
        "intro": _("Its block in the diagram of %(model)s.") % {"model": model},
        "form": form,
        "draft": True,
        "cancel": reverse("whole-vehicle", args=[model.pk]),
    }
    return render_page(request, "form_page.html", context)


def _basis(element: Row) -> str:
    return "parts" if element["parts"] and element["basis"] == "none" else element["basis"]


def _nested(
    request: Request, model: VehicleModel, elements: list[Row], limiting: list[Row]
) -> list[Row]:
    """The blocks as a tree, with what the template needs to draw each."""
    target = "block" if request.user.is_engineer else "component"
    under: dict[str | None, list[Row]] = {None: []}
    for element in elements:
        needed, count = element["positions_needed"], len(element["positions"])
        basis = _basis(element)
        under[element["parent"]].append(
            element
            | {
                "url": reverse(target, args=[model.pk, element["id"]]),
                "children": under.setdefault(element["component"], []),
                "limiting": element in limiting,
                "mark": BASES[basis][0] if BASES[basis][1] else "",
                "drawn": basis != "parts",
                "positions_rule": arrangement(needed, count) if needed < count else "",
                "parts_rule": arrangement(element["parts_needed"], element["parts"])
                if element["parts_needed"] < element["parts"]
                else "",
            }
        )
    return under[None]


def _what_if(request: Request, elements: list[Row], worst: Row) -> Row:
    asked = {name: value for name in ("part", "factor") if (value := request.GET.get(name))}
    elements = [element for element in elements if element["operated"]["expected_failures"]]
    form = WhatIfForm(elements, {"part": worst["id"], "factor": "2"} | asked)
    if not form.is_valid():
        return {"form": form}
    element = next(each for each in elements if each["id"] == form.cleaned_data["part"])
    outcome = next(o for o in element["what_if"] if o["factor"] == form.cleaned_data["factor"])
    return {"form": form, "element": element, **outcome}


def _renewal_chart(model: VehicleModel, result: Row, redundant: bool) -> Chart:
    chart = Chart(
        _("Failures of one vehicle, from new"),
        x=formats.with_unit(_("Usage"), model.unit),
        y=_("Failures"),
        note=_(
            "The curves assume that parts run to failure and are then renewed. What was observed "
            "checks them only where preventive replacements and patches are few."
        ),
    )
    observed = [point for point in result["observed"] if point["age"] <= result["horizon"]]
    chart.curve(_("Observed"), observed, color="muted")
    chart.curve(_("As operated"), result["operated"]["curve"], color=0)
    chart.curve(_("As designed"), result["designed"]["curve"], dash=True, color=1)
    return chart.curve(
        _("Stops of the vehicle"), result["stops"]["curve"] if redundant else None, color=2
    )


def _mission_chart(model: VehicleModel, result: Row) -> Chart:
    chart = Chart(
        _("Chance that a new vehicle runs this far with no repair"),
        x=formats.with_unit(_("Usage"), model.unit),
        y=_("Still running"),
        y_percent=True,
    )
    return chart.curve(_("Still running"), result["mission"])


def _name_column(model: VehicleModel, **options: Any) -> Column:
    def link(element: Row) -> str:
        return reverse("component", args=[model.pk, element["id"]])

    return Column("name", _("Component"), link=link, **options)


def _cards(model: VehicleModel, row: Row) -> str:
    """The failures of an element with all under it, or of one of its modes."""
    query = {"model": model.pk, "component": row["id"], "counted": 1}
    if "mode" in row:
        query |= {"mode": row["mode"]} if row["mode"] else {"unstated": "mode"}
    return reverse("cards", query=query)


def _with_modes(elements: list[Row]) -> Iterator[Row]:
    for element in elements:
        yield element
        for mode in element["modes"]:
            # The element's name stays in it, for a sorted table and for a spreadsheet.
            name = f"{element['name']}: {mode['mode'] or _('mode not stated')}"
            yield element | mode | {"name": name, "depth": element["depth"] + 1, "basis": "mode"}


def _limiting_table(request: Request, model: VehicleModel, ranked: list[Row]) -> Table:
    columns = [
        _name_column(model),
        Column("shares.failures", _("Share of expected failures"), "bar"),
        Column("shares.downtime", _("Share of downtime"), "bar", wide=True),
        Column("shares.cost", _("Share of cost"), "bar", wide=True),
        Column("failures", _("Failures"), "integer", link=partial(_cards, model), wide=True),
        Column(
            "safety_critical",
            _("Safety"),
            value=lambda element: _("safety-critical") if element["safety_critical"] else "",
            tone=lambda element: "warn",
        ),
    ]
    return Table(
        request,
        ranked,
        columns,
        name="limiting",
        sort="-shares.failures",
        title=_("Limiting parts"),
        per_page=10,
    )


def _elements_table(request: Request, model: VehicleModel, elements: list[Row]) -> Table:
    h_help = _("The failures expected of one vehicle by that usage, at all positions.")
    l_help = _("That usage over the failures expected by then.")
    cards = partial(_cards, model)
    columns = [
        _name_column(
            model,
            value=lambda e: "\N{EM SPACE}" * e["depth"] + e["name"],
            export=lambda e: e["name"],
            sort="name",
        ),
        Column(
            "operated.expected_failures",
            _("Failures as operated"),
            "fixed",
            help=h_help,
            link=cards,
        ),
        Column(
            "operated.usage_per_failure",
            _("MTBF as operated"),
            "number",
            unit=model.unit,
            help=l_help,
            link=cards,
        ),
        Column(
            "designed.expected_failures", _("Failures as designed"), "fixed", link=cards, wide=True
        ),
        Column(
            "designed.usage_per_failure",
            _("MTBF as designed"),
            "number",
            unit=model.unit,
            link=cards,
            wide=True,
        ),
        Column(
            "basis",
            _("Worked out from"),
            value=lambda element: BASES[_basis(element)][0],
            tone=lambda element: BASES[_basis(element)][1],
            wide=True,
        ),
    ]
    return Table(
        request,
        list(_with_modes(elements)),
        columns,
        name="elements",
        title=_("Assemblies and elements"),
        per_page=200,
    )


urlpatterns = [
    path("models/<int:model_id>/whole-vehicle/", whole_vehicle, name="whole-vehicle"),
    path("models/<int:model_id>/whole-vehicle/<int:component_id>/", block, name="block"),
]
