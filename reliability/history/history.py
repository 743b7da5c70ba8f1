"""Everything that an analysis needs to know of one model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fleet.models.catalogue import Unit, VehicleModel
from fleet.usage.arrays import Floats, Ints, run_ends, run_starts
from fleet.usage.curves import Curves
from fleet.usage.logbook import Logbook
from reliability.history import periods
from reliability.history.events import UNPLACED, part_events, places
from reliability.history.lives import Ledger, build_lives
from reliability.history.tree import Part
from reliability.stats import Lives


@dataclass(frozen=True)
class History:
    """Frames to be read, never changed.

    Ids are those of the database, and 0 is none. Usage is in the model's unit, and times are days
    since 1970. `cards` and `actions` are those inside the vehicles' windows; `logbook` has all.
    """

    model: VehicleModel
    components: dict[int, Part]
    logbook: Logbook
    curves: Curves
    vehicles: pd.DataFrame
    cards: pd.DataFrame
    actions: pd.DataFrame
    holdings: pd.DataFrame
    # The records name only vehicles that failed, so no rate or law can be given.
    only_failed: bool = False

    @property
    def unit(self) -> str:
        return self.model.unit

    def of(self, component_id: int) -> "History":
        """The same records, counted in the unit of that component's life."""
        return self

    @property
    def undated(self) -> bool:
        return self.logbook.undated

    @property
    def now(self) -> float:
        return self.logbook.now

    @cached_property
    def exposure(self) -> float:
        return float(self.vehicles["exposure"].sum())

    @cached_property
    def failures(self) -> int:
        return int(self.cards["vehicle_failure"].sum())

    def usage_at(self, vehicle_ids: ArrayLike, times: ArrayLike) -> Floats:
        rows, times = self._rows(vehicle_ids, times)
        return self._clip(self.curves.usage_at(rows, times), rows, "start", "end")

    def time_at(self, vehicle_ids: ArrayLike, usages: ArrayLike) -> Floats:
        rows, usages = self._rows(vehicle_ids, usages)
        return self._clip(self.curves.time_at(rows, usages), rows, "start_time", "end_time")

    def _rows(self, vehicle_ids: ArrayLike, values: ArrayLike) -> tuple[Ints, Floats]:
        ids, numbers = np.broadcast_arrays(np.atleast_1d(vehicle_ids), np.asarray(values, float))
        return self.logbook.rows_of(ids), np.clip(numbers, -1e300, 1e300)

    def _clip(self, values: Floats, rows: Ints, low: str, high: str) -> Floats:
        return np.clip(values, *(self.vehicles[end].to_numpy()[rows] for end in (low, high)))

    @cached_property
    def stays(self) -> pd.DataFrame:
        """Each vehicle's window, cut where it changed depot."""
        windows = self.vehicles[["start_time", "end_time"]].rename_axis("vehicle").reset_index()
        stays = periods.by_depot(windows, self.holdings)
        vehicle = stays["vehicle"].to_numpy()
        window = self.vehicles.loc[vehicle]
        start, end = (self.usage_at(vehicle, stays[time]) for time in ("start_time", "end_time"))
        return stays.assign(
            start=np.where(run_starts(vehicle), window["start"], start),
            end=np.where(run_ends(vehicle), window["end"], end),
        )

    def exposure_by(self, edges: ArrayLike) -> pd.DataFrame:
        """The usage of each vehicle at each depot, in the periods between ascending times."""
        cuts = np.asarray(edges, dtype=float)
        pieces = periods.split(self.stays, cuts)
        stay, period = self.stays.iloc[pieces["row"]], pieces["period"].to_numpy()
        low, high = stay["start"].to_numpy(), stay["end"].to_numpy()
        at_start, at_end = (
            np.clip(self.usage_at(pieces["vehicle"], cuts[edge]), low, high)
            for edge in (period, period + 1)
        )
        start = np.where(cuts[period] <= stay["start_time"], low, at_start)
        end = np.where(cuts[period + 1] > stay["end_time"], high, at_end)
        pieces = pieces[["vehicle", "depot", "period"]]
        pieces = pieces.assign(start=start, end=end, exposure=end - start)
        return pieces[end > start].reset_index(drop=True)

    @cached_property
    def ledger(self) -> Ledger:
        # A component that is only inferred from a card's text ends no life.
        inferred = self.cards["inferred"]
        cards = self.cards[~inferred] if inferred.any() else self.cards
        events = part_events(self.components, cards, self.actions)
        return build_lives(self.components, self.vehicles, events)

    @property
    def lives(self) -> pd.DataFrame:
        return self.ledger.lives

    @property
    def parts(self) -> pd.DataFrame:
        """The part now at each position of each vehicle."""
        return self.ledger.parts

    def lives_of(self, component_id: int) -> pd.DataFrame:
        return self.ledger.by_component[component_id]

    @cached_property
    def unplaced(self) -> pd.Series:
        """For each card, whether it names none of its component's several positions."""
        return (places(self.components, self.cards) == UNPLACED) & ~self.cards["inferred"]

    @cached_property
    def _unplaced_shares(self) -> dict[int, float]:
        return dict(self.unplaced.groupby(self.cards["component"]).mean())

    def unplaced_share(self, component_id: int) -> float:
        return float(self._unplaced_shares.get(component_id, 0.0))

    @cached_property
    def inferred_shares(self) -> dict[int, float]:
        """For each component, the share of its cards that nobody has confirmed."""
        return dict(self.cards["inferred"].groupby(self.cards["component"]).mean())

    @cached_property
    def _outages(self) -> pd.DataFrame:
        cards, actions = self.logbook.cards, self.logbook.actions
        vehicle = np.r_[cards["vehicle"], actions["vehicle"]]
        window = self.vehicles.loc[vehicle]
        start = np.r_[cards["time"], actions["time"]]
        end = np.r_[cards["time"] + cards["downtime_hours"] / 24, actions["restored_time"]]
        end = np.minimum(end, np.fmin(window["retired_time"].to_numpy(), self.now))
        return periods.union(vehicle, np.fmax(start, window["start_time"].to_numpy()), end)

    @cached_property
    def downtime(self) -> pd.DataFrame:
        return periods.by_depot(self._outages, self.holdings)

    @cached_property
    def service(self) -> pd.DataFrame:
        """Calendar time in service: the window, and on to the end of the vehicle's last repair."""
        vehicles = self.vehicles
        outages = self._outages.groupby("vehicle").agg({"start_time": "min", "end_time": "max"})
        outages = outages.reindex(vehicles.index)
        end = np.fmax(vehicles["end_time"], outages["end_time"])
        windows = pd.DataFrame(
            {
                "vehicle": vehicles.index,
                "start_time": np.fmin(vehicles["start_time"], outages["start_time"]),
                "end_time": np.minimum(end, np.fmin(vehicles["retired_time"], self.now)),
            }
        )
        return periods.by_depot(windows[windows["end_time"] > windows["start_time"]], self.holdings)


def as_lives(lives: pd.DataFrame) -> Lives:
    return Lives(lives["age"].to_numpy(), lives["failed"].to_numpy(), lives["entry"].to_numpy())


def hours_per_unit(model: VehicleModel) -> float | None:
    """Working hours in one unit of usage; None for a distance with no mean speed."""
    if model.unit == Unit.HOURS:
        return 1.0
    if model.unit == Unit.DAYS:
        return model.hours_per_day or 24.0
    return 1 / model.mean_speed if model.mean_speed else None
