"""The usage of every record, and each vehicle's window of observation."""

from dataclasses import dataclass

import numpy as np

from fleet.usage.arrays import Flags, Floats, Ints, run_ends, run_starts, sort_order
from fleet.usage.curves import Curves
from fleet.usage.doubts import SET_ASIDE, Doubt, Series, screen
from fleet.usage.meters import Meter, cumulative
from fleet.usage.runs import long_steps


@dataclass(frozen=True)
class Vehicles:
    """One row for each vehicle; usage is in the vehicle's own unit. NaN is "not given"."""

    meters: list[Meter]
    observed_from: Floats
    in_service: Floats


@dataclass(frozen=True)
class Records:
    """Readings, cards and actions together, in any order. `vehicle` is a row of `Vehicles`."""

    vehicle: Ints
    time: Floats
    slack: Floats
    meter: Floats
    new_meter: Floats
    plain: Flags
    confirmed: Flags


@dataclass(frozen=True)
class Trace:
    # For each record. Usage is NaN where the vehicle has no usable value at all.
    usage: Floats
    estimated: Flags
    doubt: Ints
    observed: Flags
    # For each vehicle. Times are NaN where nothing is known of it.
    start: Floats
    end: Floats
    start_time: Floats
    end_time: Floats
    curves: Curves


def trace_meters(vehicles: Vehicles, records: Records) -> Trace:
    count, given = len(vehicles.meters), len(records.time)
    points = _with_origins(vehicles, records)
    usage, time, doubt, knot_rows = _trusted_values(vehicles, points)
    used = ~np.isnan(usage) & (doubt < SET_ASIDE)

    low, high = np.full(count, np.nan), np.full(count, np.nan)
    np.fmin.at(low, points.vehicle[used], usage[used])
    np.fmax.at(high, points.vehicle[used], usage[used])
    start = np.nan_to_num(np.where(np.isnan(vehicles.observed_from), low, vehicles.observed_from))
    end = np.fmax(high, start)
    knots = Curves(points.vehicle[knot_rows], time[knot_rows], usage[knot_rows])
    curves = _stretched(_sorted(knots), start, end, vehicles.in_service)
    everyone = np.arange(count)
    first_time, end_time = (curves.time_at(everyone, np.full(count, x)) for x in (-1.0, 1e300))
    from_first_knot = curves.usage_at(everyone, first_time - 1) >= start
    start_time = np.where(from_first_knot, first_time, curves.time_at(everyone, start))

    vehicle, estimated = records.vehicle, ~used[:given]
    usage = usage[:given]
    usage[estimated] = curves.usage_at(vehicle[estimated], records.time[estimated])
    # A record with no value, from before the first reading, has no usage to set against it.
    too_early = (records.time + np.maximum(records.slack, 1) <= start_time[vehicle]) & (
        vehicles.observed_from[vehicle] != 0
    )
    unplaced = estimated & (too_early | (end == start)[vehicle])
    observed = (usage >= start[vehicle]) & ~unplaced
    return Trace(
        usage, estimated, doubt[:given], observed, start, end, start_time, end_time, curves
    )


def _with_origins(vehicles: Vehicles, records: Records) -> Records:
    """A vehicle observed from new is known to have shown 0 on the day it entered service."""
    first = np.full(len(vehicles.meters), np.inf)
    np.minimum.at(first, records.vehicle, records.time)
    new = np.flatnonzero((vehicles.observed_from == 0) & (vehicles.in_service <= first))
    zeros, yes = np.zeros(len(new)), np.ones(len(new), dtype=bool)
    return Records(
        vehicle=np.r_[records.vehicle, new],
        time=np.r_[records.time, vehicles.in_service[new]],
        slack=np.r_[records.slack, zeros],
        meter=np.r_[records.meter, zeros],
        new_meter=np.r_[records.new_meter, zeros + np.nan],
        plain=np.r_[records.plain, yes],
        confirmed=np.r_[records.confirmed, yes],
    )


def _trusted_values(vehicles: Vehicles, points: Records) -> tuple[Floats, Floats, Ints, Ints]:
    """Each point's usage, time and doubt; and the curves' knots, most often in order already."""
    usage, time = points.meter.copy(), points.time.copy()
    doubt, on_curve = np.zeros(len(time), dtype=np.int64), ~np.isnan(usage)
    rows = np.flatnonzero(on_curve)
    tie = 2 * ~points.plain[rows] + ~points.confirmed[rows]
    rows = rows[sort_order(points.vehicle[rows], time[rows], usage[rows], tie)]
    owner = points.vehicle[rows]

    # Most vehicles' values simply rise at a possible pace, and need no closer look.
    limit = np.array([meter.limit for meter in vehicles.meters])[owner[1:]]
    step = np.diff(usage[rows])
    odd = (step < 0) | (step > limit * np.maximum(np.diff(time[rows]), 1))
    odd |= long_steps(owner, time[rows], usage[rows])
    swapped = owner[~np.isnan(points.new_meter[rows])]
    for vehicle in np.union1d(owner[1:][odd & (owner[1:] == owner[:-1])], swapped):
        own = rows[slice(*np.searchsorted(owner, [vehicle, vehicle + 1]))]
        meter = vehicles.meters[vehicle]
        usage[own], rolled = cumulative(
            time[own], usage[own], points.new_meter[own], points.slack[own], meter
        )
        time[own] = _settled(time[own], usage[own], points.slack[own])
        guessed = own[rolled & (not meter.stated) & ~points.confirmed[own]]
        own = own[np.lexsort((usage[own], time[own]))]
        floor = float(np.nan_to_num(vehicles.observed_from[vehicle], nan=np.inf))
        flags = points.plain[own], points.confirmed[own]
        series = Series(time[own], usage[own], points.slack[own], *flags, meter.limit, floor)
        doubt[own], on_curve[own] = screen(series)
        doubt[guessed] = np.maximum(doubt[guessed], Doubt.ROLLED_OVER)
    return usage, time, doubt, rows[on_curve[rows]]


def _settled(time: Floats, usage: Floats, slack: Floats) -> Floats:
    """A record dated only by its day or month moves, within it, past the lower values."""
    settled = time.copy()
    # The margin keeps a day of 23 hours from reaching into the next.
    stop = np.searchsorted(time, time + slack - 0.05)
    for row in np.flatnonzero(time[stop - 1] > time).tolist():
        lower = np.flatnonzero(usage[row : stop[row]] < usage[row])
        if len(lower):
            settled[row] = time[row + lower[-1]]
    return settled


def _sorted(knots: Curves) -> Curves:
    order = sort_order(knots.vehicle, knots.time, knots.usage)
    return Curves(knots.vehicle[order], knots.time[order], knots.usage[order])


def _stretched(knots: Curves, start: Floats, end: Floats, in_service: Floats) -> Curves:
    """Add knots so that each curve spans its window."""
    first, last = run_starts(knots.vehicle), run_ends(knots.vehicle)
    vehicle = knots.vehicle[first]
    t0, u0, t1, u1 = knots.time[first], knots.usage[first], knots.time[last], knots.usage[last]
    with np.errstate(divide="ignore", invalid="ignore"):
        pace = np.where(in_service[vehicle] < t0, u0 / (t0 - in_service[vehicle]), np.nan)
        pace = np.where(np.isnan(pace) & (t1 - t0 >= 1), (u1 - u0) / (t1 - t0), pace)
        days = np.where(pace > 0, (u0 - start[vehicle]) / pace, 0)
    before, after = u0 > start[vehicle], u1 < end[vehicle]
    # No date is guessed further back than a vehicle can last.
    begun = t0 - np.minimum(days, 50 * 365)
    places = np.r_[np.flatnonzero(last)[after] + 1, np.flatnonzero(first)[before]]
    return Curves(
        np.insert(knots.vehicle, places, np.r_[vehicle[after], vehicle[before]]),
        np.insert(knots.time, places, np.r_[t1[after], begun[before]]),
        np.insert(knots.usage, places, np.r_[end[vehicle][after], start[vehicle][before]]),
    )
