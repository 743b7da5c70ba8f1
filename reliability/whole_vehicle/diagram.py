"""A model's block diagram: its component tree, with what must work for the vehicle to run."""

from dataclasses import dataclass

import numpy as np

from fleet.usage.arrays import Floats
from reliability.history import Part
from reliability.stats.blocks import Flow, combine, mission_reliability


@dataclass(frozen=True)
class Diagram:
    """`needed` holds, for each component, how many of its positions and of its parts must work."""

    tree: dict[int, Part]
    needed: dict[int, tuple[int, int]]
    ages: Floats

    @property
    def roots(self) -> list[int]:
        return [part.id for part in self.tree.values() if not part.parent]

    def repairs(self, node: int, renewal: dict[int, Floats]) -> Floats:
        """H = Σ n·H of a component and all under it: every failure needs a repair."""
        part = self.tree[node]
        below = (self.repairs(child, renewal) for child in part.children)
        return sum(below, len(part.positions) * renewal[node])

    def stops(self, node: int, renewal: dict[int, Floats], down: dict[int, float]) -> Floats:
        """The failures that stop the vehicle. `down` is each repair's wait, counted in usage."""
        flow = self._flow(node, renewal, down)
        return np.r_[0, np.cumsum(flow.rate * np.diff(self.ages))]

    def _flow(self, node: int, renewal: dict[int, Floats], down: dict[int, float]) -> Flow:
        part, (positions, parts) = self.tree[node], self.needed[node]
        rate = np.diff(renewal[node]) / np.diff(self.ages)
        own = combine([Flow(rate, rate * down[node])] * len(part.positions), positions)
        if part.leaf:
            return own
        below = combine([self._flow(child, renewal, down) for child in part.children], parts)
        return combine([own, below], 2)

    def mission(self, node: int, survival: dict[int, Floats]) -> Floats:
        part, (positions, parts) = self.tree[node], self.needed[node]
        own = mission_reliability([survival[node]] * len(part.positions), positions)
        if part.leaf:
            return own
        return own * mission_reliability([self.mission(c, survival) for c in part.children], parts)

    def under(self, node: int) -> list[int]:
        """The component and all below it, in the order of the tree."""
        return [node, *(below for child in self.tree[node].children for below in self.under(child))]
