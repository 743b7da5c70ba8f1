"""The two shapes in which results are stored: an estimate and a curve. Neither holds NaN."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from reliability.stats.arrays import Floats, floats

MAX_POINTS = 500

Curve = list[dict[str, float | None]]


def finite(value: Any) -> float | None:
    """Return a plain float, or None for None, NaN and infinity."""
    return float(value) if value is not None and math.isfinite(value) else None


def finite_list(values: ArrayLike) -> list[float | None]:
    array = floats(values)
    values_or_none: list[float | None] = array.tolist()
    for gap in np.flatnonzero(~np.isfinite(array)).tolist():
        values_or_none[gap] = None
    return values_or_none


def z_score(level: float) -> float:
    """The normal deviate of two-sided bounds: 1.96 for 0.95."""
    if not 0 < level < 1:
        raise ValueError(f"The confidence level must lie between 0 and 1, not {level}.")
    return float(ndtri(0.5 + level / 2))


@dataclass(frozen=True)
class Estimate:
    """A figure with its bounds, or the `reason` why it is withheld. A `note` qualifies it."""

    value: float | None
    lower: float | None = None
    upper: float | None = None
    reason: str | None = None
    note: str | None = None

    @classmethod
    def withheld(cls, reason: str) -> "Estimate":
        return cls(None, reason=reason)

    def to_dict(self) -> dict[str, Any]:
        return {
            "value": finite(self.value),
            "lower": finite(self.lower),
            "upper": finite(self.upper),
            "reason": self.reason,
            **({"note": self.note} if self.note else {}),
        }


def column(points: Curve, key: str) -> Floats:
    """One key of a curve's points, with NaN for None."""
    return np.array([point[key] for point in points], dtype=np.float64)


def thin(size: int, points: int = MAX_POINTS) -> NDArray[np.intp]:
    """Evenly spread indices into `size` items, the first and the last among them."""
    if size <= points:
        return np.arange(size)
    return (np.arange(points) * ((size - 1) / max(points - 1, 1))).round().astype(np.intp)


def curve(
    age: ArrayLike,
    value: ArrayLike,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    points: int = MAX_POINTS,
) -> Curve:
    keep = thin(len(floats(age)), points)
    columns = [
        [None] * len(keep) if values is None else finite_list(floats(values)[keep])
        for values in (age, value, lower, upper)
    ]
    return [
        {"age": a, "value": v, "lower": lo, "upper": up}
        for a, v, lo, up in zip(*columns, strict=True)
    ]
