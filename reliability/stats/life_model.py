"""One regression of a component's lives on operating conditions and on who fitted the part.

Conditions act on every life, a depot's workmanship only on the later ones. So the effect of a
condition is learnt from first lives and from differences within a depot, and a depot that
repairs badly is not mistaken for bad roads.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from reliability.stats import Lives, NoFit
from reliability.stats.arrays import Floats, floats
from reliability.stats.regression import Indices, clustered_dispersion, weibull_regression
from reliability.stats.text import gettext_noop

TOO_FEW = gettext_noop("Too few failures to compare. At least six are needed.")
LEAST_FAILURES = 6
LEAST_FOR_OWN_SHAPE = 5
# Loose priors on ln(life), there only to keep a group without failures finite.
DEPOT_SD, CONDITION_SD = 0.7, 3.0


@dataclass(frozen=True)
class FleetLives:
    """Lives, with each one's vehicle, depot and conditions. Level 0 is a condition's reference."""

    lives: Lives
    first: NDArray[np.bool_]
    vehicle: Indices
    depot: Indices
    conditions: Mapping[str, Indices] = field(default_factory=dict)

    def select(self, chosen: NDArray[np.bool_]) -> "FleetLives":
        return FleetLives(
            self.lives.select(chosen),
            self.first[chosen],
            self.vehicle[chosen],
            self.depot[chosen],
            {name: levels[chosen] for name, levels in self.conditions.items()},
        )


@dataclass(frozen=True)
class LifeModel:
    """`effects` are ln(life factor) of the `terms`, each a condition and one of its levels.

    `expected` is each life's cumulative hazard under its conditions if every depot worked alike.
    `residuals` are failures less the hazard with the depot's own work, summed by vehicle.
    """

    sample: FleetLives
    terms: list[tuple[str, int]]
    effects: Floats
    covariance: Floats
    degrees: int
    shape: Floats
    expected: Floats
    dispersion: float
    residuals: dict[int, float]

    def indicators(self) -> Floats:
        """A row for each life and a column for each term."""
        return indicator_columns(self.sample.conditions, self.terms, len(self.shape))


def fit_life_model(sample: FleetLives) -> LifeModel:
    """Raises NoFit where the failures are too few."""
    failed = sample.lives.failed
    if sample.lives.failures < LEAST_FAILURES:
        raise NoFit(TOO_FEW)
    # First or later lives of which none has failed say nothing about differences among them.
    informative = np.where(sample.first, sample.first[failed].any(), not sample.first[failed].all())
    informative &= sample.lives.age > sample.lives.entry
    sample = sample if informative.all() else sample.select(informative)
    lives, later = sample.lives, ~sample.first
    failures = (lives.failed * lives.count).astype(float)
    stages, stage = numbered(later.astype(np.intp))
    terms = condition_terms(sample.conditions)
    fitter = np.where(later, sample.depot, -1)
    sample_of_row, row = _distinct([fitter, *sample.conditions.values()])
    fitters, row_of_fitter = np.unique(fitter[sample_of_row], return_index=True)
    depots = fitters[fitters >= 0]
    conditions = indicator_columns(
        {name: levels[sample_of_row] for name, levels in sample.conditions.items()},
        terms,
        len(sample_of_row),
    )
    design = np.hstack(
        [
            conditions,
            np.eye(len(stages))[stage[sample_of_row]],
            fitter[sample_of_row, None] == depots,
        ]
    )
    own_shapes = np.bincount(stage, failures).min() >= LEAST_FOR_OWN_SHAPE
    stratum = stage if own_shapes else np.zeros_like(stage)
    fit = weibull_regression(
        lives,
        design,
        row=row,
        stratum=stratum[sample_of_row],
        prior_sd=np.repeat(
            [CONDITION_SD, np.inf, DEPOT_SD], [len(terms), len(stages), len(depots)]
        ),
    )

    # A shape fitted beside many scales comes out too steep, as a variance over n comes out too
    # small. Take the degrees of freedom off, so that thin data claim no precision they lack.
    stratum_failures = np.bincount(stratum, failures)
    spent = np.bincount(stratum[sample_of_row[row_of_fitter]]) + 1.0
    spent += len(terms) * stratum_failures / stratum_failures.sum()
    freedom = np.maximum(stratum_failures - spent, 1.0)
    shape = (fit.shapes * np.sqrt(freedom / stratum_failures))[stratum]

    def hazard(log_scale: Floats) -> Floats:
        scale = np.exp(log_scale)[row]
        values = lives.count * ((lives.age / scale) ** shape - (lives.entry / scale) ** shape)
        return values * (np.bincount(stage, failures) / np.bincount(stage, values))[stage]

    shared = len(terms) + len(stages)
    expected = hazard(design[:, :shared] @ fit.coefficients[:shared])
    fitted = hazard(design @ fit.coefficients)
    vehicles, vehicle = numbered(sample.vehicle)
    by_vehicle = floats(np.bincount(vehicle, failures)), floats(np.bincount(vehicle, fitted))
    dispersion = clustered_dispersion(*by_vehicle, fitted=len(terms) + max(len(depots), 1))
    inflation = dispersion * failures.sum() / freedom.sum()
    return LifeModel(
        sample=sample,
        terms=terms,
        effects=fit.coefficients[: len(terms)],
        covariance=fit.covariance[: len(terms), : len(terms)] * inflation,
        degrees=round(min(freedom.sum(), max(len(vehicles) - len(terms) - 1, 1))),
        shape=shape,
        expected=expected,
        dispersion=dispersion,
        residuals=dict(zip(vehicles.tolist(), np.subtract(*by_vehicle).tolist(), strict=True)),
    )


def shared_luck(models: list[LifeModel]) -> float:
    """How much the variance of a mean over components grows because they share their vehicles."""
    totals: dict[int, float] = {}
    apart = 0.0
    for model in models:
        for vehicle, residual in model.residuals.items():
            totals[vehicle] = totals.get(vehicle, 0.0) + residual
            apart += residual**2
    return max(1.0, sum(total**2 for total in totals.values()) / apart) if apart else 1.0


def condition_terms(conditions: Mapping[str, Indices]) -> list[tuple[str, int]]:
    """Each condition with each of its levels but the lowest, which the others are measured by."""
    return [
        (name, int(at))
        for name, levels in conditions.items()
        for at in np.flatnonzero(np.bincount(levels))[1:]
    ]


def indicator_columns(
    conditions: Mapping[str, Indices], terms: list[tuple[str, int]], size: int
) -> Floats:
    columns = [conditions[name] == level for name, level in terms]
    return np.array(columns, dtype=float).reshape(len(terms), size).T


def numbered(ids: Indices) -> tuple[Indices, Indices]:
    """The distinct ids in order, and each one's place among them. Counting beats sorting."""
    lowest = ids.min()
    present = np.bincount(ids - lowest) > 0
    return np.flatnonzero(present) + lowest, (np.cumsum(present) - 1)[ids - lowest]


def _distinct(columns: list[Indices]) -> tuple[Indices, Indices]:
    """One example of each distinct row, and each row's number among those."""
    key = np.zeros(len(columns[0]), dtype=np.intp)
    for column in columns:
        key = key * (np.ptp(column) + 1) + (column - column.min())
    distinct, row = numbered(key)
    example = np.empty(len(distinct), dtype=np.intp)
    example[row] = np.arange(len(row))
    return example, row
