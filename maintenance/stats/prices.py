"""What a failure of each component costs, from its recent cards."""

from dataclasses import dataclass

import numpy as np

from reliability.stats.arrays import Floats
from reliability.stats.forecast import FIRST_SCORED, MEMORY, TINY, blend_weights, discounted

HALF_LIFE = 24.0
# A component's mean cost leans on the model's as if on this many more cards.
PRIOR_CARDS = 0.5
# Prices drift together, and all the cards show it sooner than one component's do.
LEVEL_HALF_LIVES = (2.0, 4.0, 8.0, 16.0, 32.0)
LEVEL_PRIOR_CARDS = 2.0


@dataclass(frozen=True)
class Prices:
    """`mean[component, origin]`, and at the last origin the mean `square` and the mean's own c².

    `spent[component, month]` takes the cards with no cost at the mean.
    """

    mean: Floats
    square: Floats
    doubt: Floats
    spent: Floats


def recent_prices(
    failures: Floats, cards: Floats, priced: Floats, costs: Floats, squares: Floats, typed: Floats
) -> Prices | None:
    """From monthly sums by component. A `typed` cost stands in where no card of it has one."""
    known, unpriced = ~np.isnan(typed), ~priced.any(axis=1)
    if not (costs.sum() > 0 or (known.any() and not priced.any())):
        return None
    count, total, square = (discounted(each, HALF_LIFE) for each in (priced, costs, squares))
    pooled = count.sum(axis=0)
    if priced.any():
        usual, usual_square = (x.sum(axis=0) / np.maximum(pooled, 1e-200) for x in (total, square))
    else:
        usual = np.full(len(pooled), np.average(typed[known], weights=cards.sum(axis=1)[known] + 1))
        usual_square = 2 * usual**2
    prior = PRIOR_CARDS * pooled / np.maximum(priced.sum(), TINY) + TINY
    mean = np.maximum((total + prior * usual) / (count + prior), 0.0)
    second = (square[:, -1] + prior[-1] * usual_square[-1]) / (count[:, -1] + prior[-1])
    level = price_level(priced, costs.sum(axis=0), mean)
    mean, second = mean * level, second * level[-1] ** 2
    stand_in = known & unpriced
    mean[stand_in], second[stand_in] = typed[stand_in, None], typed[stand_in] ** 2
    scatter = np.maximum(second / np.maximum(mean[:, -1] ** 2, TINY) - 1, 0.0)
    # A stop may hold several cards.
    each = np.maximum(cards.sum(axis=1) / np.maximum(failures.sum(axis=1), TINY), 1.0)
    return Prices(
        mean * each[:, None],
        second * each**2,
        np.minimum(scatter / (count[:, -1] + 1), 1.0),
        costs + (cards - priced) * mean[:, 1:],
    )


def price_level(priced: Floats, spent: Floats, mean: Floats) -> Floats:
    """At each origin, what recent cards cost over what they would at `mean[component, origin]`.

    Half the weight goes to the half-lives that best foretold a month's cost, half to all alike.
    """
    cards, due = priced.sum(axis=0), (priced * mean[:, :-1]).sum(axis=0)
    levels = np.ones((len(LEVEL_HALF_LIVES), mean.shape[1]))
    for level, half_life in zip(levels, LEVEL_HALF_LIVES, strict=True):
        recent = discounted(priced, half_life)
        usual = (recent * mean).sum(axis=0)
        prior = LEVEL_PRIOR_CARDS * usual / np.maximum(recent.sum(axis=0), TINY) + TINY
        level *= (np.maximum(discounted(spent, half_life), 0.0) + prior) / (usual + prior)
    scored = (due > 0) & (spent > 0)
    scored &= scored.cumsum() > FIRST_SCORED
    ratio = np.where(scored, spent / np.maximum(levels[:, :-1] * due, TINY), 1.0)
    gamma_deviance = 2 * cards * (ratio - 1 - np.log(ratio))
    weights = blend_weights(discounted(gamma_deviance, MEMORY), discounted(scored, MEMORY))
    return np.asarray(((weights + 1 / len(levels)) / 2 * levels).sum(axis=0))
