"""Each supplier's life and costs, from typed figures or else from the fleet's records."""

from typing import Any

import pandas as pd

from fleet.codes import key_of
from maintenance.forecast.consumption import planned_replacements
from maintenance.intervals.terms import Terms
from maintenance.models.strategies import SupplierOffer
from maintenance.stats.replacement import NO_COSTS
from reliability.engine import Context
from reliability.history import History, as_lives
from reliability.stats import Normal, analyse_lives, best_law
from reliability.stats.text import gettext_noop

MOST_SUPPLIERS = 8
NO_LIFE = gettext_noop(
    "Too few of its parts have failed to give a life. Type in the mean life and its deviation."
)


def supplier_offers(
    context: Context, component: int, terms: Terms, typed: list[SupplierOffer]
) -> list[dict[str, Any]]:
    lives = context.history.lives_of(component)
    lives = lives[lives["supplier"] != ""]
    if lives.empty and not typed:
        return []
    lives = lives.assign(key=_keys(lives["supplier"]))
    commonest = lives["key"].value_counts().sort_index().nlargest(MOST_SUPPLIERS).index
    names = lives.groupby("key")["supplier"].min()
    offers = {key: SupplierOffer(supplier=names[key]) for key in commonest}
    offers |= {key_of(offer.supplier): offer for offer in typed}
    premiums = _premiums(context.history, component)
    # Where the model as a whole gets no law, as when cards name no position, no supplier does.
    usable = lives if context.life(component)["best"] else lives.iloc[:0]
    return [
        _describe(offer, usable[usable["key"] == key], terms, premiums.get(key, 0.0))
        for key, offer in sorted(offers.items())
    ]


def _describe(
    offer: SupplierOffer, lives: pd.DataFrame, terms: Terms, premium: float
) -> dict[str, Any]:
    def cost(typed: float | None, usual: float | None) -> float | None:
        if typed is not None or usual is None:
            return typed
        return usual + premium if usual + premium > 0 else None

    row = {
        "supplier": offer.supplier,
        "preventive_cost": cost(offer.preventive_cost, terms.preventive.value),
        "repair_cost": cost(offer.repair_cost, terms.repair.value),
    }
    priced = row["preventive_cost"] and row["repair_cost"] is not None
    reason = None if priced else NO_COSTS
    if offer.mean_life and offer.life_deviation:
        normal = Normal(offer.mean_life, offer.life_deviation)
        mean = {"value": offer.mean_life, "lower": None, "upper": None}
        known = {"law": normal.to_dict(), "mean_life": mean, "wears_out": True, "failures": None}
        return {**row, **known, "reason": reason}
    life = analyse_lives(as_lives(lives), laws=())
    row |= {"failures": life["failures"], "wears_out": life["wears_out"]}
    if (law := best_law(life)) is None:
        return {**row, "law": None, "mean_life": None, "reason": NO_LIFE}
    lower, upper = life["fits"][life["best"]]["bounds"]["mean"]
    mean = {"value": law.mean, "lower": lower, "upper": upper}
    return {**row, "law": law.to_dict(), "mean_life": mean, "reason": reason}


def _premiums(history: History, component: int) -> dict[str, float]:
    """How much more than usual a job costs when it fits each supplier's part."""
    cards, actions = history.cards, planned_replacements(history)
    repairs = cards[(cards["component"] == component) & cards["counted"]]
    planned = actions[actions["component"] == component]
    jobs = pd.concat(
        pd.DataFrame({"key": _keys(work["supplier"]), "over": work["cost"] - work["cost"].mean()})
        for work in (repairs, planned)
    )
    return {str(k): float(v) for k, v in jobs.groupby("key")["over"].mean().dropna().items()}


def _keys(names: pd.Series) -> pd.Series:
    return names.map({name: key_of(name) for name in names.unique()})
