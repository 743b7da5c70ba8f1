"""What the component page and the analysis page both show of a set of lives."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from fleet.ui import formats
from fleet.ui.tables import Column, Table
from reliability.displays import life_charts, words
from reliability.displays.words import Life, figure
from reliability.stats import LAWS, Estimate
from reliability.stats.summary import against_norm


def b10_help() -> str:
    return _("The age by which one part in ten has failed.")


def shape_help() -> str:
    return _("Above 1 the part wears out, near 1 it fails at random, below 1 it fails early.")


def life_sections(
    request: HttpRequest, life: Life, found: dict[str, Any], *, unit: str, norm: float | None
) -> dict[str, Any]:
    """The context of templates/reliability/life/. `found` holds the diagnostics, if they exist."""
    bands, modes, summary = found.get("bands", []), found.get("modes", []), found.get("summary")
    goodness, survival = found.get("goodness", {}), life["survival"]
    return {
        "life": life,
        "unit": unit,
        "law": words.law_label(life["best"]),
        "b10": figure(life, "b10"),
        "b10_help": b10_help(),
        "mean_life": figure(life, "mean"),
        "shape": figure(life, "shape", "weibull"),
        "shape_help": shape_help(),
        "own_shape": life.get("own_shape"),
        "pattern": words.pattern_sentence(life),
        "fallback": _fallback(life),
        "extrapolated": bool(survival)
        and (figure(life, "mean")["value"] or 0) > survival[-1]["age"],
        "goodness": goodness.get(life["best"]),
        "summary": summary,
        "norm_test": against_norm(summary, norm) if summary and norm else None,
        "survival_chart": life_charts.survival(life, unit),
        "hazard_chart": life_charts.hazard(life, bands, unit),
        "histogram": life_charts.histogram(life, bands, unit),
        "probability_plot": life_charts.probability_plot(
            life, found.get("probability_plot", []), unit
        ),
        "laws_table": _laws_table(request, life, goodness, unit),
        "bands_table": _bands_table(request, bands, unit),
        "survival_table": _survival_table(request, life, unit),
        "modes": modes,
        "modes_chart": life_charts.by_mode(modes, survival[-1]["age"] if survival else 0, unit),
        "modes_table": lives_table(
            request,
            [mode | {"label": mode["mode"] or _("Not stated")} for mode in modes],
            _("Failure mode"),
            unit,
            name="modes",
        ),
    }


def _fallback(life: Life) -> dict[str, Any] | None:
    if not (fallback := life.get("fallback")):
        return None
    weibull = fallback["weibull"]
    b10 = Estimate(weibull["b10"], *weibull["bounds"]["b10"]).to_dict()
    return {"mean": fallback["mtbf"], "shape": weibull["shape"], "b10": b10}


def lives_table(
    request: HttpRequest, lives: list[Life], heading: str, unit: str, *, name: str
) -> Table:
    """Sets of lives side by side, each under its `label`."""
    rows = [
        life
        | {
            "shape": figure(life, "shape", "weibull"),
            "pattern": words.pattern_label(life),
            "b10": figure(life, "b10"),
            "mean": figure(life, "mean"),
        }
        for life in lives
    ]
    columns = [
        Column("label", heading),
        Column("failures", _("Failures"), "integer"),
        Column("suspensions", _("Suspensions"), "integer", wide=True),
        Column("pattern", _("How it fails"), reason="reason", wide=True),
        Column(
            "shape", _("Weibull shape"), "estimate", help=shape_help(), wide=True, technical=True
        ),
        Column("b10", _("One in ten fails by"), "estimate", unit=unit, help=b10_help()),
        Column("mean", _("Mean life"), "estimate", unit=unit, wide=True),
    ]
    return Table(request, rows, columns, name=name)


def _laws_table(request: HttpRequest, life: Life, goodness: dict[str, Any], unit: str) -> Table:
    scores = [fit["aicc"] for fit in life["fits"].values() if fit["aicc"] is not None]
    rows = []
    for name, law in LAWS.items():
        fit, check = life["fits"].get(name, {}), goodness.get(name, {})
        rows.append(
            {
                "law": words.law_label(name),
                "chosen": name == life["best"],
                "reason": life.get("unfitted", {}).get(name) or fit.get("reason"),
                "parameters": _parameters(life, name) if fit else None,
                "exact": "; ".join(f"{key} = {fit[key]!r}" for key in law.domains if fit),
                "loglik": fit.get("loglik"),
                "aicc": None if fit.get("aicc") is None else fit["aicc"] - min(scores),
                "b10": figure(life, "b10", name),
                "mean": figure(life, "mean", name),
                "check": check,
            }
        )
    columns = [
        Column("law", _("Life distribution"), tone=lambda row: "info" if row["chosen"] else None),
        Column(
            "parameters",
            _("Parameters"),
            reason="reason",
            sort=False,
            wide=True,
            export=lambda row: row["exact"],
        ),
        Column("loglik", _("Log-likelihood"), "fixed", reason="reason", wide=True),
        Column(
            "aicc",
            "ΔAICc",
            "fixed",
            digits=1,
            reason="reason",
            help=_("How far the law is behind the best. Under 2 is as good as a tie."),
        ),
        Column("b10", "B10", "estimate", unit=unit, help=b10_help(), wide=True),
        Column("mean", _("Mean life"), "estimate", unit=unit, wide=True),
        Column(
            "check.p_value",
            _("Check of fit"),
            value=lambda row: _verdict(row["check"]),
            sort="check.p_value",
            tone=lambda row: "warn" if row["check"].get("rejected") else None,
            reason=lambda row: row["check"].get("reason") or row["reason"],
            help=_("Whether the failures at each age agree with what the law expects."),
        ),
    ]
    return Table(request, rows, columns, name="laws", sort="aicc")


def _parameters(life: Life, name: str) -> str:
    texts = []
    for key in LAWS[name].domains:
        estimate = figure(life, key, name)
        # A fourth digit, as the lognormal μ is a logarithm and three would be 5% apart.
        text = f"{words.parameter_label(key)} {formats.number(estimate['value'], 4)}"
        texts.append(f"{text} ({bounds})" if (bounds := formats.bounds(estimate)) else text)
    return "; ".join(texts)


def _verdict(check: dict[str, Any]) -> str | None:
    if check.get("p_value") is None:
        return None
    sentence = _("Rejected (p: %(p)s)") if check["rejected"] else _("Not rejected (p: %(p)s)")
    return sentence % {"p": formats.p_value(check["p_value"])}


def band_columns(unit: str) -> list[Column]:
    return [
        Column("from", _("Band from"), "exact", unit=unit),
        Column("to", _("Band to"), "exact", unit=unit),
        Column("failures", _("Failures"), "integer"),
    ]


def _bands_table(request: HttpRequest, bands: list[dict[str, Any]], unit: str) -> Table:
    factor, per = words.per_usage(unit)
    rows = [
        band | {"density": band["density"] * factor, "hazard": words.times(band["hazard"], factor)}
        for band in bands
    ]
    columns = [
        *band_columns(unit),
        Column("density", _("Density") + f" {per}", "number", wide=True),
        Column("survival", _("Still working"), "percent", digits=1),
        Column("hazard", f"{_('Hazard')} {per}", "estimate", wide=True),
    ]
    return Table(request, rows, columns, name="bands")


def _survival_table(request: HttpRequest, life: Life, unit: str) -> Table:
    columns = [
        Column("age", _("Age of the part"), "number", unit=unit, digits=6),
        Column("value", _("Still working"), "percent_estimate", value=lambda point: point),
    ]
    return Table(request, life["survival"], columns, name="survival", per_page=10)
