"""How a simulated fleet is described."""

import math
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Site:
    code: str
    name: str
    time_zone: str
    climate: str
    # The yearly mean and the swing of monthly mean temperatures, °C.
    mean: float
    swing: float
    # What its repairs do to the life of the parts that it fits.
    quality: float = 1.0

    def temperature(self, month: date) -> float:
        """Coldest in January, and no two years quite alike."""
        season = -math.cos(2 * math.pi * (month.month - 1) / 12)
        weather = 2 * math.sin(7.3 * month.year + 2.1 * month.month)
        return round(self.mean + self.swing * season + weather, 1)


@dataclass(frozen=True)
class Supplier:
    name: str
    life: float
    price: float


@dataclass(frozen=True)
class Part:
    """A component with Weibull lives, or an assembly if it has no `shape`."""

    code: str
    name: str
    parent: str = ""
    shape: float = 0
    # Of a preventive replacement, and of a failure.
    costs: tuple[float, float] = (0, 0)
    # Either the scale, or the failures of all its positions by the model's normative life.
    scale: float = 0
    renewals: float = 0
    positions: tuple[str, ...] = ()
    hours: float = 3
    modes: tuple[str, ...] = ()
    suppliers: tuple[Supplier, ...] = ()
    # Wear is multiplied by exp(this × degrees below zero).
    cold: float = 0
    # Replaced at this age, if it gets there.
    interval: float = math.inf
    safety_critical: bool = False


@dataclass(frozen=True)
class Make:
    code: str
    name: str
    unit: str
    normative_life: float
    daily_usage: float
    # Vehicles by depot code.
    vehicles: dict[str, int]
    # They entered service between these many years ago.
    ages: tuple[float, float]
    parts: tuple[Part, ...]
    # Service levels as (code, period, labour hours); each period is a multiple of the first.
    services: tuple[tuple[str, float, float], ...]
    prefix: str
    mean_speed: float | None = None
    warranty_usage: float | None = None
    warranty_months: int | None = None
    # Lives, relative to those of its `parts`.
    durability: float = 1.0
    # Whether road class and load vary between its vehicles.
    roads: bool = False


@dataclass(frozen=True)
class Planted:
    """Parts fitted in the last `days` last `factor` times as long."""

    model: str
    component: str
    days: int
    factor: float
    depot: str = ""
