"""The spares and the labour that each component has taken."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet.queries.frames import holds
from maintenance.forecast.basis import FEWEST_FAILURES
from reliability.history import History
from reliability.history.events import UNPLACED, places


@dataclass(frozen=True)
class Consumption:
    """What the cards say a component takes. Hours are per job, and None where none are given."""

    failures: int = 0
    spare_share: float = 1.0
    other_spares: int = 0
    other_hours: float = 0.0
    failure_hours: float | None = None
    planned_hours: float | None = None


def planned_replacements(history: History) -> pd.DataFrame:
    """Replacement actions, with the number of `parts` in each, and the cost and labour of one.

    A replacement that names no position renews them all.
    """
    planned = history.actions[history.actions["type"] == "replacement"]
    sizes = {component: len(part.positions) for component, part in history.components.items()}
    everywhere = places(history.components, planned) == UNPLACED
    parts = np.where(everywhere, planned["component"].map(sizes), 1).astype(int)
    shared = ("cost", "labour_hours", "extra_labour_hours")
    return planned.assign(parts=parts, **{name: planned[name] / parts for name in shared})


def load_consumption(history: History) -> dict[int, Consumption]:
    """By component; 0 stands for the cards that name none."""
    cards = history.cards[~history.cards["marks_window"]]
    counted, replaced = cards["counted"], holds(cards["remedy"], "replaced")
    hours = _labour(cards)
    by_component = pd.DataFrame(
        {
            "failures": counted,
            "replaced": counted & replaced,
            "other": ~counted & replaced,
            "other_hours": hours.where(~counted),
            "hours": hours.where(counted),
            "timed": counted & hours.notna(),
        }
    ).groupby(cards["component"])
    sums = by_component.sum().to_dict("index")
    planned = planned_replacements(history)
    planned_hours = _labour(planned).groupby(planned["component"]).mean().dropna().to_dict()

    consumption = {}
    for component in (0, *history.components):
        row = sums.get(component)
        if row is None:
            consumption[component] = Consumption(planned_hours=planned_hours.get(component))
            continue
        failure_hours = row["hours"] / row["timed"] if row["timed"] else None
        consumption[component] = Consumption(
            failures=int(row["failures"]),
            spare_share=_spare_share(row["replaced"], row["failures"]),
            other_spares=int(row["other"]),
            other_hours=row["other_hours"],
            failure_hours=failure_hours,
            planned_hours=planned_hours.get(component, failure_hours),
        )
    return consumption


def _spare_share(replaced: float, failures: float) -> float:
    """One or two repairs in place do not show that no spare will be needed: add a replacement."""
    assumed = failures < FEWEST_FAILURES
    return (replaced + assumed) / (failures + assumed)


def _labour(work: pd.DataFrame) -> pd.Series:
    return work["labour_hours"].add(work["extra_labour_hours"], fill_value=0)
