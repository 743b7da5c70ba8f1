"""What every life distribution offers, derived from the little that each one supplies."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats.arrays import Floats, floats
from reliability.stats.lives import Lives

if TYPE_CHECKING:
    from reliability.stats.fit import Fit


@dataclass(frozen=True)
class Domain:
    """Where a parameter lives, and its map to the whole line, on which fits work."""

    lower: float
    upper: float

    def to_free(self, value: float) -> float:
        if self.upper == 1:
            return math.log(value / (1 - value))
        return math.log(value) if self.lower == 0 else value

    def from_free(self, free: float) -> float:
        if self.upper == 1:
            return 1 / (1 + math.exp(-min(max(free, -700), 36)))
        return math.exp(min(max(free, -700), 700)) if self.lower == 0 else free


REAL, POSITIVE, SHARE = Domain(-math.inf, math.inf), Domain(0, math.inf), Domain(0, 1)
B10_HAZARD = np.array(-math.log(0.9))


@dataclass(frozen=True)
class Law(ABC):
    """A life distribution. Methods take an age or an array of ages, none of them negative."""

    name: ClassVar[str]
    label: ClassVar[str]
    domains: ClassVar[dict[str, Domain]]
    # The parameters that are measured in usage.
    in_usage: ClassVar[tuple[str, ...]]

    def __post_init__(self) -> None:
        for name, domain in self.domains.items():
            value = float(getattr(self, name))
            if not domain.lower < value < domain.upper:
                raise ValueError(
                    f"{type(self).__name__}: {name} must lie between {domain.lower} and "
                    f"{domain.upper}, not {value}."
                )
            object.__setattr__(self, name, value)

    @abstractmethod
    def _log_sf(self, age: Floats) -> Floats: ...

    @abstractmethod
    def _log_pdf(self, age: Floats) -> Floats: ...

    @abstractmethod
    def _age_at(self, cumulative_hazard: Floats) -> Floats: ...

    @abstractmethod
    def _integral_sf(self, age: Floats) -> Floats: ...

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def variance(self) -> float: ...

    @np.errstate(all="ignore")
    def log_sf(self, age: ArrayLike) -> Floats:
        return self._log_sf(floats(age))

    @np.errstate(all="ignore")
    def log_pdf(self, age: ArrayLike) -> Floats:
        return self._log_pdf(floats(age))

    def sf(self, age: ArrayLike) -> Floats:
        """R: the probability of surviving past the age."""
        return np.exp(self.log_sf(age))

    def cdf(self, age: ArrayLike) -> Floats:
        return 0.0 - np.expm1(self.log_sf(age))

    def pdf(self, age: ArrayLike) -> Floats:
        return np.exp(self.log_pdf(age))

    @np.errstate(all="ignore")
    def hazard(self, age: ArrayLike) -> Floats:
        return np.exp(self._log_pdf(floats(age)) - self._log_sf(floats(age)))

    @np.errstate(all="ignore")
    def quantile(self, probability: ArrayLike) -> Floats:
        """The age by which that share has failed."""
        return self._age_at(-np.log1p(-floats(probability)))

    @np.errstate(all="ignore")
    def integral_sf(self, age: ArrayLike) -> Floats:
        """∫R from 0 to the age: the mean usage of a part that is replaced at that age."""
        return self._integral_sf(floats(age))

    @property
    @np.errstate(all="ignore")
    def b10(self) -> float:
        return float(self._age_at(B10_HAZARD))

    @np.errstate(all="ignore")
    def sample(
        self,
        rng: np.random.Generator,
        size: int | tuple[int, ...] | None = None,
        entry: ArrayLike = 0.0,
    ) -> Floats:
        """Ages at failure of parts that have survived to `entry`."""
        spent = -self.log_sf(entry)
        return self._age_at(spent + rng.standard_exponential(spent.shape if size is None else size))

    def scaled(self, factor: float) -> Self:
        """The law of lives `factor` times as long."""
        return replace(self, **{name: getattr(self, name) * factor for name in self.in_usage})

    def for_planning(self) -> "Law":
        """The law with no weight below age 0."""
        return self

    @property
    def parameters(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in self.domains}

    @property
    def free(self) -> Floats:
        """The parameters on the whole line: logs of positive ones, the logit of a share."""
        return np.array([d.to_free(getattr(self, name)) for name, d in self.domains.items()])

    @classmethod
    def from_free(cls, free: ArrayLike) -> Self:
        pairs = zip(cls.domains.values(), floats(free).tolist(), strict=True)
        return cls(*[domain.from_free(value) for domain, value in pairs])

    def to_dict(self) -> dict[str, Any]:
        return {"law": self.name, **self.parameters}

    @classmethod
    def fit(cls, lives: Lives) -> "Fit[Self]":
        """Maximum likelihood. Raises NoFit, with the reason, where the lives support none."""
        from reliability.stats.fitting import fit_law  # which needs the laws themselves

        return fit_law(cls, lives)
