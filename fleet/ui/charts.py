"""Charts as plain Plotly dicts. Colours are only named here: static/js/charts.js themes them."""

import datetime as dt
import html
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

from django.utils.functional import Promise
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from fleet.ui.formats import finite, part

Colour = int | str | Sequence[int | str] | None
Values = Iterable[Any]


def _text(text: object) -> str:
    """Plotly reads a subset of HTML in every label, links included."""
    return html.escape(str(text), quote=False)


def _value(value: Any) -> float | str | None:
    if type(value) is float:
        return value if math.isfinite(value) else None
    if isinstance(value, dt.date):
        return value.isoformat()
    return _text(value) if isinstance(value, str | Promise) else finite(value)


def _values(values: Values) -> list[Any]:
    return [_value(value) for value in values]


def _axis(
    title: StrOrPromise,
    log: bool,
    percent: bool,
    span: Sequence[Any] | None,
    ticks: Mapping[Any, Any] | None,
) -> dict[str, Any]:
    axis: dict[str, Any] = {"title": {"text": _text(title)}}
    if log:
        axis["type"] = "log"
    if percent:
        axis |= {"tickformat": ".2~%", "hoverformat": ".2~%"}
    if span:
        axis["range"] = _values(span)
    if ticks:
        axis |= {"tickvals": _values(ticks), "ticktext": [_text(t) for t in ticks.values()]}
    return axis


def _errors(values: list[Any], lower: Values, upper: Values) -> dict[str, Any]:
    def gaps(ends: Values) -> list[float | None]:
        pairs = zip(values, _values(ends), strict=True)
        return [None if a is None or b is None else abs(b - a) for a, b in pairs]

    return {"type": "data", "array": gaps(upper), "arrayminus": gaps(lower)}


class Chart:
    """One plot. Every method adds to it and returns it, so that calls chain."""

    def __init__(
        self,
        title: StrOrPromise,
        *,
        x: StrOrPromise = "",
        y: StrOrPromise = "",
        note: StrOrPromise = "",
        x_log: bool = False,
        y_log: bool = False,
        x_percent: bool = False,
        y_percent: bool = False,
        x_range: Sequence[Any] | None = None,
        y_range: Sequence[Any] | None = None,
        x_ticks: Mapping[Any, Any] | None = None,
        y_ticks: Mapping[Any, Any] | None = None,
        stacked: bool = False,
        height: str = "normal",
    ) -> None:
        self.title, self.note, self.height = title, note, height
        self.traces: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "xaxis": _axis(x, x_log, x_percent, x_range, x_ticks),
            "yaxis": _axis(y, y_log, y_percent, y_range, y_ticks),
            "barmode": "relative" if stacked else "group",
        }
        self.rules: list[dict[str, Any]] = []
        self._colours: dict[str, Colour] = {}

    def __bool__(self) -> bool:
        return any(trace["x"] for trace in self.traces)

    @property
    def figure(self) -> dict[str, Any]:
        return {"data": self.traces, "layout": self.layout, "rules": self.rules}

    def _add(self, role: str, name: StrOrPromise, color: Colour, **trace: Any) -> Self:
        label = _text(name)
        if color is None:
            color = self._colours.get(label, len(self._colours))
        self._colours.setdefault(label, color)
        self.traces.append({"role": role, "name": label, "colour": color, **trace})
        return self

    def line(
        self,
        name: StrOrPromise,
        x: Values,
        y: Values,
        *,
        dash: bool = False,
        steps: bool = False,
        links: Iterable[str | None] | None = None,
        color: Colour = None,
    ) -> Self:
        style = {"dash": "dash" if dash else "solid", "shape": "hv" if steps else "linear"}
        linked = {} if links is None else {"customdata": list(links)}
        return self._add("line", name, color, x=_values(x), y=_values(y), line=style, **linked)

    def steps(
        self, name: StrOrPromise, x: Values, y: Values, *, dash: bool = False, color: Colour = None
    ) -> Self:
        return self.line(name, x, y, dash=dash, steps=True, color=color)

    def band(
        self,
        name: StrOrPromise,
        x: Values,
        lower: Values,
        upper: Values,
        *,
        steps: bool = False,
        color: Colour = None,
    ) -> Self:
        """Shade between two curves, wherever both are known."""
        triples = zip(_values(x), _values(lower), _values(upper), strict=True)
        known = [triple for triple in triples if None not in triple]
        if not known:
            return self
        at, low, high = map(list, zip(*known, strict=True))
        style = {"shape": "hv" if steps else "linear"}
        self._add("edge", name, color, x=at, y=low, line=style, meta=_("lower bound"))
        return self._add("band", name, color, x=at, y=high, line=style, meta=_("upper bound"))

    def curve(
        self,
        name: StrOrPromise,
        points: Sequence[Any] | None,
        *,
        steps: bool = False,
        dash: bool = False,
        x: str = "age",
        color: Colour = None,
    ) -> Self:
        """A curve of a report: its values as a line, and its bounds as a band."""
        if not points:
            return self
        at, value, lower, upper = (
            [part(point, key) for point in points] for key in (x, "value", "lower", "upper")
        )
        self.band(name, at, lower, upper, steps=steps, color=color)
        return self.line(name, at, value, dash=dash, steps=steps, color=color)

    def bars(
        self,
        name: StrOrPromise,
        labels: Values,
        values: Values,
        *,
        horizontal: bool = False,
        lower: Values | None = None,
        upper: Values | None = None,
        links: Iterable[str | None] | None = None,
        color: Colour = None,
    ) -> Self:
        x, y = (values, labels) if horizontal else (labels, values)
        trace = self._points(x, y, lower, upper, horizontal, links)
        return self._add("bars", name, color, orientation="h" if horizontal else "v", **trace)

    def markers(
        self,
        name: StrOrPromise,
        x: Values,
        y: Values,
        *,
        lower: Values | None = None,
        upper: Values | None = None,
        horizontal: bool = False,
        text: Iterable[object] | None = None,
        links: Iterable[str | None] | None = None,
        color: Colour = None,
    ) -> Self:
        """Points, with bounds along y; with `horizontal`, along x."""
        trace = self._points(x, y, lower, upper, horizontal, links)
        if text is not None:
            trace["hovertext"] = [_text(line) for line in text]
        return self._add("markers", name, color, **trace)

    def _points(
        self,
        x: Values,
        y: Values,
        lower: Values | None,
        upper: Values | None,
        horizontal: bool,
        links: Iterable[str | None] | None,
    ) -> dict[str, Any]:
        trace: dict[str, Any] = {"x": _values(x), "y": _values(y)}
        along, across = ("x", "y") if horizontal else ("y", "x")
        if lower is not None and upper is not None:
            trace[f"error_{along}"] = _errors(trace[along], lower, upper)
        if links is not None:
            trace["customdata"] = list(links)
        if any(isinstance(label, str) and not _is_date(label) for label in trace[across]):
            # Left to guess, Plotly would take the vehicle 0271 for the number 271.
            self.layout[f"{across}axis"]["type"] = "category"
        return trace

    def vline(self, x: Any, label: StrOrPromise = "", *, color: Colour = "muted") -> Self:
        return self._rule("x", x, label, color)

    def hline(self, y: Any, label: StrOrPromise = "", *, color: Colour = "muted") -> Self:
        return self._rule("y", y, label, color)

    def _rule(self, axis: str, at: Any, label: StrOrPromise, color: Colour) -> Self:
        if (place := _value(at)) is not None:
            self.rules.append({"axis": axis, "at": place, "label": _text(label), "colour": color})
        return self


def _is_date(label: str) -> bool:
    return re.fullmatch(r"(19|20)\d\d-[01]\d(-\d\d(T.*)?)?", label) is not None
