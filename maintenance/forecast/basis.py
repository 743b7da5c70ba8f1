"""What a component's forecast rests on: its own laws, its analogs' lives, or a plain rate."""

from dataclasses import dataclass

import pandas as pd
from django.db.models import Count
from scipy.special import pdtr

from fleet.models.catalogue import Unit, convertible
from fleet.models.records import COUNTED, Failure
from fleet.usage import units
from maintenance.stats.lifetimes import FAILURES_APART, Lifetimes
from reliability.engine import Context
from reliability.history import History, as_lives
from reliability.stats import NoFit, Weibull

FEWEST_FAILURES = 3
MOST_ANALOGS = 3
# A model does not borrow a law under which so few failures of its own would be this unlikely.
CONTRADICTS = 0.01


@dataclass(frozen=True)
class Basis:
    """`kind` is law, laws (first and later lives apart), analogs, rate or none."""

    kind: str
    lifetimes: Lifetimes | None = None
    failures: int = 0
    analogs: tuple[int, ...] = ()

    @property
    def digest(self) -> str:
        """Changes when what was borrowed does."""
        return repr(self.lifetimes.later) if self.lifetimes and self.analogs else ""


def find_analogs(history: History, needy: list[int]) -> dict[int, list[int]]:
    """For each of these components, the other models on which it has failed."""
    if not needy:
        return {}
    alike = [unit for unit in Unit.values if convertible(unit, history.unit)]
    found = pd.DataFrame(
        Failure.objects.live()
        .filter(COUNTED, component__in=needy, vehicle__model__unit__in=alike)
        .exclude(vehicle__model=history.model)
        .values_list("component", "vehicle__model")
        .annotate(cards=Count("pk"))
        .order_by("vehicle__model__key"),
        columns=["component", "model", "cards"],
    )
    totals = found.groupby("model", sort=False)["cards"].sum()
    found = found[found["model"].isin(totals.astype(int).nlargest(MOST_ANALOGS).index)]
    return {c: found.loc[found["component"] == c, "model"].tolist() for c in found["component"]}


def basis_of(context: Context, component: int, failures: int, analogs: list[int]) -> Basis:
    history = context.history
    life = context.life(component)
    if life["best"]:
        failed, first = history.ledger.arrays(component, "failed", "first")
        on_first = int((failed & first).sum())
        if min(on_first, life["failures"] - on_first) >= FAILURES_APART:
            each = {which: context.life(component, which) for which in ("all", "first", "later")}
            if apart := Lifetimes.apart(each):
                return Basis("laws", apart, life["failures"])
        return Basis("law", Lifetimes.of(life), life["failures"])
    exposure = position_exposure(history, component)
    if analogs and (borrowed := _borrow(context, component, failures, analogs)):
        return borrowed
    if failures and exposure:
        return Basis("rate", Lifetimes.at_observed_rate(failures, exposure), failures)
    return Basis("none")


def _borrow(context: Context, component: int, failures: int, analogs: list[int]) -> Basis | None:
    own = context.history
    own_exposure = position_exposure(own, component)
    own_lives = own.lives_of(component)
    frames, exposure, pooled = [own_lives], own_exposure, failures
    for model_id in analogs:
        lender = context.other(model_id).of(component)
        other = lender.history
        if component not in other.components:
            continue
        factor = units.factor(other.unit, own.unit) or 1.0
        cards = other.cards
        pooled += int((cards["component_failure"] & (cards["component"] == component)).sum())
        exposure += position_exposure(other, component) * factor
        if lender.law(component):
            lives = other.lives_of(component)
            frames.append(lives.assign(age=lives["age"] * factor, entry=lives["entry"] * factor))
    if pooled == failures or not exposure:
        return None
    try:
        fit = Weibull.fit(as_lives(pd.concat(frames)))
    except NoFit:
        lifetimes = Lifetimes.at_observed_rate(pooled, exposure)
        expected = own_exposure * pooled / exposure
    else:
        lifetimes, pooled = Lifetimes.fitted(fit), fit.failures
        expected = (fit.law.log_sf(own_lives["entry"]) - fit.law.log_sf(own_lives["age"])).sum()
    if pdtr(failures, expected) < CONTRADICTS:
        return None
    return Basis("analogs", lifetimes, pooled, tuple(analogs))


def position_exposure(history: History, component: int) -> float:
    return history.exposure * len(history.components[component].positions)
