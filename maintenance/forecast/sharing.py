"""Shares each component's forecast among the depots and the vehicles in service."""

from dataclasses import dataclass

import numpy as np

from fleet.usage.arrays import Floats
from maintenance.forecast.log import IDLE_WEIGHT
from maintenance.forecast.model import ModelForecast
from reliability.stats.forecast import TINY, YEAR, discounted, seasons
from reliability.stats.risk import Risk, vehicle_risk
from reliability.stats.shares import at_common_rate, proneness

MONTHS = 60
# A vehicle's mix of components leans on its depot's as if on this many failures of each.
MIX_PRIOR = 4.0
# Of a wearing part's failures, this share is taken to come whatever its age.
AT_ANY_AGE = 0.05


@dataclass(frozen=True)
class Shared:
    """Failures in each coming month, and each vehicle's `first[vehicle, component]` month.

    `risk` has each vehicle's rate over its depot's for the same usage, and `depot_ratio` its
    depot's over the model's.
    """

    by_depot: Floats
    by_vehicle: Floats
    cost_by_vehicle: Floats
    first: Floats
    counts: Floats
    risk: Risk
    depot_ratio: Floats


def share_out(forecast: ModelForecast) -> Shared:
    """`by_depot` is [component, depot, month]; `counts` is each vehicle's past months."""
    log, depot = forecast.log, forecast.depot_row
    vehicles, depots, recent = len(depot), len(forecast.depots), slice(-MONTHS, None)
    member = (np.arange(depots)[:, None] == depot).astype(float)
    row, share = log.failures["row"].to_numpy(), log.failures["share"].to_numpy()
    kept = (log.seen > 0)[recent]

    # A worn part's failure says nothing against its vehicle, which has a new part now.
    counts = log.by_month(row, vehicles, share * ~forecast.worn[forecast.card_row])
    exposure = _exposure(forecast) * (log.seen > 0)
    at_depots, depot_exposure = member @ counts * (log.seen > 0), member @ exposure
    season = seasons(at_depots, at_common_rate(at_depots, depot_exposure))[:, -1]
    season = season[:, np.arange(log.months + YEAR) % YEAR]
    seasonal = (depot_exposure * season[:, : log.months])[:, recent]
    depot_ratio = proneness(at_depots[:, recent], seasonal)[:, -1]
    expected = (exposure * (at_depots / np.maximum(depot_exposure, TINY))[depot])[:, recent]
    risk = vehicle_risk(counts[:, recent] * kept, expected, log.vehicles["age"].to_numpy())
    serving = (log.vehicles["weight"] * log.vehicles["serving"]).to_numpy()
    # The signs only move failures within a depot: its own rate already holds their effect.
    within = member @ (serving[:, None] * risk.ratio) / (member @ serving + TINY)[:, None]
    at_depot = depot_ratio[:, None] * season[:, -YEAR:] / np.maximum(within, TINY)
    usual = serving[:, None] * risk.ratio * at_depot[depot]
    memory = discounted(np.eye(log.months), YEAR)[:, -1] * (log.seen > 0)
    own_total = counts @ memory

    price = forecast.prices.mean[:, -1] if forecast.prices else np.zeros(len(forecast.components))
    by_depot = np.zeros((len(forecast.components), depots, YEAR))
    by_vehicle, cost = np.zeros((2, vehicles, YEAR))
    first = np.zeros((vehicles, len(forecast.components)))
    cell = forecast.card_row * depots + depot[row]
    history = log.by_month(cell, by_depot.shape[0] * depots).reshape(-1, depots, log.months)
    weighted = share * memory[log.failures["month"].to_numpy()]
    mixes = np.bincount(forecast.card_row * vehicles + row, weighted, first.size)
    for at, component in enumerate(forecast.components):
        if wear := forecast.wearing.get(component):
            flat = np.outer(serving / serving.sum(), wear.coming.sum(axis=0) + TINY)
            weights, basis = (1 - AT_ANY_AGE) * wear.coming + AT_ANY_AGE * flat, wear.past
        else:
            own = mixes[at * vehicles : (at + 1) * vehicles]
            alike = own_total * (member @ own / np.maximum(member @ own_total, TINY))[depot]
            weights, basis = usual * ((MIX_PRIOR + own) / (MIX_PRIOR + alike))[:, None], at_depots
        if depots > 1:
            ratio = proneness(history[at][:, recent] * kept, basis[:, recent] * kept)[:, -1]
            weights = weights * ratio[depot, None]
        failures = forecast.monthly[at] * weights / weights.sum(axis=0)
        by_depot[at], first[:, at] = member @ failures, failures[:, 0]
        by_vehicle += failures
        cost += failures * price[at]
    every = log.by_month(row, vehicles)
    return Shared(by_depot, by_vehicle, cost, first, every, risk, depot_ratio[depot])


def _exposure(forecast: ModelForecast) -> Floats:
    """[vehicle, month]: its time on record, weighted by what it ran where meters tell that."""
    log, history = forecast.log, forecast.context.history
    present, weight = log.presence("awaited_to"), log.vehicles["weight"].to_numpy()[:, None]
    pace = history.vehicles["daily_usage"].mean()
    if history.unit == "d" or not pace > 0:
        return np.asarray(present * weight)
    ids, edges = history.vehicles.index.to_numpy(), log.past
    usage = history.usage_at(np.repeat(ids, len(edges)), np.tile(edges, len(ids)))
    run = np.diff(usage.reshape(len(ids), -1)) / np.diff(edges) / pace
    start, end = (history.vehicles[name].to_numpy()[:, None] for name in ("start_time", "end_time"))
    metered = (start <= edges[:-1]) & (edges[1:] <= end)
    return np.asarray(present * np.where(metered, IDLE_WEIGHT + (1 - IDLE_WEIGHT) * run, weight))
