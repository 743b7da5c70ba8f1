"""A new design beside a base one."""

from typing import Any

from django.http import HttpResponseBase
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from fleet.access import Request, Role, allow
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.models.sheets import Sheet
from maintenance.sheets.comparison import Pair, compare
from maintenance.sheets.definitions import DEFINITIONS
from maintenance.sheets.forms import ComparisonForm
from maintenance.sheets.indicators import OBSERVED
from maintenance.sheets.wording import better, source_of, unit_of

VERDICTS = {
    "better": pgettext_lazy("than the base", "better"),
    "worse": pgettext_lazy("than the base", "worse"),
    "same": pgettext_lazy("as the base", "the same"),
}
TONES = {"better": "good", "worse": "warn", "same": "muted"}
ASSEMBLY = gettext_lazy("Repairability: %(assembly)s")


@allow(Role.CLERK)
def comparison(request: Request) -> HttpResponseBase:
    ids = [str(pk) for pk in Sheet.objects.values_list("pk", flat=True)]
    new = request.GET.get("new") or (ids[-1] if ids else "")
    base = request.GET.get("base") or next((pk for pk in ids if pk != new), "")
    form = ComparisonForm({"new": new, "base": base})
    context: dict[str, Any] = {"form": form, "too_few": len(ids) < 2}
    if form.is_valid():
        context |= _compared(request, **form.cleaned_data)
    return render_page(request, "maintenance/sheets/comparison.html", context)


def _compared(request: Request, new: Sheet, base: Sheet) -> dict[str, Any]:
    pairs = compare(new, base)
    # The shares of the work classes would count their whole several times over.
    judged = [
        pair
        for pair in pairs
        if pair.verdict and (pair.assembly or not DEFINITIONS[pair.key].part_of)
    ]
    rated = [pair for pair in judged if pair.ratio is not None]
    chart = Chart(
        _("The new design against the base"),
        x=_("Change from the base"),
        x_percent=True,
        height="tall",
    )
    for verdict, label in VERDICTS.items():
        if own := [pair for pair in rated if pair.verdict == verdict]:
            changes = [(pair.ratio or 0) - 1 for pair in own]
            chart.bars(label, map(_label, own), changes, horizontal=True, color=TONES[verdict])
    chart.layout["barmode"] = "relative"
    worse = [pair for pair in rated if pair.verdict == "worse"]
    worst = max(worse, key=lambda pair: abs((pair.ratio or 0) - 1), default=None)
    return {
        "new": new,
        "base": base,
        "judged": len(judged),
        "counts": {name: sum(pair.verdict == name for pair in judged) for name in VERDICTS},
        "worst": worst and _label(worst),
        "mixed": [_label(pair) for pair in judged if pair.new_source != pair.base_source],
        "observed": any(pair.new_source == pair.base_source == OBSERVED for pair in judged),
        "chart": chart,
        "table": Table(request, pairs, _columns(new, base), name="comparison"),
    }


def _label(pair: Pair) -> str:
    return str(
        ASSEMBLY % {"assembly": pair.assembly} if pair.assembly else DEFINITIONS[pair.key].label
    )


def _columns(new: Sheet, base: Sheet) -> list[Column]:
    def sources(pair: Pair) -> str:
        names = dict.fromkeys(map(source_of, (pair.new_source, pair.base_source)))
        return " / ".join(filter(None, names))

    return [
        Column("key", _("Indicator"), value=_label, sort=False),
        Column("new", new.code, "number", reason="reason", sort=False),
        Column("base", base.code, "number", reason="reason", sort=False),
        Column("unit", _("Unit"), "label", value=lambda pair: unit_of(pair.key, new), wide=True),
        Column("ratio", _("New / base"), "fixed", reason="reason", wide=True),
        Column("better", _("Better is"), value=lambda p: better(p.higher_is_better), wide=True),
        Column(
            "verdict",
            _("The new one is"),
            value=lambda pair: VERDICTS.get(pair.verdict),
            tone=lambda pair: TONES[pair.verdict] if pair.verdict != "same" else None,
            reason="reason",
        ),
        Column("source", _("Source"), value=sources, wide=True),
    ]


urlpatterns = [path("maintainability/comparison/", comparison, name="sheet-comparison")]
