"""The overview's sentence, charts and tables, which the printed report shares."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from fleet.access import Request
from fleet.models.choices import Cause
from fleet.ui import formats
from fleet.ui.charts import Chart
from fleet.ui.sparse import filled
from fleet.ui.tables import Column, Table
from reliability.displays.words import awaits_readings
from reliability.engine import read_all
from reliability.overview.comparison import FEWEST_COMPARED
from reliability.overview.norms import Check, check_norms
from reliability.overview.overview import Burden, Overview
from reliability.stats import Estimate
from reliability.stats.fitting import FEWEST_FAILURES

PARETO_BARS = 8
PARTIAL_NAMED = 4
CAVEATS = ("gone", "set_aside", "only_failed")
MTBF_HELP = gettext_lazy("The mean usage between two failures of a vehicle.")
AVAILABILITY_HELP = gettext_lazy("The share of calendar time in which vehicles were fit to run.")
INDICATORS = {
    "availability": gettext_lazy("Availability"),
    "mtbf": gettext_lazy("MTBF"),
}
VERDICTS = {
    "missed": (pgettext_lazy("norm", "Missed"), "bad"),
    "short": (pgettext_lazy("norm", "Short, perhaps by chance"), "warn"),
    "met": (pgettext_lazy("norm", "Met"), "good"),
    "unknown": (pgettext_lazy("norm", "Not known"), None),
}


def cost_label(unit: str) -> str:
    return _("Cost per 1,000 %(unit)s") % {"unit": formats.unit_label(unit)}


def name_of(burden: Burden) -> str:
    return str(burden.component or _("No component named"))


@dataclass(frozen=True)
class Panels:
    request: Request
    overview: Overview

    @cached_property
    def _cards_path(self) -> str:
        return reverse("cards")

    def cards(self, **query: Any) -> str | None:
        """The cards behind a figure; None where they are another depot's."""
        overview, allowed = self.overview, self.request.user.depot_ids
        if overview.depot_id and allowed is not None and overview.depot_id not in allowed:
            return None
        scope = {
            "model": overview.scope.model and overview.scope.model.pk,
            "depot": overview.depot_id,
            "date_from": overview.date_from,
            "date_to": overview.date_to,
        }
        return f"{self._cards_path}?{urlencode({k: v for k, v in (scope | query).items() if v})}"

    def _cards_of(self, burden: Burden, **query: Any) -> str | None:
        if burden.component:
            return self.cards(component=burden.component.pk, **query)
        return self.cards(unstated="component", **query)

    def _awaits_readings(self) -> bool:
        models = {model.pk: model for model in self.overview.by_model}
        reports = read_all("report", model_ids=list(models))
        return any(awaits_readings(models[pk], stored.data) for pk, stored in reports.items())

    @cached_property
    def named(self) -> list[Burden]:
        return [burden for burden in self.overview.burdens if burden.component]

    @property
    def _timed(self) -> bool:
        """Where most stops give no downtime, the few that do say nothing of the components."""
        return self.overview.figures.availability.value is not None

    def _worst(self) -> Burden | None:
        """None is named in a tie, or on the strength of a failure or two."""
        most, second, *_rest = *(burden.failures for burden in self.named), 0, 0
        return self.named[0] if most >= FEWEST_FAILURES and most > second else None

    def _caveats(self) -> dict[str, Any]:
        """What the rules have left out or assumed, over the models shown."""
        totals: Counter[str] = Counter()
        left_out: Counter[str] = Counter()
        concerned = []
        for sums in self.overview.models:
            counts = {key: sums.coverage.get(key, 0) for key in CAVEATS}
            cards = sums.coverage.get("left_out", {})
            if sums.model in self.overview.by_model and any([*counts.values(), *cards.values()]):
                totals.update(counts)
                left_out.update(cards)
                concerned.append(sums.model)
        several = reverse("model-reliability")
        link = reverse("coverage", args=[concerned[0].pk]) if len(concerned) == 1 else several
        return {"caveats": {**totals, "left_out": dict(left_out)}, "coverage_url": link}

    def headline(self) -> dict[str, Any]:
        overview = self.overview
        now = overview.figures
        return {
            "overview": overview,
            "figures": now,
            "previous": overview.previous,
            "direction": overview.direction,
            "few": now.rated_failures < FEWEST_COMPARED,
            "uncounted": not now.failures and self._awaits_readings(),
            # Meter readings alone say nothing of failures: the repairs may be yet to import.
            "no_stops": not any(sums.has_stops for sums in overview.models),
            "worst": self._worst(),
            "mostly_unnamed": 2 * sum(burden.failures for burden in self.named) < now.failures,
            **self._caveats(),
            "cost_label": cost_label(overview.unit),
            "cost_note": formats.translated(now.cost_per_1000.note),
            "usage_note": _("Usage: %(usage)s") % {"usage": formats.usage(now.exposure, now.unit)},
            "mtbf_help": MTBF_HELP,
            "availability_help": AVAILABILITY_HELP,
            "all_cards": self.cards(),
            "counted_cards": self.cards(counted=1),
        }

    def trends(self) -> list[Chart]:
        unit, points = self.overview.unit, self.overview.trend
        months = [point.date_from for point in points]
        partial = [formats.month(point.date_from) for point in points if point.figures.partial]
        more = "…" if len(partial) > PARTIAL_NAMED else ""
        note = _("Left out, as their records are partial: %(months)s") % {
            "months": ", ".join(partial[::-1][:PARTIAL_NAMED]) + more
        }
        # Around a level line at 100%, Plotly would draw an axis up to 200%.
        never_down = {point.figures.availability.value for point in points} <= {None, 1}
        charts = {
            "availability": Chart(
                _("Availability"),
                y=_("Share of time"),
                y_percent=True,
                y_range=[0.95, 1.004] if never_down else None,
                height="short",
            ),
            "mtbf": Chart(_("MTBF"), y=formats.unit_label(unit), height="short"),
            "cost_per_1000": Chart(
                cost_label(unit), y=formats.with_currency(_("Cost")), height="short"
            ),
        }
        drawn = []
        for name, chart in charts.items():
            series = [
                Estimate(None) if point.figures.partial else getattr(point.figures, name)
                for point in points
            ]
            known = [estimate.value is not None for estimate in series]
            if sum(known) > 1 and getattr(self.overview.figures, name).value is not None:
                chart.note = note if partial else ""
                # A month of two or three failures has an upper bound that would flatten the rest.
                upper = [
                    e.upper if e.value and (e.upper or 0) < 3 * e.value else None for e in series
                ]
                chart.band(chart.title, months, [estimate.lower for estimate in series], upper)
                values = [estimate.value for estimate in series]
                links = [
                    self.cards(
                        date_from=p.date_from, date_to=p.date_to, counted=int(name == "mtbf")
                    )
                    for p in points
                ]
                drawn.append(chart.line(chart.title, months, values, links=links))
        return drawn

    def paretos(self) -> list[Chart]:
        def pareto(title: str, axis: str, size: Callable[[Burden], float], **query: Any) -> Chart:
            rows = sorted((b for b in self.overview.burdens if size(b) > 0), key=size, reverse=True)
            top = rows[:PARETO_BARS] if any(burden.component for burden in rows) else []
            share = sum(map(size, top)) / sum(map(size, rows)) if rows else None
            note = _("These make up %(share)s of the whole.") % {"share": formats.percent(share)}
            chart = Chart(title, x=axis, note=note if len(rows) > len(top) else "")
            links = [self._cards_of(burden, **query) for burden in top]
            return chart.bars(axis, _labels(top), map(size, top), horizontal=True, links=links)

        planned = any(burden.planned_cost for burden in self.named)
        cost = _("Cost of repairs and planned work") if planned else _("Cost")
        charts = [
            pareto(_("Most failures"), _("Failures"), lambda b: b.failures, counted=1),
            pareto(_("Most downtime"), _("Downtime, h"), lambda b: self._timed * b.downtime_hours),
            pareto(_("Most cost"), formats.with_currency(cost), lambda b: b.cost),
        ]
        return [chart for chart in charts if chart]

    def models_table(self) -> Table:
        rows = [{"model": model, "figures": f} for model, f in self.overview.by_model.items()]

        def counted(row: dict[str, Any]) -> str | None:
            return self.cards(model=row["model"].pk, counted=1)

        def every(row: dict[str, Any]) -> str | None:
            return self.cards(model=row["model"].pk)

        columns = [
            Column("model", _("Model"), link=lambda row: reverse("model", args=[row["model"].pk])),
            Column("unit", _("Unit"), value=lambda row: formats.unit_label(row["model"].unit)),
            Column("figures.exposure", _("Usage"), "number", wide=True),
            Column("figures.failures", _("Failures"), "integer", link=counted),
            Column("figures.mtbf", _("MTBF"), "estimate", help=MTBF_HELP, link=counted),
            Column(
                "figures.availability",
                _("Availability"),
                "percent",
                digits=2,
                help=AVAILABILITY_HELP,
                link=every,
            ),
            Column(
                "figures.cost_per_1000", _("Cost per 1,000"), "rough_money", link=every, wide=True
            ),
        ]
        columns = filled(columns, rows)
        return Table(self.request, rows, columns, name="models", sort="model", title=_("Models"))

    def components_table(self, per_page: int) -> Table:
        columns = [
            Column("component", _("Component"), value=name_of),
            Column(
                "failures", _("Failures"), "integer", link=lambda b: self._cards_of(b, counted=1)
            ),
        ]
        rows = self.overview.burdens if self.named else []
        optional = [
            Column("downtime_hours", _("Downtime, h"), "integer", link=self._cards_of),
            Column("repair_cost", _("Cost of repairs"), "money", link=self._cards_of),
            Column("planned_cost", _("Cost of planned work"), "money", wide=True),
        ]
        for column in optional if self._timed else optional[1:]:
            if any(column.get(row) for row in rows):
                columns.append(column)
        return Table(
            self.request,
            rows,
            columns,
            name="components",
            sort="-failures",
            title=_("Failures by component"),
            per_page=per_page,
        )

    def causes_table(self) -> Table:
        causes, labels = self.overview.causes, dict(Cause.choices)
        total = sum(causes.values())
        rows = [
            {"cause": cause, "failures": count, "share": count / total}
            for cause, count in causes.items()
            if count and total > causes["unstated"]
        ]

        def link(row: dict[str, Any]) -> str | None:
            if row["cause"] in labels:
                return self.cards(cause=row["cause"], counted=1)
            return self.cards(unstated="cause", counted=1)

        columns = [
            Column(
                "cause",
                _("Cause class"),
                value=lambda row: labels.get(row["cause"], _("not stated")),
            ),
            Column("failures", _("Failures"), "integer", link=link),
            Column("share", _("Share"), "bar"),
        ]
        return Table(
            self.request,
            rows,
            columns,
            name="causes",
            sort="-failures",
            title=_("Failures by cause"),
        )

    def odd_vehicles_table(self, per_page: int) -> Table:
        columns = [
            Column(
                "vehicle",
                _("Vehicle"),
                "label",
                link=lambda r: reverse("vehicle", args=[r.vehicle.pk]),
            ),
            Column("vehicle.depot", _("Depot"), wide=True),
            Column(
                "failures",
                _("Failures"),
                "integer",
                link=lambda r: reverse("cards", query={"vehicle": r.vehicle.pk, "counted": 1}),
            ),
            Column(
                "expected",
                _("Expected"),
                "fixed",
                digits=1,
                help=_(
                    "The mean of its model over the same stretch of usage, whatever the period."
                ),
            ),
        ]
        return Table(
            self.request,
            self.overview.odd_vehicles,
            columns,
            name="vehicles",
            title=_("Vehicles that fail more than others of their model, over all records"),
            empty=_("No vehicle stands out."),
            per_page=per_page,
        )

    @cached_property
    def checks(self) -> list[Check]:
        return check_norms(self.overview)

    def norms_table(self, per_page: int) -> Table:
        def link(check: Check) -> str | None:
            component = check.component and check.component.pk
            return self.cards(
                model=check.model.pk, component=component, counted=int(check.indicator == "mtbf")
            )

        columns = [
            Column("model", _("Model"), link=lambda check: reverse("norms", args=[check.model.pk])),
            Column("indicator", _("Indicator"), value=_indicator),
            Column(
                "norm",
                _("Norm"),
                "label",
                value=lambda c: _shown(c, c.norm),
                export=lambda c: c.norm,
                sort=False,
            ),
            Column(
                "actual",
                pgettext_lazy("against a norm", "Actual"),
                "label",
                value=lambda check: _shown(check, check.actual.value),
                export=lambda check: check.actual.value,
                reason="actual.reason",
                link=link,
                sort=False,
            ),
            Column(
                "verdict",
                _("Verdict"),
                value=lambda check: VERDICTS[check.verdict][0],
                tone=lambda check: VERDICTS[check.verdict][1],
            ),
            Column("missed_at", _("Missed at"), value=lambda c: ", ".join(map(str, c.missed_at))),
        ]
        return Table(
            self.request,
            self.checks,
            columns,
            name="norms",
            title=_("Norms"),
            empty=_("No norms are set. An engineer sets them for each model."),
            per_page=per_page,
        )


def _labels(burdens: list[Burden]) -> list[str]:
    """Two bars with one label would be drawn as one."""
    names = [name_of(burden) for burden in burdens]
    return [
        f"{name} ({burden.component.code})" if names.count(name) > 1 and burden.component else name
        for name, burden in zip(names, burdens, strict=True)
    ]


def _indicator(check: Check) -> str:
    if check.indicator == "cost_per_1000":
        return cost_label(check.model.unit)
    label = str(INDICATORS[check.indicator])
    return f"{label}: {check.component}" if check.component else label


def _shown(check: Check, value: float | None) -> str:
    if check.indicator == "availability":
        return formats.percent(value, 2)
    return (
        formats.usage(value, check.model.unit)
        if check.indicator == "mtbf"
        else formats.number(value)
    )
