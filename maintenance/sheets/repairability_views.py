"""Repairability at overhaul, and whether to repair a part or buy a new one."""

from collections import Counter
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.models.sheets import Sheet
from maintenance.sheets.forms import RepairOrBuyForm
from maintenance.sheets.overhaul import overhaul
from maintenance.sheets.wording import largest
from maintenance.stats import repairability as formulas

CHOICES = {
    "repair": gettext_lazy("Repair it"),
    "buy": gettext_lazy("Buy new"),
    "either": gettext_lazy("Either"),
    "only_repair": gettext_lazy("Repair: no new part"),
}


@allow(Role.CLERK)
def repairability(request: Request, sheet_id: int) -> HttpResponseBase:
    sheet = get_object_or_404(Sheet, pk=sheet_id)
    found = overhaul(sheet)
    score = Column(
        "repairability",
        _("Repairability"),
        "fixed",
        reason="reason",
        help=_("From 0 to 1: how much of its worth an overhaul keeps, for the work it takes."),
    )

    def contributors(label: str, count: int) -> Column:
        return Column(
            "contributors", label, value=lambda row: largest(row.contributors[:count]), wide=True
        )

    assemblies = [Column("name", _("Assembly")), score, contributors(_("Parts that lose most"), 3)]
    parts = [
        Column("assembly", _("Assembly"), wide=True),
        Column("name", _("Part")),
        Column("choice.verdict", _("Advice"), value=lambda part: CHOICES[part.choice.verdict]),
        Column("price", _("New price"), "money", wide=True),
        Column("repair_cost", _("Repair cost"), "money", wide=True),
        Column("life_ratio", _("Life after repair"), "percent", wide=True),
        Column("choice.saving", _("Saving"), "money", help=_("Over the life of one new part.")),
        Column(
            "choice.economy",
            _("Economy of repair"),
            "fixed",
            help=_("New price / (new price + repair cost)."),
            wide=True,
        ),
        score,
        contributors(_("Most auxiliary work"), 1),
    ]
    verdicts = Counter(part.choice.verdict for part in found.parts)
    scored = [each for each in found.assemblies if each.repairability is not None]
    context = {
        "sheet": sheet,
        "found": found,
        "repaired": verdicts["repair"] + verdicts["only_repair"],
        "weakest": min(scored, key=lambda each: each.repairability or 0, default=None),
        "assemblies": Table(
            request, found.assemblies, assemblies, name="assemblies", title=_("Assemblies")
        ),
        "parts": Table(request, found.parts, parts, name="parts", title=_("Repair or buy new")),
    }
    return render_page(request, "maintenance/sheets/overhaul.html", context)


@allow(Role.CLERK)
def repair_or_buy(request: Request) -> HttpResponseBase:
    form = RepairOrBuyForm(request.GET or None)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        given = form.cleaned_data
        life_ratio = given["life_ratio"] or 1.0
        context["choice"] = formulas.repair_or_buy(given["price"], given["repair_cost"], life_ratio)
    return render_page(request, "maintenance/sheets/repair_or_buy.html", context)


urlpatterns = [
    path("maintainability/<int:sheet_id>/overhaul/", repairability, name="sheet-overhaul"),
    path("maintainability/repair-or-buy/", repair_or_buy, name="repair-or-buy"),
]
