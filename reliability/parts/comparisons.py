"""New parts against overhauled ones, and one meter against the other."""

from typing import Any

import numpy as np
from scipy.special import gammaln

from fleet.models.catalogue import Unit
from reliability.engine import Context
from reliability.engine.context import why_withheld
from reliability.history import History, as_lives
from reliability.stats import analyse_lives
from reliability.stats.homogeneity import log_rank
from reliability.stats.multiplicity import holm

MOST_OVERHAULERS = 6
FEWEST_FAILURES = 5
SIGNIFICANCE = 0.05


def by_origin(history: History, component_id: int) -> list[dict[str, Any]]:
    """The lives of new parts, then those of each supplier or depot that has overhauled most."""
    frame = history.lives_of(component_id)
    redone, new = frame[frame["overhauled"]], frame[~frame["overhauled"]]
    if redone.empty or why_withheld(history, component_id):
        return []
    outside = redone["outside"]
    makers = redone.groupby([redone["supplier"].where(outside, ""), redone["depot"] * ~outside])
    groups = sorted(makers, key=lambda group: -len(group[1]))[:MOST_OVERHAULERS]
    rows = [{"supplier": "", "depot": 0, "new": True, "life": analyse_lives(as_lives(new))}]
    tests = []
    for (supplier, depot), own in groups:
        life = analyse_lives(as_lives(own))
        rows.append({"supplier": supplier, "depot": depot, "new": False, "life": life})
        if min(own["failed"].sum(), new["failed"].sum()) >= FEWEST_FAILURES:
            both = frame.loc[[*new.index, *own.index]]
            found = log_rank(as_lives(both), both["overhauled"].to_numpy(np.intp))
            if found.test.p_value is not None:
                tests.append((rows[-1], found.test.p_value, found.observed[1] > found.expected[1]))
    for (row, _, sooner), p_value in zip(tests, holm([test[1] for test in tests]), strict=True):
        row["verdict"] = "alike" if p_value >= SIGNIFICANCE else "sooner" if sooner else "longer"
    return rows


def by_meter(context: Context, component_id: int) -> dict[str, Any] | None:
    """How far its lives scatter on each meter: the coefficient of variation of a Weibull law.

    The verdict is `sure` where each shape lies outside the bounds of the other.
    """
    shapes = {}
    for unit in (context.history.unit, Unit.HOURS.value):
        life = context.counted_in(unit).life(component_id)
        fit = life["fits"].get("weibull")
        if not (life["best"] and fit) or life["failures"] < FEWEST_FAILURES:
            return None
        low, high = fit["bounds"].get("shape") or (None, None)
        shapes[unit] = fit["shape"], low or 0.0, high or np.inf
    worse, better = sorted(shapes, key=lambda unit: shapes[unit][0])
    return {
        "better": better,
        "worse": worse,
        "sure": bool(shapes[better][0] > shapes[worse][2] and shapes[worse][0] < shapes[better][1]),
        "least": _variation(shapes[better][0]),
        "most": _variation(shapes[worse][0]),
    }


def _variation(shape: float) -> float:
    return float(np.sqrt(np.expm1(gammaln(1 + 2 / shape) - 2 * gammaln(1 + 1 / shape))))
