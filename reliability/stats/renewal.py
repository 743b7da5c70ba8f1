"""The renewal function H: the expected failures of one position by a given usage.

H solves ∫₀ᵗ R(t − x) dH(x) = F₁(t), where F₁ is the law of the first life. Averaged over the
cells of a grid, that is a division of power series, which one FFT does. The averages are exact,
from each law's ∫R, so the mean life is kept however steeply F starts. The grid is checked against
one half as fine; the stretch near zero where they disagree gets a grid of its own.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from reliability.stats.arrays import Floats, floats
from reliability.stats.curves import Curve, curve
from reliability.stats.law import Law

# Between two grids; the finer one's error is about a third of it.
TOLERANCE = 6e-5
FEWEST_CELLS, MOST_CELLS = 512, 2**19
MOST_GRIDS = 60


@dataclass(frozen=True, eq=False)
class Renewal:
    """Call it with ages up to the horizon."""

    law: Law
    first: Law
    horizon: float
    # H − F₁, the failures after the first, which is smoother than H.
    age: Floats
    repeats: Floats
    # The largest disagreement left between two grids: absolute, and relative once H > 1.
    error: float

    def __call__(self, ages: ArrayLike) -> Floats:
        at = floats(ages)
        if not ((at >= 0) & (at <= self.horizon * (1 + 1e-9))).all():
            raise ValueError(f"Ages must lie between 0 and the horizon, {self.horizon:g}.")
        return self.first.cdf(at) + np.interp(at, self.age, self.repeats)

    def curve(self, points: int = 101) -> Curve:
        ages = np.linspace(0, self.horizon, points)
        return curve(ages, self(ages))


def asymptote(law: Law, ages: ArrayLike, first: Law | None = None) -> Floats:
    """The line that H approaches. It is for drawing: narrow laws long oscillate about it."""
    mean = law.mean
    return (floats(ages) - (first or law).mean) / mean + (law.variance / mean / mean + 1) / 2


def renewal_function(law: Law, horizon: float, first: Law | None = None) -> Renewal:
    """H up to the horizon, to 1e-4. With `first`, the first life follows that law instead."""
    if not 0 < horizon < math.inf:
        raise ValueError(f"The horizon must be a positive number, not {horizon}.")
    law = law.for_planning()
    first = law if first is None else first.for_planning()
    ages, repeats, error, reach = [], [], 0.0, float(horizon)
    for _ in range(MOST_GRIDS):
        age, values, gaps, settled = _refine(law, first, reach)
        ages.append(age[settled:])
        repeats.append(values[settled:])
        error = max(error, float(gaps[settled:].max()))
        if len(ages) > 1:  # leave the overlap to the grid above
            below = ages[-1] < reach
            ages[-1], repeats[-1] = ages[-1][below], repeats[-1][below]
        if not settled:
            break
        reach = float(age[settled])
    age, values = (np.concatenate([[0.0], *reversed(parts)]) for parts in (ages, repeats))
    values = np.maximum.accumulate(values)
    return Renewal(law, first, float(horizon), age, values, error)


def _refine(law: Law, first: Law, reach: float) -> tuple[Floats, Floats, Floats, int]:
    """Ages, H − F₁, its error, and the index from which it can be trusted."""
    cells = FEWEST_CELLS
    # Two grids that both step over a narrow law's peak would agree, and both be wrong.
    # Its ripples fade after (mean / σ)² lives.
    spread = math.sqrt(max(law.variance, 0.0))
    if spread < law.mean / 2 and reach * spread * spread < 16 * law.mean * law.mean * law.mean:
        while cells < MOST_CELLS and cells * spread < 3 * reach:
            cells *= 2
    while True:
        # Four spare cells put the reach between the midpoints of both grids.
        step = reach / (cells - 4)
        edges = step * np.arange(cells + 1)
        age = edges[1:] - step / 2
        alive = np.diff(law.integral_sf(edges)) / step
        failed = 1 - (alive if first == law else np.diff(first.integral_sf(edges)) / step)
        fine = _repeats(alive, failed)
        coarse = _repeats((alive[::2] + alive[1::2]) / 2, (failed[::2] + failed[1::2]) / 2)
        gaps = np.abs(fine - np.interp(age, edges[1::2], coarse)) / np.maximum(fine + failed, 1)
        # The first cells prove nothing by agreeing, unless there is nothing in them.
        gaps[:8] = np.maximum(gaps[:8], fine[:8] / 2)
        doubtful = np.flatnonzero(gaps[:-2] > TOLERANCE)
        settled = int(doubtful[-1]) + 1 if len(doubtful) else 0
        if settled <= cells // 4 or cells >= MOST_CELLS:
            return age[:-2], fine[:-2], gaps[:-2], min(settled, cells // 4)
        cells *= 2


def _repeats(alive: Floats, failed: Floats) -> Floats:
    """Cell averages of H − F₁, from those of R and of F₁: ΔH(z) = F₁(z) / R(z).

    Damping the series keeps the FFT's wrap-around under 1e-10. R falls, so R(z) has no zero
    inside the unit circle (Eneström–Kakeya).
    """
    cells = len(alive)
    damping = np.exp(np.arange(cells) * (-11.5 / cells))
    top, bottom = fft.rfft(np.array([failed, alive]) * damping, 2 * cells)
    return np.cumsum(fft.irfft(top / bottom)[:cells] / damping) - failed
