"""Everything that an analysis needs to know of one model."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from django.db.models import QuerySet
from numpy.typing import ArrayLike

from fleet.models.catalogue import Unit, VehicleModel
from fleet.models.vehicles import Vehicle
from fleet.queries.frames import holds
from fleet.usage import units
from fleet.usage.arrays import Floats, Ints, run_ends, run_starts
from fleet.usage.curves import Curves
from fleet.usage.logbook import Logbook
from reliability.history import elsewhere, meters, periods
from reliability.history.events import UNPLACED, names_a_part, part_events, places
from reliability.history.lives import Ledger, build_lives
from reliability.history.numbered import Register, Track, follow, track
from reliability.history.stays import ShopEvent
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
    # How to build it from another logbook, and to load other vehicles as of the same time.
    rebuild: Callable[[VehicleModel, Logbook], "History"] | None = None
    load: Callable[[VehicleModel, QuerySet[Vehicle]], "History"] | None = None
    # The history in the model's own unit, if this one is counted in another.
    base: "History | None" = None

    @property
    def unit(self) -> str:
        return self.model.unit

    def of(self, component_id: int) -> "History":
        """The same records, counted in the unit of that component's life."""
        part = self.components.get(component_id)
        return self.counted_in(part.record.unit if part else "")

    def counted_in(self, unit: str) -> "History":
        """By the hour meter, by the calendar, or, for any other unit, by the model's own meter."""
        base = self.base or self
        if unit == base.unit or unit not in (Unit.HOURS, Unit.DAYS):
            return base
        return base._in_hours if unit == Unit.HOURS else base._in_days

    @cached_property
    def _in_hours(self) -> "History":
        return meters.in_hours(self)

    @cached_property
    def _in_days(self) -> "History":
        return meters.in_days(self)

    @cached_property
    def per_model_unit(self) -> float | None:
        """How many of its units the fleet runs to one of the model's; None if nothing says."""
        if self.base is None:
            return 1.0
        seen = self.vehicles[self.vehicles["exposure"] > 0]
        start, end = (self.base.usage_at(seen.index, seen[t]) for t in ("start_time", "end_time"))
        run = float(np.nansum(end - start))
        return self.exposure / run if run > 0 else None

    @property
    def undated(self) -> bool:
        return self.logbook.undated

    @property
    def now(self) -> float:
        return self.logbook.now

    @cached_property
    def exposures(self) -> Floats:
        """Each vehicle's."""
        return self.vehicles["exposure"].to_numpy()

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
    def events(self) -> pd.DataFrame:
        """What happened at each position. Those that are not `seen` lie outside the windows."""
        if self.base:
            return meters.recounted(self.base.events, self)
        # A component that is only inferred from a card's text ends no life.
        inferred = self.cards["inferred"]
        cards = self.cards[~inferred] if inferred.any() else self.cards
        actions = self._with_unseen(self.actions, self.logbook.actions)
        return part_events(self.components, self._with_unseen(cards, self.logbook.cards), actions)

    def _with_unseen(self, seen: pd.DataFrame, every: pd.DataFrame) -> pd.DataFrame:
        """A record outside its vehicle's window gives no life, but it still moves a part."""
        unseen = every[~every["observed"]]
        unseen = unseen[names_a_part(unseen)]
        if unseen.empty:
            return seen
        window = self.vehicles.loc[unseen["vehicle"]]
        after = unseen["time"].to_numpy() > window["end_time"].to_numpy()
        return pd.concat([seen, unseen.assign(usage=np.where(after, window["end"] + 1, -1))])

    @cached_property
    def others(self) -> list["History"]:
        """The other vehicles that have carried its numbered parts, by model."""
        if self.base:
            return self.base.others
        return list(elsewhere.other_carriers(self)) if "part_on" in self.events else []

    def _track(self, unit: str, met_elsewhere: set[str] | None = None) -> Track:
        if "part_on" not in self.events or not len(self.events):
            return Track({}, {})
        factor = units.factor(self.unit, unit) or np.nan
        return track(
            self.components, self.logbook, self.vehicles, self.events, factor, met_elsewhere
        )

    @cached_property
    def _elsewhere(self) -> tuple[list[Track], dict[int, list[ShopEvent]]]:
        others = [other.counted_in(self.unit)._track(self.unit) for other in self.others]
        return others, elsewhere.shop_events(self)

    @cached_property
    def register(self) -> Register:
        return follow(self.components, self.events, self._track(self.unit), *self._elsewhere)[1]

    def _with_ages_of_used_parts(self) -> pd.DataFrame:
        others, shop = self._elsewhere
        met = {event.serial for events in shop.values() for event in events}
        own = self._track(self.unit, met.union(*(other.serials() for other in others)))
        if not own.overhauled and not any(own.moves.values()):
            return self.events
        return follow(self.components, self.events, own, others, shop)[0]

    @cached_property
    def ledger(self) -> Ledger:
        events = self._with_ages_of_used_parts() if "part_on" in self.events else self.events
        if "censored" in events:
            events = events.assign(fails=events["fails"] & ~events["censored"])
        if "seen" in events:
            events = events[events["seen"] & (events["fails"] | events["renews"])]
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
        cards = self.cards
        told = cards["inferred"] | (~holds(cards["part_off"], "") if "part_off" in cards else False)
        return (places(self.components, cards) == UNPLACED) & ~told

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
        window = self.vehicles[["start_time", "retired_time"]].take(self.logbook.rows_of(vehicle))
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
