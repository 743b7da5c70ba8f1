"""Weibull accelerated-life regression and Poisson regression, by Newton's method."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.stats import Lives, NoFit
from reliability.stats.arrays import Floats, floats
from reliability.stats.newton import Jet, maximise
from reliability.stats.text import gettext_noop

Indices = NDArray[np.intp]
# The log-likelihood, its gradient and the information matrix at a point.
Objective = Callable[[Floats], tuple[float, Floats, Floats]]

NO_MAXIMUM = gettext_noop("These records do not determine the effect. More failures would.")
SHAPE_RANGE = (0.05, 60.0)


@dataclass(frozen=True)
class Regression:
    """Coefficients on a log scale: of life for a Weibull law, of the failure rate for Poisson."""

    coefficients: Floats
    covariance: Floats
    loglik: float

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))


@dataclass(frozen=True)
class WeibullRegression(Regression):
    shapes: Floats


def weibull_regression(
    lives: Lives,
    design: ArrayLike,
    *,
    row: Indices | None = None,
    stratum: Indices | None = None,
    offset: Floats | float = 0.0,
    prior_sd: Floats | None = None,
) -> WeibullRegression:
    """Fit ln(scale) = design · coefficients + offset to censored and truncated lives.

    `row` gives each life its row of the design, so that lives alike can share one. `stratum`
    numbers the rows from 0, and each stratum has a shape of its own. `prior_sd` pulls each
    coefficient toward 0 (infinity: not at all), which keeps a group with no failures finite.
    """
    x = np.asarray(design, dtype=float)
    rows, width = x.shape
    row = np.arange(rows) if row is None else row
    stratum = np.zeros(rows, dtype=np.intp) if stratum is None else stratum
    if not lives.failures:
        raise NoFit(NO_MAXIMUM)
    if lives.banded:
        raise ValueError("Regression needs the exact age of each failure.")
    strata = np.eye(stratum.max() + 1)[stratum]

    # The cumulative hazard at exit counts with a plus, and that at a late entry with a minus.
    ended, late = lives.age > 0, lives.entry > 0
    shift = np.broadcast_to(offset, len(lives))
    log_age = np.log(lives.age, where=ended, out=np.zeros(len(lives)))
    at = np.concatenate([(log_age - shift)[ended], np.log(lives.entry[late]) - shift[late]])
    weight = np.concatenate([lives.count[ended], -lives.count[late]]).astype(float)
    at_row = np.concatenate([row[ended], row[late]])
    failed = lives.failed * lives.count
    failures = np.bincount(row, failed, rows)
    failed_at = np.bincount(row, failed * (log_age - shift), rows)
    jacobian = float(failed @ log_age)

    def objective(point: Floats) -> tuple[float, Floats, Floats]:
        log_scale, log_shape = x @ point[:width], point[width:][stratum]
        shape = np.exp(log_shape)
        z = shape[at_row] * (at - log_scale[at_row])
        hazard = weight * np.exp(z)
        h0, h1, h2 = (np.bincount(at_row, h, rows) for h in (hazard, hazard * z, hazard * z * z))
        failed_z = shape * (failed_at - failures * log_scale)
        loglik = failures @ log_shape + failed_z.sum() - jacobian - h0.sum()
        gradient = np.concatenate(
            [x.T @ (shape * (h0 - failures)), strata.T @ (failures + failed_z - h1)]
        )
        information = np.empty((len(point), len(point)))
        information[:width, :width] = (x.T * (shape**2 * h0)) @ x
        information[:width, width:] = (x.T * (shape * (failures - h0 - h1))) @ strata
        information[width:, :width] = information[:width, width:].T
        information[width:, width:] = np.diag(strata.T @ (h1 + h2 - failed_z))
        return float(loglik), gradient, information

    precision = _precision(prior_sd, width)
    mean_life = float(weight @ np.exp(at)) / lives.failures
    if not mean_life > 0:
        raise NoFit(NO_MAXIMUM)
    log_shapes = np.zeros(strata.shape[1])
    start = np.concatenate([_flat_start(x, precision, np.log(mean_life)), log_shapes])
    point, covariance, loglik = _maximise(objective, start, np.concatenate([precision, log_shapes]))
    shapes = np.exp(point[width:])
    if shapes.min() < SHAPE_RANGE[0] or shapes.max() > SHAPE_RANGE[1]:
        raise NoFit(NO_MAXIMUM)
    return WeibullRegression(point[:width], covariance[:width, :width], loglik, shapes)


def poisson_regression(
    failures: Floats, exposure: Floats, design: ArrayLike, *, prior_sd: Floats | None = None
) -> Regression:
    """Fit ln(failures / exposure) = design · coefficients. Every exposure must be positive.

    The log-likelihood leaves out the factorials, which no comparison needs.
    """
    x = np.asarray(design, dtype=float)
    if not failures.sum():
        raise NoFit(NO_MAXIMUM)
    log_exposure = np.log(exposure)

    def objective(point: Floats) -> tuple[float, Floats, Floats]:
        log_mean = x @ point + log_exposure
        mean = np.exp(log_mean)
        return float(failures @ log_mean - mean.sum()), x.T @ (failures - mean), (x.T * mean) @ x

    precision = _precision(prior_sd, x.shape[1])
    start = _flat_start(x, precision, np.log(failures.sum() / exposure.sum()))
    return Regression(*_maximise(objective, start, precision))


def clustered_dispersion(observed: Floats, expected: Floats, fitted: int) -> float:
    """How many times more the clusters' counts scatter than Poisson counts would; at least 1."""
    clusters = np.count_nonzero(expected > 0)
    if clusters <= fitted:
        return 1.0
    scatter = np.sum((observed - expected) ** 2) / expected.sum()
    return max(1.0, float(scatter * clusters / (clusters - fitted)))


def _precision(prior_sd: Floats | None, width: int) -> Floats:
    return np.zeros(width) if prior_sd is None else 1 / prior_sd**2


def _flat_start(x: Floats, precision: Floats, level: float) -> Floats:
    """Coefficients that give every row the same level, using only those that no prior pulls."""
    start = np.zeros(x.shape[1])
    free = precision == 0
    start[free] = np.linalg.lstsq(x[:, free], np.full(len(x), level), rcond=None)[0]
    return start


def _maximise(
    objective: Objective, start: Floats, precision: Floats
) -> tuple[Floats, Floats, float]:
    """Return the penalised maximum, its covariance, and the plain log-likelihood there."""

    def penalised(point: Floats) -> Jet:
        loglik, gradient, information = objective(point)
        pull = precision * point
        return loglik - float(pull @ point) / 2, gradient - pull, -information - np.diag(precision)

    with np.errstate(over="ignore", invalid="ignore"):
        summit = maximise(penalised, start, tolerance=1e-12)
    if not summit.converged:
        raise NoFit(NO_MAXIMUM)
    penalty = float(precision @ summit.point**2) / 2
    return summit.point, floats(np.linalg.inv(-summit.hessian)), summit.value + penalty
