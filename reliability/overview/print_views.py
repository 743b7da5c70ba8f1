"""One model and one period, to print or to take away as a workbook."""

from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.tables.writing import workbook_response
from fleet.ui import formats, menu
from fleet.ui.pages import render_page
from fleet.ui.sparse import filled
from fleet.ui.tables import Column, Table
from fleet.ui.usages import usage_column
from reliability.engine import read
from reliability.overview.forms import ScopeForm
from reliability.overview.overview import Overview
from reliability.overview.panels import MTBF_HELP, Panels, cost_label
from reliability.report.advice import advice_words
from reliability.warnings.reading import watchlist
from reliability.warnings.views import alarms_table

# On paper there is no next page to click to.
ALL_ROWS = 1000

menu.add_model_tab(gettext_lazy("Report"), "printed-report", topic=menu.FRONT, order=95)


@allow(Role.CLERK)
def printed_report(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    form = ScopeForm(request.GET, model)
    overview = Overview(form.scope(), request.user)
    panels, report = Panels(request, overview), read(model.pk, "report").data or {}
    alarms = watchlist().within(model, overview.scope.depot)
    tables = [
        panels.components_table(ALL_ROWS),
        panels.causes_table(),
        panels.norms_table(ALL_ROWS),
        panels.odd_vehicles_table(ALL_ROWS),
        alarms_table(request, [alarm for alarm in alarms if alarm.since <= overview.date_to]),
        _months_table(request, overview),
        _lives_table(request, model, report.get("components", [])),
    ]
    if request.GET.get("export") == "xlsx" and "table" not in request.GET:
        sheets = [(str(table.title), table.header(), table.export_rows()) for table in tables]
        name = f"{model.code} {overview.date_from:%Y-%m} {overview.date_to:%Y-%m}"
        return workbook_response(name, [_summary_sheet(model, overview), *sheets])
    query = request.GET.copy()
    query["export"] = "xlsx"
    context = panels.headline() | {
        "model": model,
        "form": form,
        "today": timezone.localdate(),
        "notes": report.get("notes", []),
        "trends": panels.trends(),
        "tables": [table for table in tables if table.page.rows],
        "workbook_url": f"?{query.urlencode()}",
    }
    return render_page(request, "reliability/overview/printed_report.html", context)


def _summary_sheet(
    model: VehicleModel, overview: Overview
) -> tuple[str, list[str], list[list[Any]]]:
    figures = overview.figures
    estimates = {
        formats.with_unit(_("MTBF"), model.unit): figures.mtbf,
        _("Availability"): figures.availability,
        cost_label(model.unit): figures.cost_per_1000,
    }
    period = f"{overview.date_from} – {overview.date_to}"
    rows: list[list[Any]] = [
        [_("Model"), str(model)],
        [_("Depot"), str(overview.scope.depot or _("all depots"))],
        [_("Period"), _("No dates") if overview.undated else period],
        [formats.with_unit(_("Usage"), model.unit), figures.exposure],
        [_("Failures"), figures.failures],
        *(
            [label, e.value, e.lower, e.upper, formats.translated(e.reason or e.note)]
            for label, e in estimates.items()
        ),
    ]
    header = [_("Indicator"), _("Value"), _("lower bound"), _("upper bound"), _("Notes")]
    return _("Summary"), header, rows


def _months_table(request: Request, overview: Overview) -> Table:
    unit = overview.unit
    columns = [
        Column(
            "date_from",
            _("Month"),
            "label",
            value=lambda point: formats.month(point.date_from),
            export=lambda point: point.date_from,
            sort="date_from",
        ),
        Column("figures.exposure", _("Usage"), "number", unit=unit, wide=True),
        Column("figures.failures", _("Failures"), "integer"),
        Column("figures.mtbf", _("MTBF"), "estimate", unit=unit, help=MTBF_HELP),
        Column("figures.availability", _("Availability"), "percent", digits=2),
        Column("figures.cost_per_1000", cost_label(unit), "rough_money", wide=True),
        Column(
            "records", _("Records"), value=lambda p: _("partial") if p.figures.partial else None
        ),
    ]
    if overview.figures.availability.value is None:
        columns = [column for column in columns if column.key != "figures.availability"]
    rows = overview.trend if overview.by_model else []
    return Table(
        request,
        rows,
        filled(columns, rows),
        name="months",
        title=_("Over the period"),
        per_page=ALL_ROWS,
    )


def _lives_table(request: Request, model: VehicleModel, components: list[dict[str, Any]]) -> Table:
    def b10(component: dict[str, Any]) -> dict[str, Any]:
        life = component["lives"]["all"]
        fit = life["fits"].get(life["best"])
        if fit is None:
            return {"value": None, "reason": life["reason"]}
        return dict(
            zip(("value", "lower", "upper"), (fit["b10"], *fit["bounds"]["b10"]), strict=True)
        )

    columns = [
        Column(
            "name", _("Component"), link=lambda c: reverse("component", args=[model.pk, c["id"]])
        ),
        Column("failures", _("Failures"), "integer", wide=True),
        usage_column("mtbf", _("MTBF"), components, model.unit, "estimate"),
        usage_column(
            "b10",
            _("One in ten fails by"),
            components,
            model.unit,
            "estimate",
            value=b10,
            help=_("The usage by which one part in ten has failed."),
        ),
        Column(
            "replacement.age",
            _("Advice"),
            value=lambda row: advice_words(row["replacement"], row.get("unit", model.unit)),
            reason="replacement.reason",
        ),
    ]
    return Table(
        request,
        [component for component in components if component["failures"] != 0],
        columns,
        name="lives",
        sort="-failures",
        title=_("Lives, over all records and depots"),
        per_page=ALL_ROWS,
    )


urlpatterns = [path("models/<int:model_id>/report/", printed_report, name="printed-report")]
