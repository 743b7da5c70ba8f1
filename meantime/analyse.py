"""`meantime analyse`: life distributions of a table of lives, with no database."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from fleet.tables.errors import TableError
from fleet.tables.flags import pair, replacement
from fleet.tables.simple import add_format_options, add_hidden_options, format_options
from maintenance.analyse.guessing import Guesser
from maintenance.analyse.life_tables import lives_of, read_life_table
from maintenance.stats.life_report import report_on_lives
from reliability.stats import LAWS
from reliability.stats.laws import ASSUMED_SHAPES
from reliability.stats.lives import LARGEST_AGE, SMALLEST_AGE

DESCRIPTION = """\
Fit life distributions to a CSV or xlsx table with the columns: age; failed (default yes; no for a
life that was still running); entry (the age at which observation began); count; age_to (it failed
between age and age_to); mode. Only age is required. Other headers and words are worked out, and
what was assumed is printed on standard error."""
OPTIONS = ("law", "shape", "level", "norm", "horizon", "preventive_cost", "failure_cost")
VERDICTS = {"above": "is above", "below": "is below", "consistent": "is consistent with"}


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    options = vars(parser.parse_args(argv))
    if (options["preventive_cost"] is None) != (options["failure_cost"] is None):
        parser.error("--preventive-cost and --failure-cost go together")
    guesser = Guesser.told(options["map"], options["value"])
    hidden = {name: options[name] for name in ("hidden_sheets", "skip_hidden_rows")}
    try:
        table = read_life_table(options["file"], guesser, **format_options(options), **hidden)
    except TableError as error:
        print(f"meantime analyse: {error}", file=sys.stderr)
        return 1
    for sentence in guesser.assumed:
        print(sentence, file=sys.stderr)
    report = report_on_lives(lives_of(table), table["mode"], **{k: options[k] for k in OPTIONS})
    print(json.dumps(report, allow_nan=False) if options["json"] else "\n".join(_lines(report)))
    return 0


def _between(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= float(text) <= high:
            raise argparse.ArgumentTypeError(f"must lie between {low:g} and {high:g}, not {text}")
        return float(text)

    return number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("meantime analyse", description=DESCRIPTION)
    add, positive = parser.add_argument, _between(SMALLEST_AGE, LARGEST_AGE)
    add("file", metavar="FILE")
    add("--json", action="store_true", help="print everything, as JSON")
    for flag, metavar, kind, text in (
        ("--map", "field=Column", pair, "read a field from this column; with none, not at all"),
        ("--value", "field:theirs=ours", replacement, "read their word as ours; * is any other"),
    ):
        add(flag, metavar=metavar, type=kind, action="append", default=[], help=text)
    add("--horizon", type=positive, metavar="L", help="give the renewal function up to this usage")
    add("--preventive-cost", type=positive, metavar="C", help="of a planned replacement")
    add("--failure-cost", type=positive, metavar="C", help="of a failure, with its damage")
    add("--law", choices=LAWS, help="use this law instead of choosing by AICc")
    add("--norm", type=positive, help="test the mean life against this value")
    add("--shape", type=_between(*ASSUMED_SHAPES), help="to assume if no law fits (default 2)")
    add("--level", type=_between(0.5, 0.9999), default=0.95, help="of the bounds (default 0.95)")
    add_format_options(parser)
    add_hidden_options(parser)
    return parser


def _figure(value: float | None, bounds: Sequence[float | None] = (None, None)) -> str:
    def text(number: float | None) -> str:
        if number is None:
            return "open"
        if number and not 1e-6 < abs(number) < 1e15:
            return f"{number:.5g}"
        return np.format_float_positional(number, 5, fractional=False, trim="-")

    lower, upper = bounds
    if value is None:
        return "-" if lower is None else f"at least {text(lower)}"
    if lower is None and upper is None:
        return text(value)
    return f"{text(value)} ({text(lower)} to {text(upper)})"


def _estimate(estimate: dict[str, Any]) -> str:
    return _figure(estimate["value"], (estimate["lower"], estimate["upper"]))


def _bounded(fit: dict[str, Any], names: Sequence[str]) -> str:
    return ", ".join(f"{name} {_figure(fit[name], fit['bounds'][name])}" for name in names)


def _lines(report: dict[str, Any]) -> Iterator[str]:
    counts = f"Failures: {report['failures']}. Suspensions: {report['suspensions']}."
    yield f"{counts} Bounds are {100 * report['level']:g}%."
    if report["median"] is not None:
        yield f"Kaplan-Meier median: {_figure(report['median'])}"
    yield ""
    yield from _chosen(report) if report["best"] else _fallback(report)
    if report["fits"]:
        yield from ("", *_table(report))
    for mode in report["modes"]:
        fit = mode["fits"].get("weibull")
        found = _bounded(fit, ["shape", "scale"]) if fit else mode["reason"]
        yield f"Mode {mode['mode'] or '(none)'}, failures {mode['failures']}: {found}"
    yield from ("", *_summary(report), *_planning(report))


def _chosen(report: dict[str, Any]) -> Iterator[str]:
    fit = report["fits"][report["best"]]
    yield f"Law: {LAWS[report['best']].label}{' (pinned)' if report['pinned'] else ''}"
    for name, bounds in fit["bounds"].items():
        yield f"  {name:7}{_figure(fit[name], bounds)}"
    yield "Wear-out is shown." if report["wears_out"] else "Wear-out is not shown."
    if report["goodness"][report["best"]]["rejected"]:
        yield "The lives reject this law: do not rely on it."
    if report["weak"]:
        yield "The fit is weak: it rests on fewer than 10 failures."
    if report["note"]:
        yield report["note"]


def _fallback(report: dict[str, Any]) -> Iterator[str]:
    yield f"No law. {report['reason']}"
    if fallback := report["fallback"]:
        weibull = fallback["weibull"]
        yield f"At a steady rate: mean {_estimate(fallback['mtbf'])}"
        yield f"With a Weibull shape of {weibull['shape']:g}: {_bounded(weibull, ['scale', 'b10'])}"


def _table(report: dict[str, Any]) -> Iterator[str]:
    rows = [("law", "log-likelihood", "AICc", "mean", "B10", "fit, p")]
    for name, fit in report["fits"].items():
        aicc, p_value = fit["aicc"], report["goodness"][name]["p_value"]
        rows.append(
            (
                name,
                f"{fit['loglik']:.3f}",
                "-" if aicc is None else f"{aicc:.2f}",
                _figure(fit["mean"]),
                _figure(fit["b10"]),
                "-" if p_value is None else f"{p_value:.3f}",
            )
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *cells in rows:
        yield "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
    if report["best"]:
        yield from (f"{name}: {reason}" for name, reason in report["unfitted"].items())


def _summary(report: dict[str, Any]) -> Iterator[str]:
    if summary := report["summary"]:
        yield (
            f"{'Sample' if summary['complete'] else 'Fitted'} mean {_estimate(summary['mean'])}, "
            f"sigma {_figure(summary['sigma'])}, coefficient of variation {_figure(summary['cv'])}"
        )
    if test := report.get("norm_test"):
        detail = "" if test["t"] is None else f" (t = {test['t']:.2f}, p = {test['p_value']:.3f})"
        verdict = VERDICTS.get(test["verdict"])
        yield test["reason"] or f"The mean {verdict} the norm of {_figure(test['norm'])}{detail}."


def _planning(report: dict[str, Any]) -> Iterator[str]:
    if renewal := report.get("renewal"):
        horizon, expected = (_figure(renewal[-1][key]) for key in ("age", "value"))
        yield f"Expected failures of one position by {horizon}: {expected}"
    if (advice := report.get("replacement")) and report["best"]:
        yield advice["reason"] or (
            f"Replace at {_figure(advice['age'], advice['age_bounds'])}: that saves "
            f"{advice['saving']:.0%} against running to failure."
        )
