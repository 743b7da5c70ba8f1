"""Sorts vehicles and months into the levels of each operating condition."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext_lazy as _
from numpy.typing import ArrayLike

from fleet.codes import key_of
from reliability.engine.context import why_withheld
from reliability.history import History
from reliability.stats import Lives, NoFit
from reliability.stats.arrays import Floats
from reliability.stats.life_model import FleetLives, LifeModel, fit_life_model
from reliability.stats.regression import Indices

# Road classes and climates are the user's own words. Those beyond the most used count as unknown.
MOST_LEVELS = 12
PART_LOAD, RATED_LOAD = 0.75, 1.0
TEMPERATURE_EDGES = (-25, -10, 5, 20)
FIXED_LEVELS = {
    "load": {
        "part": _("Part load (under 75%)"),
        "rated": _("Rated load (75% to 100%)"),
        "overload": _("Overload (over 100%)"),
    },
    "season": {
        "winter": _("Winter (Dec–Feb)"),
        "spring": _("Spring (Mar–May)"),
        "summer": _("Summer (Jun–Aug)"),
        "autumn": _("Autumn (Sep–Nov)"),
    },
    "temperature": {
        "severe": _("Below −25 °C"),
        "cold": _("−25 to −10 °C"),
        "cool": _("−10 to +5 °C"),
        "mild": _("+5 to +20 °C"),
        "hot": _("+20 °C and above"),
    },
}
USUAL_REFERENCE = {"load": "rated", "season": "summer", "temperature": "mild"}


@dataclass(frozen=True)
class Levels:
    """`names[0]` is the reference. `code` is each row's place in `names`, or −1 if unknown."""

    names: list[str]
    code: Indices

    @classmethod
    def of(cls, values: Iterable[str], exposure: Floats, reference: str | None) -> "Levels":
        """The reference is the one asked for if it has any usage, or else the most used."""
        names = list(values)
        if not any(names):
            return cls([], np.full(len(names), -1))
        rows = pd.DataFrame({"name": pd.Series(names, dtype=object), "exposure": exposure})
        rows["key"] = rows["name"].map({name: key_of(name) for name in set(rows["name"])})
        used = rows[(rows["key"] != "") & (rows["exposure"] > 0)].groupby("key")
        keys = used["exposure"].sum().nlargest(MOST_LEVELS).index.tolist()
        keys.sort(key=lambda key: key != key_of(reference or ""))
        spelling = used["name"].min()
        return cls([spelling[key] for key in keys], pd.Index(keys).get_indexer(rows["key"]))

    @property
    def with_unknown(self) -> Indices:
        """Codes in which the unknown is one more level, so that those rows still count."""
        return np.where(self.code < 0, len(self.names), self.code)


def level_label(condition: str, level: str) -> str:
    return str(FIXED_LEVELS.get(condition, {}).get(level, level))


def load_bands(load: ArrayLike) -> list[str]:
    load = np.asarray(load, dtype=float)
    bands = [load < PART_LOAD, load <= RATED_LOAD, load > RATED_LOAD]
    return np.select(bands, list(FIXED_LEVELS["load"]), "").tolist()


def seasons(month: Indices) -> list[str]:
    return np.array(list(FIXED_LEVELS["season"]))[(month + 1) % 12 // 3].tolist()


def temperature_bands(temperature: ArrayLike) -> list[str]:
    degrees = np.asarray(temperature, dtype=float)
    bands = np.array(list(FIXED_LEVELS["temperature"]))[np.digitize(degrees, TEMPERATURE_EDGES)]
    return np.where(np.isnan(degrees), "", bands).tolist()


def vehicle_levels(
    history: History, references: Mapping[str, str] = USUAL_REFERENCE
) -> dict[str, Levels]:
    """Road class, climate and load, in the order of `history.vehicles`."""
    vehicles = history.vehicles
    exposure = vehicles["exposure"].to_numpy(float)
    values = {
        "road_class": vehicles["road_class"].tolist(),
        "climate": vehicles["climate"].tolist(),
        "load": load_bands(vehicles["load_factor"]),
    }
    return {
        name: Levels.of(found, exposure, references.get(name)) for name, found in values.items()
    }


def varying(levels: Mapping[str, Levels]) -> dict[str, Indices]:
    return {name: found.with_unknown for name, found in levels.items() if len(found.names) > 1}


def life_model(history: History, component_id: int, levels: Mapping[str, Levels]) -> LifeModel:
    """The regression of one component's lives. Raises NoFit where they cannot support it."""
    history = history.of(component_id)
    if reason := why_withheld(history, component_id):
        raise NoFit(reason)
    columns = "outside", "age", "failed", "entry", "first", "vehicle", "depot"
    outside, *arrays = history.ledger.arrays(component_id, *columns)
    # A supplier's overhaul says nothing of a depot's work.
    age, failed, entry, first, owner, depot = (each[~outside] for each in arrays)
    vehicle = history.logbook.rows_of(owner)
    conditions = {name: code[vehicle] for name, code in varying(levels).items()}
    return fit_life_model(FleetLives(Lives(age, failed, entry), first, vehicle, depot, conditions))


def life_models(
    history: History, levels: Mapping[str, Levels]
) -> tuple[dict[int, LifeModel], dict[int, str]]:
    """The regression of each component that supports one, and the reason for each of the rest."""
    models, reasons = {}, {}
    for component_id in history.components:
        try:
            models[component_id] = life_model(history, component_id, levels)
        except NoFit as error:
            reasons[component_id] = error.reason
    return models, reasons
