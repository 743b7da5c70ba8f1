"""The reliability of every model, and of one model's components."""

from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.filters import Search
from fleet.models.catalogue import VehicleModel
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.sparse import filled
from fleet.ui.tables import Column, Table
from fleet.ui.usages import usage_column
from reliability.displays import words
from reliability.displays.lives import b10_help, shape_help
from reliability.displays.repairs import cards_url, repair_sections
from reliability.engine import read, read_all
from reliability.engine.store import REPORT
from reliability.overview.comparison import FEWEST_COMPARED
from reliability.report.advice import advice_words
from reliability.report.details_job import DETAILS
from reliability.stats.fitting import FEWEST_FAILURES

menu.add_item(
    menu.RELIABILITY,
    gettext_lazy("Models and components"),
    "model-reliability",
    order=12,
    also=["model", "component"],
)
menu.add_model_tab(
    gettext_lazy("Summary"), "model", topic=menu.FRONT, order=10, also=["component", "coverage"]
)

MTBF_HELP = gettext_lazy("The mean usage of a vehicle between two failures.")
INHERENT_HELP = gettext_lazy(
    "The share of working time left after finding and fixing failures. Waiting is not counted."
)
OPERATIONAL_HELP = gettext_lazy(
    "The share of calendar time in which vehicles were fit for service. Waiting counts, "
    "but so do idle hours, so it can be the higher of the two."
)
LIMITING_SHOWN = 10


def _ranked(report: dict[str, Any]) -> list[dict[str, Any]]:
    """The report's components, by their share of the vehicle's expected failures."""
    total = report.get("expected_failures")
    rows = [
        component
        | {
            "label": component["name"] or component["component"],
            "share": total and (component["expected_failures"] or 0) / total,
        }
        for component in report.get("components", [])
    ]
    return sorted(rows, key=lambda row: (-(row["share"] or 0), -(row["failures"] or 0)))


def _limiting(rows: list[dict[str, Any]]) -> dict[str, Any] | None:
    """Nothing is named on the strength of a failure or two."""
    return rows[0] if rows and rows[0]["share"] and rows[0]["failures"] >= FEWEST_FAILURES else None


@allow(Role.CLERK)
def model_reliability(request: Request) -> HttpResponseBase:
    reports, rows, search = read_all(REPORT), [], Search(request)
    for model in search.apply(VehicleModel.objects.all()):
        report = (reports[model.pk].data if model.pk in reports else None) or {}
        limiting = _limiting(_ranked(report))
        rows.append(report | {"id": model.pk, "model": model, "limiting": limiting})
    columns = [
        Column("model", _("Model"), link=lambda row: reverse("model", args=[row["id"]])),
        Column("vehicles", _("Vehicles"), "integer", wide=True),
        Column(
            "failures", _("Failures"), "integer", link=lambda row: cards_url(row["id"]), wide=True
        ),
        Column("mtbf", _("MTBF"), "estimate", help=MTBF_HELP, sort=False),
        Column("unit", _("Unit"), value=lambda row: formats.unit_label(row["model"].unit)),
        Column(
            "availability.inherent",
            _("Inherent availability"),
            "percent_estimate",
            digits=2,
            help=INHERENT_HELP,
            wide=True,
        ),
        Column(
            "availability.operational",
            _("Operational availability"),
            "percent",
            digits=1,
            help=OPERATIONAL_HELP,
            wide=True,
        ),
        Column(
            "limiting.label",
            _("Fails most"),
            link=lambda row: reverse("component", args=[row["id"], row["limiting"]["id"]]),
            wide=True,
        ),
    ]
    table = Table(request, rows, columns, name="models", sort="model", empty=_("Nothing matches."))
    context = {"filters": search, "table": table, "any": rows or VehicleModel.objects.exists()}
    return render_page(request, "reliability/report/models.html", context)


@allow(Role.CLERK)
def model_page(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    stored = read(model.pk, REPORT)
    report = stored.data or {}
    # An assembly whose failures all belong to its parts would look as if it never failed.
    assemblies = set(model.fitments.values_list("component__parent", flat=True))
    rows = [
        row
        for row in _ranked(report)
        if row["id"] not in assemblies or row["failures"] != 0 or row["share"]
    ]
    context = {
        "model": model,
        "unit": model.unit,
        "report": report,
        "failed": stored.failed,
        "uncounted": words.awaits_readings(model, report),
        "few": report.get("failures", 0) < FEWEST_COMPARED,
        "marked": any(_name(row) != row["label"] for row in rows),
        "limiting": _limiting(rows),
        "cards": cards_url(model.pk),
        "help": {"mtbf": MTBF_HELP, "inherent": INHERENT_HELP, "operational": OPERATIONAL_HELP},
        "table": _components_table(request, model, rows, report.get("horizon")),
        "limiting_chart": _limiting_chart(model, rows, report.get("horizon")),
    }
    # With the unfailed vehicles missing, a curve of failures against age would mislead too.
    found = {} if report.get("only_failed") else read(model.pk, DETAILS).data or {}
    context |= repair_sections(request, found, report.get("renewal", []), model.unit)
    return render_page(request, "reliability/report/model.html", context)


def _limiting_chart(
    model: VehicleModel, rows: list[dict[str, Any]], horizon: float | None
) -> Chart:
    rows = [row for row in rows[:LIMITING_SHOWN] if row["share"]]
    names = [row["label"] for row in rows]
    chart = Chart(
        _("What fails most"),
        x=_("Expected failures by %(usage)s") % {"usage": formats.usage(horizon, model.unit)},
    )
    return chart.bars(
        _("Expected"),
        # Bars with one label would be stacked into one.
        [r["label"] if names.count(r["label"]) == 1 else r["component"] for r in rows],
        [row["expected_failures"] for row in rows],
        horizontal=True,
        links=[reverse("component", args=[model.pk, row["id"]]) for row in rows],
    )


def _name(row: dict[str, Any]) -> str:
    marks = "▲" * row["safety_critical"] + "*" * (row["renewal_basis"] in ("rate", "entered"))
    return f"{row['label']}{formats.NO_BREAK}{marks}" if marks else row["label"]


def _components_table(
    request: Request, model: VehicleModel, rows: list[dict[str, Any]], horizon: float | None
) -> Table:
    unit, by = model.unit, {"usage": formats.usage(horizon, model.unit)}
    columns = [
        Column(
            "label",
            _("Component"),
            value=_name,
            export=lambda row: row["label"],
            link=lambda row: reverse("component", args=[model.pk, row["id"]]),
        ),
        Column(
            "failures",
            _("Failures"),
            "integer",
            link=lambda row: cards_url(model.pk, row["id"]),
            reason="reason",
        ),
        usage_column("mtbf", _("MTBF"), rows, unit, "estimate", help=MTBF_HELP),
        usage_column(
            "b10",
            _("One in ten fails by"),
            rows,
            unit,
            "estimate",
            value=lambda row: words.figure(row["lives"]["all"], "b10"),
            help=b10_help(),
            wide=True,
        ),
        Column(
            "shape",
            _("How it fails"),
            value=lambda row: words.pattern_label(row["lives"]["all"]),
            sort="lives.all.fits.weibull.shape",
            reason="lives.all.reason",
            help=_("From the bounds on the Weibull shape.") + " " + shape_help(),
            wide=True,
        ),
        Column(
            "expected_failures",
            _("Expected (H)"),
            "number",
            technical=True,
            help=_("Failures expected on one vehicle by %(usage)s.") % by,
            wide=True,
        ),
        Column("share", _("Share"), "percent", wide=True),
        usage_column(
            "usage_per_failure",
            "L₀",
            rows,
            unit,
            "number",
            technical=True,
            help=_("Mean usage per failure up to %(usage)s: that usage over H.") % by,
            wide=True,
        ),
        Column(
            "availability",
            _("Availability"),
            "percent_estimate",
            digits=2,
            help=INHERENT_HELP,
            wide=True,
        ),
        Column(
            "replacement.age",
            _("Advice"),
            value=lambda row: advice_words(row["replacement"], row.get("unit", unit)),
            sort="replacement.age",
            reason="replacement.reason",
            wide=True,
        ),
    ]
    return Table(request, rows, filled(columns, rows), name="components", sort="-share")


urlpatterns = [
    path("reliability/", model_reliability, name="model-reliability"),
    path("models/<int:model_id>/", model_page, name="model"),
]
