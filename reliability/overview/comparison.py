"""Whether a period was worse or better than the one before it."""

from collections.abc import Sequence

import numpy as np

from fleet.usage import units
from reliability.overview.sums import ON_RECORD, ModelSums, figures_of

# Two periods are not compared on fewer failures than this in either.
FEWEST_COMPARED = 5


def direction(
    models: Sequence[ModelSums], first: int, last: int, depot_id: int, unit: str
) -> str | None:
    """The MTBF of these months: "worse", "better" or "steady". None if the records cannot tell."""
    models = [sums for sums in models if units.factor(sums.model.unit, unit)]
    length, mtbfs = last - first + 1, []
    in_use = {month for sums in models for month in sums.months_at(depot_id).tolist()}
    for start in (first, first - length):
        found = figures_of(
            [sums.total(start, start + length - 1, depot_id) for sums in models], unit
        )
        short = len(in_use.intersection(range(start, start + length))) < ON_RECORD * length
        if short or found.partial or found.rated_failures < FEWEST_COMPARED or not found.mtbf.value:
            return None
        mtbfs.append(found.mtbf)
    now, before = mtbfs
    # Bounds that do not overlap: a stricter test than 5%, fit for a headline.
    if (now.upper or np.inf) < (before.lower or 0):
        return "worse"
    return "better" if (now.lower or 0) > (before.upper or np.inf) else "steady"
