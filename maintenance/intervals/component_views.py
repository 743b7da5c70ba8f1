"""One component's interval by each rule, its suppliers, and adopting an interval."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.forms.grids import grid, rows_of, save_grid
from fleet.models.catalogue import Fitment, VehicleModel
from fleet.ui import formats
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.intervals import charts
from maintenance.intervals.adoption_views import adoption
from maintenance.intervals.forms import OfferRow, WhatIfForm
from maintenance.intervals.reading import (
    Bid,
    adoption_url,
    advice_rows,
    change_of,
    proposes,
    rank_suppliers,
    rounded,
    yearly_saving,
)
from maintenance.intervals.views import chance_shown, saving_columns
from maintenance.models.strategies import Decision, Rule, Strategy, SupplierOffer
from maintenance.stats.recommendation import recommend
from maintenance.stats.replacement import advise_replacement
from maintenance.stats.rules import compare_rules
from reliability.engine import read
from reliability.history.meters import model_in
from reliability.report.details_job import DETAILS


@allow(Role.CLERK, write=Role.MANAGER)
def interval(request: Request, model_id: int, component_id: int) -> HttpResponseBase:
    fitment = get_object_or_404(Fitment, model=model_id, component=component_id)
    if request.method == "POST":
        return adoption(request, model_id, component_id)
    model = model_in(fitment.model, fitment.component.unit_on(fitment.model))
    context: dict[str, Any] = {"model": model, "component": fitment.component}
    stored = (read(model_id, "intervals").data or {}).get("components", {}).get(str(component_id))
    if stored and not stored.get("failed"):
        [row] = advice_rows(model, {"components": {"": {**stored, "leaf": True}}})
        context |= _what_if(request, model, row)
        # The checks are of life to failure.
        if not row["replacement"].get("by_removal"):
            details = read(model_id, DETAILS, str(component_id)).data or {}
            checks = details.get("lives", {}).get("all", {}).get("goodness", {})
            context["law_rejected"] = checks.get(row["life"]["best"], {}).get("rejected")
    context["reason"] = stored and stored.get("reason")
    context["decisions"] = Decision.objects.filter(
        policy__model=model, policy__component=component_id
    ).reverse()[:10]
    return render_page(request, "maintenance/intervals/interval.html", context)


def _what_if(request: Request, model: VehicleModel, row: dict[str, Any]) -> dict[str, Any]:
    """The stored law under the sliders' values. Nothing is fitted here."""
    form, terms, life = WhatIfForm(request.GET), row["terms"], row["life"]
    form.is_valid()
    tried = {name: value for name, value in form.cleaned_data.items() if value is not None}
    usual = terms["damage"]["value"] or 0.0
    preventive, repair = terms["preventive"]["value"], terms["repair"]["value"]
    most = rounded(10 * max(usual, repair or 0.0)) or 1000.0
    digits = 0 if most >= 100 else 2
    # An untouched slider sends back what it was given, which is rounded.
    if tried.get("damage") == round(usual, digits):
        del tried["damage"]
    damage = tried.get("damage", usual)
    required = round(tried.get("required", 100 * terms["required_reliability"]), 2)
    failure = None if repair is None else repair + damage
    found = compare_rules(
        life,
        preventive,
        failure,
        required=required / 100,
        cycle=row["cycle"],
        adopted=row["policy"].interval,
        service_period=row["service_period"],
        critical=terms["critical"],
    )
    labels = {"adopted": _("Adopted interval"), "planned": _("The same, at the service before")}
    labels |= {rule.value: str(rule.label) for rule in Rule}
    options = {
        rule: {**asdict(option), "rule": rule, "label": labels[rule]}
        for rule, option in found.items()
    }
    for option in options.values():
        option["yearly"] = yearly_saving(row, option)
    most = max(most, damage)
    bids = rank_suppliers(row, damage)
    rates = [bid.cost_rate for bid in bids if bid.cost_rate]
    advice = recommend(
        life,
        preventive,
        failure,
        critical=terms["critical"],
        measured=row["measured"],
        required=required / 100,
        rule=terms["rule"],
    )
    answer = options[advice["basis"]]
    answer["advised"] = bool(advice["age"])
    as_stored = "damage" not in tried and required == round(100 * terms["required_reliability"], 2)
    adopt = partial(adoption_url, model.pk, row["id"], **tried | {"required": required})
    to_adopt = advice["strategy"] == Strategy.BY_RELIABILITY and advice["age"]
    age = rounded(to_adopt or None)
    return {
        "row": row,
        "form": form,
        "advice": advice,
        "answer": answer,
        "change": change_of(row) if as_stored else None,
        "adopt": age not in (None, row["policy"].interval)
        and adopt(rule=terms["rule"], interval=age),
        "chance": chance_shown(answer["saving"]),
        **_certainty(life, advise_replacement(life, preventive, failure)),
        "proposal": proposes(row) and row["proposal"],
        "damage": round(damage, digits),
        "step": 10**-digits,
        "planned": options.get("planned"),
        "tried_damage": "damage" in tried,
        "most_damage": most,
        "required": required,
        "chart": charts.cost_curve(model, life, preventive, failure, row["cycle"], options),
        "options": _option_table(request, model, options, adopt),
        "bids": bids[: len(rates)],
        "lead": 1 - rates[0] / rates[1] if len(rates) > 1 else None,
        "suppliers": _supplier_table(request, model, bids),
        "sweep": charts.damage_sweep(model, bids, np.linspace(0, most, 13), damage),
    }


def _certainty(life: dict[str, Any], advice: dict[str, Any]) -> dict[str, Any]:
    def estimate(value: float | None, bounds: list[float | None] | None) -> dict[str, Any] | None:
        return {"value": value, "lower": bounds[0], "upper": bounds[1]} if bounds else None

    weibull = life["fits"].get("weibull")
    return {
        "shape": weibull and estimate(weibull["shape"], weibull["bounds"]["shape"]),
        "cheapest": estimate(advice["age"], advice["age_bounds"]),
        "near_best": estimate(None, advice["near_best"]),
    }


def _option_table(
    request: Request, model: VehicleModel, options: dict[str, Any], url: Callable[..., str]
) -> Table:
    def adopt(option: dict[str, Any]) -> str:
        if option["rule"] not in Rule.values or not option["age"]:
            return ""
        link = url(rule=option["rule"], interval=rounded(option["age"]))
        return format_html('<a class="button small" href="{}">{}</a>', link, _("Adopt"))

    per, per_label = charts.cost_scale(model)
    columns = [
        Column("label", _("Rule"), sort=False, tone=lambda o: "info" if o.get("advised") else None),
        Column("age", _("Interval"), "number", unit=model.unit, reason="reason"),
        Column("reliability", _("Parts that reach it"), "percent", digits=1, wide=True),
        Column(
            "cost_rate",
            per_label,
            "rough_money",
            value=lambda o: o["cost_rate"] and o["cost_rate"] * per,
            wide=True,
        ),
        *saving_columns("saving", _("Saved a year against waiting"), wide=request.user.is_manager),
    ]
    if any(option["per_cycle"] for option in options.values()):
        columns[4:4] = [
            Column("cycle_cost", _("Cost a cycle"), "rough_money", wide=True),
            Column("per_cycle", _("Replacements a cycle"), "number", digits=2, wide=True),
        ]
    if request.user.is_manager:
        columns.append(Column("adopt", "", "html", value=adopt, sort=False))
    return Table(request, list(options.values()), columns, name="rules")


def _supplier_table(request: Request, model: VehicleModel, bids: list[Bid]) -> Table:
    per, per_label = charts.cost_scale(model)
    columns = [
        Column("row.supplier", _("Supplier")),
        Column(
            "source",
            _("Life from"),
            value=lambda b: _("typed figures") if b.row["failures"] is None else _("records"),
            wide=True,
        ),
        Column("row.failures", _("Failures"), "integer", wide=True),
        Column("row.mean_life", _("Mean life"), "estimate", unit=model.unit, reason="row.reason"),
        Column("row.preventive_cost", _("Preventive replacement"), "money", wide=True),
        Column("row.repair_cost", _("Emergency repair"), "money", wide=True),
        Column(
            "age",
            _("Its best interval"),
            "number",
            unit=model.unit,
            reason=lambda b: b.row["reason"] or str(Strategy.RUN_TO_FAILURE.label),
            wide=True,
        ),
        Column(
            "cost_rate",
            per_label,
            "number",
            value=lambda b: b.cost_rate and b.cost_rate * per,
            reason="row.reason",
        ),
    ]
    empty = _("No supplier is named on its cards or actions, and no offer is typed in.")
    return Table(request, bids, columns, name="suppliers", empty=empty)


@allow(Role.MANAGER)
def supplier_offers(request: Request, model_id: int, component_id: int) -> HttpResponseBase:
    fitment = get_object_or_404(Fitment, model=model_id, component=component_id)
    offers = SupplierOffer.objects.filter(model=model_id, component=component_id)
    formset = grid(request, OfferRow, rows_of("supplier-offers", offers))
    back = reverse("interval", args=[model_id, component_id])
    if save_grid(formset, model=fitment.model.code, component=fitment.component.code):
        messages.success(request, _("The offers are saved."))
        return redirect(back)
    intro = _("Lives are in %(unit)s. What you leave empty comes from the fleet's own records.")
    context = {
        "title": _("Suppliers' offers: %(component)s") % {"component": fitment.component},
        "intro": intro % {"unit": formats.unit_label(fitment.component.unit_on(fitment.model))},
        "formset": formset,
        "cancel": back,
    }
    return render_page(request, "fleet/settings_grid.html", context)


BASE = "models/<int:model_id>/intervals/<int:component_id>/"
urlpatterns = [
    path(BASE, interval, name="interval"),
    path(f"{BASE}offers/", supplier_offers, name="supplier-offers"),
]
