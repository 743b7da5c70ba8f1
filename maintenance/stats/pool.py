"""The spare units that cover those away for repair."""

from collections.abc import Sequence

from maintenance.stats.stock import demand_quantile


def turnaround(done: Sequence[float], waiting: Sequence[float] = ()) -> float:
    """Mean days away. By Little's law the repairs still going on add their days, but no count."""
    return (sum(done) + sum(waiting)) / len(done)


def pool_size(away: float, level: float, uncertainty: float = 0.0) -> int:
    """The fewest spare units with which a removal finds one ready, with probability `level`.

    By Palm's theorem the units away are Poisson with mean `away`, removals a day times the mean
    turnaround, whatever the turnaround's law. A removal finds a spare if fewer than the pool are
    away. `uncertainty` is the squared relative error of that mean.
    """
    if away <= 0:
        return 0
    return int(demand_quantile(away, away + uncertainty * away**2, level)) + 1
