"""The whole vehicle: expected failures by element, by assembly and in all, and what would help."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.utils.translation import gettext_noop

from fleet.usage.arrays import Floats
from reliability.engine import Context, job, renewals
from reliability.history import History, figures, hours_per_unit
from reliability.models.blocks import Block
from reliability.stats.curves import Curve, curve
from reliability.stats.recurrent import mean_cumulative
from reliability.whole_vehicle.diagram import Diagram
from reliability.whole_vehicle.failure_modes import mode_shares

WHAT_IF_FACTORS = (1.5, 2.0, 3.0)
FEW_LEFT = 0.01
NOTHING_YET = gettext_noop(
    "There is no failure and no entered law to work from yet. Enter cards, or give the elements "
    "their mean lives."
)
NO_HORIZON = gettext_noop("Enter the model's normative life, or readings of its vehicles.")
NO_DOWN_TIME = gettext_noop(
    "Counted as in series, since the time that a failed member waits is unknown. Enter it, and the "
    "model's mean speed."
)

Curves = dict[int, Floats]


@dataclass(frozen=True)
class Element:
    process: renewals.Process
    operated: Floats
    designed: Floats
    longer: dict[float, Floats]
    # Each mode's share of the element's own H.
    operated_modes: dict[str, float] = field(default_factory=dict)
    designed_modes: dict[str, float] = field(default_factory=dict)


@job("vehicle")
def vehicle(context: Context) -> dict[str, Any]:
    history = context.history
    ages = renewals.ages_to(renewals.horizon_of(history))
    if not ages[-1]:
        return {"": {"reason": NO_HORIZON, "elements": []}}
    observed = _observed(history)
    entered = renewals.entered_laws(context.model)

    def analyse(pk: int) -> Element:
        process = renewals.as_operated(context, pk, observed[pk]["failures"], entered.get(pk))
        # Lives f times as long give H(l / f).
        factors = np.array([*reversed(WHAT_IF_FACTORS), 1])
        *longer, operated = process.renewal(ages / factors[:, None])
        design = renewals.as_designed(context, pk)
        designed = design.renewal(ages) if design else operated
        what_if = dict(zip(reversed(WHAT_IF_FACTORS), longer, strict=True))
        modes = _mode_shares(context, pk, ages[-1], process, design, observed[pk]["modes"])
        return Element(process, operated, designed, what_if, *modes)

    def by_rate(pk: int) -> Element:
        """Where an analysis raised, the element still counts, by its observed rate."""
        usage = history.exposure * len(history.components[pk].positions)
        process = renewals.Process("failed", rate=observed[pk]["failures"] / (usage or np.inf))
        line = process.renewal(ages)
        return Element(process, line, line, {factor: line / factor for factor in WHAT_IF_FACTORS})

    elements = {
        int(pk): result if isinstance(result, Element) else by_rate(int(pk))
        for pk, result in context.each_component(analyse).items()
    }
    return {"": _Vehicle(history, ages, elements, observed).result()}


def _mode_shares(
    context: Context,
    pk: int,
    horizon: float,
    operated: renewals.Process,
    designed: renewals.Process | None,
    failures: Counter[str],
) -> tuple[dict[str, float], dict[str, float]]:
    """As operated and as designed. Failures with no mode are a mode too, if any has one."""
    if not any(failures):
        return {}, {}
    lives = context.history.lives_of(pk)
    shares = mode_shares(operated, horizon, context.lives(pk), lives["mode"].to_numpy(), failures)
    if designed is None:
        return shares, shares
    modes, first = lives["mode"].to_numpy()[lives["first"]], context.lives(pk, "first")
    return shares, mode_shares(designed, horizon, first, modes, Counter(modes[first.failed]))


def _observed(history: History) -> dict[int, dict[str, Any]]:
    own = figures.by_component(history, "component_failure", "downtime_hours", "cost", "mode")
    return {
        pk: {
            "failures": int(its["component_failure"].sum()),
            "modes": Counter(its["mode"][its["component_failure"]]),
            "downtime_hours": float(its["downtime_hours"].sum()),
            "cost": float(its["cost"].sum()),
            "restoration_hours": float(figures.restoration_hours(its).mean()),
        }
        for pk, its in own.items()
    }


class _Vehicle:
    def __init__(
        self,
        history: History,
        ages: Floats,
        elements: dict[int, Element],
        observed: dict[int, dict[str, Any]],
    ) -> None:
        self.history, self.ages, self.elements, self.observed = history, ages, elements, observed
        tree = history.components
        blocks = {block.component_id: block for block in Block.objects.filter(model=history.model)}
        self.blocks = {pk: blocks.get(pk, Block()) for pk in tree}
        self.operated = {pk: element.operated for pk, element in elements.items()}
        self.designed = {pk: element.designed for pk, element in elements.items()}
        self.unassigned = renewals.unassigned_rate(history) * ages
        self.drawn = Diagram(tree, {pk: self._needed(pk) for pk in tree}, ages)
        self.down = {pk: self._down_usage(pk) for pk in tree}
        self.counted = Diagram(tree, {pk: self._countable(pk) for pk in tree}, ages)
        self.down = {pk: float(np.nan_to_num(usage)) for pk, usage in self.down.items()}

    def _needed(self, pk: int) -> tuple[int, int]:
        part, block = self.history.components[pk], self.blocks[pk]
        positions, parts = len(part.positions), len(part.children)
        return min(block.positions_needed or positions, positions), min(
            block.parts_needed or parts, parts
        )

    def _down_usage(self, pk: int) -> float:
        hours = self.blocks[pk].down_hours or self.observed[pk]["restoration_hours"]
        unit = hours_per_unit(self.history.model) or np.nan
        return hours / unit if self.operated[pk][-1] else 0.0

    def _countable(self, pk: int) -> tuple[int, int]:
        """A spare member helps only for as long as a repair takes, so that must be known."""
        part, (positions, parts) = self.history.components[pk], self.drawn.needed[pk]
        own, *below = np.isnan([self.down[node] for node in self.drawn.under(pk)])
        return len(part.positions) if own else positions, len(part.children) if any(
            below
        ) else parts

    def _repairs(self, renewal: Curves) -> Floats:
        return sum(
            (self.drawn.repairs(root, renewal) for root in self.drawn.roots), self.unassigned
        )

    def _stops(self, root: int, renewal: Curves) -> Floats:
        return self.counted.stops(root, renewal, self.down)

    def _figures(self, expected: Floats) -> dict[str, Any]:
        return renewals.at_horizon(self.ages[-1], expected[-1])

    def _mission(self, ages: Floats) -> Floats:
        survival = {pk: element.process.survival(ages) for pk, element in self.elements.items()}
        unassigned = np.exp(-self.unassigned[-1] * ages / self.ages[-1])
        return np.prod(
            [unassigned, *(self.drawn.mission(r, survival) for r in self.drawn.roots)], 0
        )

    def _mission_curve(self) -> Curve:
        """It ends where almost no vehicle is left, which may be early in the normative life."""
        probes = self.ages[-1] * np.geomspace(1e-4, 1, 60)
        end = probes[self._mission(probes) < FEW_LEFT].min(initial=self.ages[-1])
        ages = renewals.ages_to(end)
        return curve(ages, self._mission(ages))

    def result(self) -> dict[str, Any]:
        history, ages, roots = self.history, self.ages, self.drawn.roots
        stops = {root: self._stops(root, self.operated) for root in roots}
        curves = {
            "operated": self._repairs(self.operated),
            "designed": self._repairs(self.designed),
            "stops": sum(stops.values(), self.unassigned),
        }
        failing = history.cards["component_failure"] | figures.unassigned(history)
        return {
            "reason": None if curves["operated"][-1] else NOTHING_YET,
            "horizon": ages[-1],
            "normative": bool(history.model.normative_life),
            "greatest_usage": history.vehicles["end"].max(),
            **{name: self._figures(h) | {"curve": curve(ages, h)} for name, h in curves.items()},
            "unassigned": self._figures(self.unassigned),
            "mission": self._mission_curve(),
            "observed": mean_cumulative(figures.recurrences(history, failing)).curve(),
            "elements": [
                self._element(pk, root, curves, stops[root])
                for root in roots
                for pk in self.drawn.under(root)
            ],
        }

    def _element(
        self, pk: int, root: int, total: dict[str, Floats], stops: Floats
    ) -> dict[str, Any]:
        part, element = self.history.components[pk], self.elements[pk]
        own = len(part.positions) * element.operated
        cards, observed = self.history.cards, self.observed[pk]
        what_if = []
        for factor in WHAT_IF_FACTORS:
            # For an assembly, all of its parts last longer.
            longer = self.operated | {
                n: self.elements[n].longer[factor] for n in self.drawn.under(pk)
            }
            saved = self.drawn.repairs(pk, self.operated) - self.drawn.repairs(pk, longer)
            what_if.append(
                {
                    "factor": factor,
                    "operated": self._figures(total["operated"] - saved),
                    "stops": self._figures(total["stops"] - stops + self._stops(root, longer)),
                }
            )
        parent = self.history.components.get(part.parent)
        return {
            "id": pk,
            "component": part.code,
            "name": part.name,
            "parent": parent and parent.code,
            "depth": part.depth,
            "positions": part.positions,
            "parts": len(part.children),
            "positions_needed": self.drawn.needed[pk][0],
            "parts_needed": self.drawn.needed[pk][1],
            "note": None if self.counted.needed[pk] == self.drawn.needed[pk] else NO_DOWN_TIME,
            "safety_critical": part.safety_critical,
            "basis": element.process.basis,
            "failures": observed["failures"],
            "operated": self._figures(self.drawn.repairs(pk, self.operated)),
            "designed": self._figures(self.drawn.repairs(pk, self.designed)),
            "stops": self._figures(self._stops(pk, self.operated)),
            "shares": {
                "failures": _share(own[-1], total["operated"][-1]),
                "downtime": _share(observed["downtime_hours"], cards["downtime_hours"].sum()),
                "cost": _share(observed["cost"], cards["cost"].sum()),
            },
            "what_if": what_if,
            "modes": self._modes(pk),
        }

    def _modes(self, pk: int) -> list[dict[str, Any]]:
        element, positions = self.elements[pk], len(self.history.components[pk].positions)
        operated, designed = element.operated_modes, element.designed_modes
        return [
            {
                "mode": mode,
                "failures": self.observed[pk]["modes"][mode],
                "operated": self._figures(positions * element.operated * operated.get(mode, 0)),
                "designed": self._figures(positions * element.designed * designed.get(mode, 0)),
            }
            for mode in sorted(operated | designed, key=lambda m: (-operated.get(m, 0), m))
        ]


def _share(part: float, whole: float) -> float | None:
    return part / whole if whole > 0 else None
