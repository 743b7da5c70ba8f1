"""Everything that can be said of one table of lives, for `meantime analyse` and its page."""

from typing import Any

from numpy.typing import ArrayLike

from maintenance.stats.replacement import advise_replacement
from reliability.stats import Lives, analyse_lives, best_law, renewal_function
from reliability.stats.diagnostics import analyse_modes, diagnose
from reliability.stats.summary import against_norm

RENEWAL_POINTS = 401
# Beyond this many rows the laws that were not chosen keep Wald bounds, which save seconds.
THOROUGH_UP_TO = 5000


def report_on_lives(
    lives: Lives,
    modes: ArrayLike,
    *,
    law: str | None = None,
    shape: float | None = None,
    level: float = 0.95,
    norm: float | None = None,
    horizon: float | None = None,
    preventive_cost: float | None = None,
    failure_cost: float | None = None,
) -> dict[str, Any]:
    """The lives' analysis and diagnostics; `norm_test`, `renewal` and `replacement` if asked."""
    thorough = len(lives) <= THOROUGH_UP_TO
    life = analyse_lives(lives, pinned=law, assumed_shape=shape, level=level, thorough=thorough)
    report = {**life, **diagnose(lives, life), "modes": analyse_modes(lives, modes, level)}
    if norm is not None:
        report["norm_test"] = report["summary"] and against_norm(report["summary"], norm)
    if horizon is not None:
        chosen = best_law(life)
        report["renewal"] = chosen and renewal_function(chosen, horizon).curve(RENEWAL_POINTS)
    if preventive_cost is not None or failure_cost is not None:
        report["replacement"] = advise_replacement(life, preventive_cost, failure_cost)
    return report
