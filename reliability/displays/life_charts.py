"""Charts of a set of lives. Fitted curves are drawn from the stored parameters."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from scipy import special

from fleet.ui import formats
from fleet.ui.charts import Chart
from reliability.displays.words import Life, law_label, per_usage, times
from reliability.stats import Law, best_fit
from reliability.stats.arrays import Floats, floats
from reliability.stats.curves import Curve, column
from reliability.stats.renewal import asymptote

Bands = list[dict[str, Any]]
POINTS = 80
PAPER_SHARES = (1e-5, 1e-4, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99)


def age_axis(unit: str) -> str:
    return formats.with_unit(_("Age of the part"), unit)


def middles(bands: Bands) -> list[float]:
    return [(band["from"] + band["to"]) / 2 for band in bands]


def rate_markers(chart: Chart, bands: Bands, key: str, factor: float) -> Chart:
    """Each band's rate with its bounds; the axis leaves out bounds that would dwarf the rest."""
    bands = [band for band in bands if band[key]["value"] is not None]
    rates = [times(band[key], factor) for band in bands]
    value, lower, upper = ([rate[end] for rate in rates] for end in ("value", "lower", "upper"))
    if any(value):
        chart.layout["yaxis"]["range"] = [0, min(2 * max(value), 1.05 * max(filter(None, upper)))]
    return chart.markers(_("Observed"), middles(bands), value, lower=lower, upper=upper)


def _survival_chart(title: str, unit: str, note: str = "") -> Chart:
    y = _("Still working")
    return Chart(title, x=age_axis(unit), y=y, y_percent=True, y_range=[0, 1.02], note=note)


def survival(life: Life, unit: str) -> Chart:
    note = _("Steps: the Kaplan–Meier estimate. Shading: the confidence bounds.")
    if life.get("median"):
        median = formats.measured(formats.number(life["median"]), unit)
        note += " " + _("Half have failed by %(age)s.") % {"age": median}
    chart = _survival_chart(_("Survival curve"), unit, note)
    chart.curve(_("Observed"), life["survival"], steps=True)
    if fit := best_fit(life):
        ages = np.linspace(0, life["survival"][-1]["age"], POINTS)
        name = law_label(life["best"])
        chart.band(name, ages, *fit.survival_bounds(ages, life["level"]))
        chart.line(name, ages, fit.law.sf(ages), dash=True)
    return chart


def first_and_later(first: Life, later: Life, unit: str) -> Chart:
    chart = _survival_chart(_("Survival of first and later lives"), unit)
    chart.curve(_("First lives"), first["survival"], steps=True)
    return chart.curve(_("Later lives"), later["survival"], steps=True)


def by_mode(modes: list[Life], last_age: float, unit: str) -> Chart:
    chart = _survival_chart(_("Survival if only this mode acted"), unit)
    ages = np.linspace(0, last_age, POINTS)
    for mode in modes[:6]:
        if fit := best_fit(mode):
            chart.line(mode["mode"] or _("Not stated"), ages, fit.law.sf(ages))
    return chart


def hazard(life: Life, bands: Bands, unit: str) -> Chart:
    factor, per = per_usage(unit)
    chart = Chart(
        _("Hazard"),
        x=age_axis(unit),
        y=f"{_('Failures')} {per}",
        note=_("How fast the parts that have reached an age then fail. A rise means wear-out."),
    )
    rate_markers(chart, bands, "hazard", factor)
    if bands and (fit := best_fit(life)):
        ages = np.linspace(0, bands[-1]["to"], POINTS)[1:]
        chart.line(law_label(life["best"]), ages, factor * fit.law.hazard(ages), dash=True)
    return chart


def histogram(life: Life, bands: Bands, unit: str) -> Chart:
    """Bars are shares of all parts, so the fitted density is scaled to the usual band."""
    chart = Chart(
        _("Histogram of lives"),
        x=age_axis(unit),
        y=_("Share failing in a band"),
        y_percent=True,
        note=_("The shares allow for the parts that have not failed yet."),
    )
    if not bands:
        return chart
    width = float(np.median([band["to"] - band["from"] for band in bands]))
    chart.bars(_("Observed"), middles(bands), [band["density"] * width for band in bands])
    if fit := best_fit(life):
        ages = np.linspace(max(bands[0]["from"] - width, width / 4), bands[-1]["to"], POINTS)
        chart.line(law_label(life["best"]), ages, width * fit.law.pdf(ages), dash=True)
    return chart


def _log_ticks(low: float, high: float) -> dict[float, str]:
    """At most five round ages: Plotly's own labels run into each other on a narrow plot."""
    rounded = np.geomspace(low, high, 4 if high > 9999 else 5)
    digits = 1 if high > 10 * low else 2
    return {float(f"{age:.{digits}g}"): formats.number(age, digits) for age in rounded}


def probability_plot(life: Life, points: Curve, unit: str) -> Chart | None:
    """On the chosen law's own paper where it has one, and otherwise on Weibull's."""
    fit = best_fit(life)
    if not fit or not points:
        return None
    normal_paper = life["best"] in ("normal", "lognormal")

    @np.errstate(all="ignore")
    def height(share: Floats) -> Floats:
        return special.ndtri(share) if normal_paper else np.log(-np.log1p(-share))

    ages, shares = column(points, "age"), column(points, "value")
    chart = Chart(
        _("Probability plot"),
        x=age_axis(unit),
        y=_("Share failed"),
        x_log=life["best"] != "normal",
        x_ticks=None if life["best"] == "normal" else _log_ticks(ages[0], ages[-1]),
        y_range=[height(shares[0]) - 0.5, height(shares[-1]) + 0.5],
        y_ticks={float(height(floats(s))): f"{formats.exact(100 * s)}%" for s in PAPER_SHARES},
        note=_("The closer the points lie to the line, the better the law fits."),
    )
    chart.markers(_("Observed"), ages, height(shares), text=[formats.percent(s, 1) for s in shares])
    grid, name = np.geomspace(ages[0] * 0.9, ages[-1] * 1.1, POINTS), law_label(life["best"])
    lower, upper = fit.survival_bounds(grid, life["level"])
    chart.band(name, grid, height(1 - upper), height(1 - lower))
    return chart.line(name, grid, height(fit.law.cdf(grid)), dash=True)


def renewal(
    points: Curve | None, law: Law | None, unit: str, first: Law | None = None, note: str = ""
) -> Chart:
    """One position's renewal function, with the line that it approaches if its law is known."""
    chart = Chart(
        _("Renewal function"),
        x=formats.with_unit(_("Usage"), unit),
        y=_("Expected failures of one position"),
        note=note or _("If each part runs until it fails and is then renewed."),
    )
    chart.curve(_("Expected"), points)
    if points and law:
        ages = column(points, "age")
        line = asymptote(law, ages, first)
        shown = (ages >= law.mean / 2) & (line >= 0) & (line < 1.5 * (points[-1]["value"] or 0))
        if shown.any():
            chart.line(_("Asymptote"), ages[shown], line[shown], dash=True, color="muted")
    return chart
