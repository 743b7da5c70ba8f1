"""From a set of lives to everything that a report says of them."""

import math
from collections.abc import Iterable
from typing import Any, cast

from numpy.typing import ArrayLike

from reliability.stats.curves import MAX_POINTS, finite
from reliability.stats.fit import WEAK_BELOW, Fit, NoFit
from reliability.stats.fitting import Fitter
from reliability.stats.frailty import own_shape
from reliability.stats.law import Law
from reliability.stats.laws import LAWS, Weibull
from reliability.stats.lives import Lives
from reliability.stats.rates import mtbf
from reliability.stats.survival import kaplan_meier
from reliability.stats.text import gettext_noop

# Weibull stays the choice unless another law's AICc is lower by more than this.
AICC_MARGIN = 2.0
# A law whose log-likelihood is within this of the chosen one's might have been chosen instead.
RULED_OUT = 3.0
# Mild wear-out, for want of a shape from the engineer or from analog models.
DEFAULT_SHAPE = 2.0
# A law speaks for a component if it rests on half of its failures; with this many, on a quarter.
AMPLE_FAILURES = 30

NO_LIVES = gettext_noop("There are no lives of known age yet.")
PIN_FAILED = gettext_noop("The pinned law cannot be fitted to these lives, so it is not used.")


def analyse_lives(
    lives: Lives,
    *,
    pinned: str | None = None,
    laws: Iterable[str] | None = None,
    assumed_shape: float | None = None,
    withhold: str | None = None,
    level: float = 0.95,
    thorough: bool = False,
    unrepresentative: bool = False,
    vehicles: ArrayLike | None = None,
    points: int = MAX_POINTS,
) -> dict[str, Any]:
    """Counts, Kaplan–Meier, every law's fit and the choice among them, ready for JSON.

    Weibull and the chosen law get likelihood-ratio bounds. The other laws get Wald bounds, which
    are much quicker, unless `thorough`, which also adds `plain_bounds`, with no correction for a
    small sample. `withhold` is a reason to fit nothing. Lives that are `unrepresentative` (see
    `few_of_many`) get their laws, but show no wear-out. With each life's vehicle, a shape under 1
    is checked against the vehicles' own rates, in `own_shape`.
    """
    names = [Weibull.name, *(LAWS if laws is None else laws), *([pinned] if pinned else [])]
    if unknown := set(names) - set(LAWS):
        raise ValueError(f"Unknown law {unknown.pop()!r}. The laws are: {', '.join(LAWS)}.")
    fits, unfitted = ({}, {}) if withhold else fit_laws(lives, dict.fromkeys(names))
    best = pinned if pinned in fits else choose_law(fits)
    stored = {
        name: fit.to_dict(level, wald=not thorough and name not in (best, Weibull.name))
        for name, fit in fits.items()
    }
    if best and best != pinned:
        _allow_for_choice(stored[best], stored[Weibull.name])
    for name, fit in fits.items() if thorough else ():
        plain = fit.bounds(level, corrected=False)
        stored[name]["plain_bounds"] = {key: list(ends) for key, ends in plain.items()}
    reason = None if best else withhold or (unfitted[Weibull.name] if lives.size else NO_LIVES)
    lowest_shape, highest_shape = stored[Weibull.name]["bounds"]["shape"] if best else (None, None)
    own = None
    if vehicles is not None and (highest_shape or 1) < 1:
        own = own_shape(lives, vehicles, cast(Weibull, fits[Weibull.name].law), level).to_dict()
    return {
        **observed(lives, level, points),
        "best": best,
        "reason": reason,
        "note": PIN_FAILED if best and pinned and best != pinned else None,
        "pinned": bool(best) and best == pinned,
        "weak": lives.failures < WEAK_BELOW,
        "wears_out": (lowest_shape or 0) > 1 and not unrepresentative,
        "unrepresentative": unrepresentative,
        "own_shape": own,
        "level": level,
        "fits": stored,
        "unfitted": unfitted,
        "fallback": None if best or withhold else _fallback(lives, assumed_shape, level),
    }


def observed(lives: Lives, level: float, points: int) -> dict[str, Any]:
    """What rests on no law."""
    survival = kaplan_meier(lives)
    return {
        "failures": lives.failures,
        "suspensions": lives.suspensions,
        "exposure": lives.exposure,
        "survival": survival.curve(level, points),
        "median": survival.median,
    }


def few_of_many(of_known_age: int, failures: int) -> bool:
    """Whether the failures that end a life of known age are too few to speak for them all."""
    return of_known_age * (4 if of_known_age >= AMPLE_FAILURES else 2) < failures


def fit_laws(lives: Lives, names: Iterable[str]) -> tuple[dict[str, Fit[Law]], dict[str, str]]:
    """The fits that exist, and for each other law the reason."""
    fitter, fits, unfitted = Fitter(lives), {}, {}
    for name in names:
        try:
            fits[name] = fitter.fit(LAWS[name])
        except NoFit as refusal:
            unfitted[name] = refusal.reason
    return fits, unfitted


def choose_law(fits: dict[str, Fit[Law]]) -> str | None:
    """None without a Weibull fit: lives that cannot settle a shape cannot choose a law."""
    if Weibull.name not in fits:
        return None
    rival = min(fits, key=lambda name: fits[name].aicc)
    return (
        rival if AICC_MARGIN < fits[Weibull.name].aicc - fits[rival].aicc < math.inf else "weibull"
    )


def _allow_for_choice(chosen: dict[str, Any], weibull: dict[str, Any]) -> None:
    """A law that won by luck would be too sure, so its B10 and mean take in Weibull's bounds."""
    if chosen["loglik"] - weibull["loglik"] < RULED_OUT:
        for name in ("b10", "mean"):
            sides = zip(chosen["bounds"][name], weibull["bounds"][name], strict=True)
            chosen["bounds"][name] = [
                None if None in ends else widest(ends)
                for widest, ends in zip((min, max), sides, strict=True)
            ]


def _fallback(lives: Lives, shape: float | None, level: float) -> dict[str, Any] | None:
    if not lives.exposure:
        return None
    shape = shape or DEFAULT_SHAPE
    law, *ends = Weibull.with_shape(lives, shape, level)
    standard = Weibull(shape, 1.0)
    factors = {"scale": 1.0, "b10": standard.b10, "mean": standard.mean}
    return {
        "mtbf": mtbf(lives.exposure, lives.failures, level=level).to_dict(),
        "weibull": {
            "shape": shape,
            **{name: law and finite(law.scale * factor) for name, factor in factors.items()},
            "bounds": {
                name: [end and finite(end * factor) for end in ends]
                for name, factor in factors.items()
            },
        },
    }


def best_fit(life: dict[str, Any]) -> Fit[Law] | None:
    """The chosen fit, rebuilt from what `analyse_lives` gave."""
    name = life.get("best")
    return Fit.from_dict(name, life["fits"][name]) if name else None


def best_law(life: dict[str, Any]) -> Law | None:
    """The chosen law, ready for planning."""
    fit = best_fit(life)
    return fit.law.for_planning() if fit else None
