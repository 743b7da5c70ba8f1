"""The forecast's track record: what it would have said at each past quarter, and what happened."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.ui import menu
from fleet.ui.charts import Chart
from fleet.ui.columns import follow
from fleet.ui.formats import percent, with_currency
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.forecast.backtest_job import BACKTEST
from maintenance.forecast.track_record import ALIKE, BETTER, TOO_FEW, WORSE
from maintenance.plan.wording import BASES
from reliability.engine import read

AHEAD = {"3": gettext_lazy("A quarter ahead"), "12": gettext_lazy("A year ahead")}
VERDICTS = {
    BETTER: gettext_lazy(
        "%(ahead)s, the forecast has been better than last year's rate: its error was %(by)s less."
    ),
    ALIKE: gettext_lazy("%(ahead)s, the forecast has been no better than last year's rate."),
    WORSE: gettext_lazy("%(ahead)s, the forecast has been worse than last year's rate."),
    TOO_FEW: gettext_lazy("%(ahead)s, there are too few past forecasts to judge by."),
}

menu.add_model_tab(gettext_lazy("Back-test"), "backtest", topic=menu.UPKEEP, order=60)


@allow(Role.CLERK)
def backtest(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    result = read(model_id, BACKTEST).data
    # A result of release 1.0 has no track record, and is about to be replaced.
    record = result and result.get("track_record")
    context: dict[str, Any] = {"model": model, "result": record and result, "record": record}
    if record and not record["reason"]:
        context |= _track_record(request, model, record)
    if record and not result["reason"] and result["components"]:
        titles = {"failures": _("Failures"), "parts": _("Parts used, for any cause")}
        context["tables"] = [_table(request, model, result, *item) for item in titles.items()]
    return render_page(request, "maintenance/forecast/backtest.html", context)


def _track_record(request: Request, model: VehicleModel, record: dict[str, Any]) -> dict[str, Any]:
    rows = record["forecasts"]
    gap = Column("gap", _("Gap in the records"), "bool", wide=True)
    columns = [
        Column("date_from", _("Made on"), "date"),
        Column("months", _("Months ahead"), "integer"),
        *_outcome_columns("", lambda row: _cards(model, row, counted=1)),
        *[gap] * any(row["gap"] for row in rows),
    ]
    cost = record.get("cost")
    return {
        "failures": _scores(request, record, "errors", _("Failures"), "number"),
        "cost": cost
        and _scores(request, cost, "cost-errors", with_currency(_("Cost")), "rough_money"),
        "forecasts": Table(
            request, rows, columns, name="forecasts", sort="-date_from", per_page=12
        ),
    }


def _scores(
    request: Request, record: dict[str, Any], name: str, axis: str, kind: str
) -> dict[str, Any]:
    """The verdicts, the errors and the charts of failures, or of cost."""
    scores = [
        score | {"months": int(months), "ahead": str(AHEAD[months])}
        for months, score in record["ahead"].items()
        if score
    ]
    verdicts = {score["verdict"] for score in scores}
    columns = [
        Column("ahead", _("Looking ahead"), sort=False),
        Column("error", _("Mean error"), kind),
        Column("same_rate_error", _("Error of last year's rate"), kind),
        Column("held", _("95% bounds held"), "percent", value=lambda s: s["held"] / s["forecasts"]),
        Column(
            "held_80",
            _("80% bounds held"),
            "percent",
            value=lambda s: s["held_80"] / s["forecasts"],
            wide=True,
        ),
        Column("forecasts", _("Forecasts"), "integer", wide=True),
    ]
    return {
        "sentences": [
            VERDICTS[s["verdict"]] % {"ahead": s["ahead"], "by": percent(1 - (s["ratio"] or 0))}
            for s in scores
        ],
        "tone": "warn" if WORSE in verdicts else "good" if verdicts == {BETTER} else "",
        "summary": Table(request, scores, columns, name=name),
        "charts": [
            _chart(s["ahead"], axis, [r for r in record["forecasts"] if r["months"] == s["months"]])
            for s in scores
        ],
    }


def _chart(title: str, axis: str, rows: list[dict[str, Any]]) -> Chart:
    days = [row["date_from"] for row in rows]
    chart = Chart(title, x=_("Made on"), y=axis)
    chart.curve(_("Forecast"), [row | row["forecast"] for row in rows], x="date_from")
    chart.markers(_("What happened"), days, [row["happened"] for row in rows])
    plain = [row["same_rate"] for row in rows]
    return chart.line(_("Last year's rate"), days, plain, dash=True, color="muted")


def _cards(model: VehicleModel, period: dict[str, Any], **more: int) -> str:
    dates = {name: period[name] for name in ("date_from", "date_to")}
    return f"{reverse('cards')}?{urlencode({'model': model.pk} | dates | more)}"


def _outcome_columns(prefix: str, cards: Callable[[Any], str]) -> list[Column]:
    return [
        Column(f"{prefix}forecast", _("Forecast"), "estimate"),
        Column(f"{prefix}happened", _("What happened"), "integer", link=cards),
        Column(f"{prefix}same_rate", _("Last year's rate"), "number", wide=True),
        Column(
            f"{prefix}within",
            _("Within the interval"),
            "bool",
            tone=lambda row: None if follow(row, f"{prefix}within") else "warn",
            wide=True,
        ),
    ]


def _table(
    request: Request, model: VehicleModel, result: dict[str, Any], what: str, title: str
) -> Table:
    counted = {"counted": 1} if what == "failures" else {}
    columns = [
        Column("name", _("Component")),
        *_outcome_columns(
            f"{what}.", lambda row: _cards(model, result, component=row["id"], **counted)
        ),
        Column("basis", _("Rests on"), value=lambda row: str(BASES[row["basis"]]), wide=True),
        Column("fitted_failures", _("Failures behind it"), "integer", wide=True),
    ]
    rows, name = result["components"], f"backtest-{what}"
    return Table(
        request, rows, columns, name=name, title=title, sort=f"-{what}.happened", per_page=12
    )


urlpatterns = [path("models/<int:model_id>/backtest/", backtest, name="backtest")]
