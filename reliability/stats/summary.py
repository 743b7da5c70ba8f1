"""The sample summary, and the test of its mean against a norm."""

import math
from typing import Any

from scipy import special

from reliability.stats.curves import Estimate, finite
from reliability.stats.laws import law_from_dict
from reliability.stats.lives import Lives
from reliability.stats.text import gettext_noop

HOMOGENEOUS_BELOW = 0.33

NO_SCATTER = gettext_noop("All lives are equal, so there is no scatter to test against.")


def student_interval(
    mean: float, sigma: float, size: int, level: float = 0.95
) -> tuple[float, float]:
    half = float(special.stdtrit(size - 1, 0.5 + level / 2)) * sigma / math.sqrt(size)
    return mean - half, mean + half


def summarise(lives: Lives, life: dict[str, Any]) -> dict[str, Any] | None:
    """Mean and scatter: of the sample if it is complete, else of the law chosen in `life`.

    `variance`, `sigma` and `cv` are over N; `sample_sigma` and the Student bounds use N − 1.
    """
    lives, level = lives.informative(), life["level"]
    size, complete = lives.size, not lives.suspensions and not lives.truncated
    sample_sigma = None
    if complete and size > 1:
        mean = float(lives.midpoint @ lives.count) / size
        variance = float((lives.midpoint - mean) ** 2 @ lives.count) / size
        sample_sigma = math.sqrt(variance * size / (size - 1))
        bounds = student_interval(mean, sample_sigma, size, level)
    elif life["best"]:
        stored = life["fits"][life["best"]]
        law = law_from_dict({**stored, "law": life["best"]})
        mean, variance, bounds = law.mean, law.variance, stored["bounds"]["mean"]
    else:
        return None
    cv = finite(math.sqrt(variance) / mean) if mean > 0 else None
    return {
        "complete": complete,
        "size": size,
        "level": level,
        "mean": Estimate(mean, *bounds).to_dict(),
        "variance": finite(variance),
        "sigma": finite(math.sqrt(variance)),
        "sample_sigma": sample_sigma,
        "cv": cv,
        "homogeneous": cv is not None and cv < HOMOGENEOUS_BELOW,
    }


def against_norm(summary: dict[str, Any], norm: float) -> dict[str, Any]:
    """Whether the mean life differs from a norm.

    A complete sample gets Student's t. With suspensions the likelihood-ratio bounds decide.
    """
    mean = summary["mean"]
    result = {"norm": norm, **dict.fromkeys(["t", "critical", "p_value", "verdict", "reason"])}
    if summary["complete"]:
        if not summary["sample_sigma"]:
            return {**result, "reason": NO_SCATTER}
        freedom = summary["size"] - 1
        t = (mean["value"] - norm) / summary["sample_sigma"] * math.sqrt(summary["size"])
        result.update(
            t=finite(t),
            critical=float(special.stdtrit(freedom, 0.5 + summary["level"] / 2)),
            p_value=float(2 * special.stdtr(freedom, -abs(t))),
        )
    if mean["lower"] is not None and norm < mean["lower"]:
        return {**result, "verdict": "above"}
    if mean["upper"] is not None and norm > mean["upper"]:
        return {**result, "verdict": "below"}
    return {**result, "verdict": "consistent"}
