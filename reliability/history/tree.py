"""The components of one model, as a tree."""

from collections.abc import Iterable
from dataclasses import dataclass

from fleet.models.catalogue import Component, Fitment


@dataclass(frozen=True)
class Part:
    """A component as it is fitted to one model. `parent` is 0 at the top of the tree."""

    id: int
    code: str
    name: str
    parent: int
    depth: int
    children: tuple[int, ...]
    positions: tuple[str, ...]
    preventive_cost: float | None
    failure_cost: float | None
    safety_critical: bool
    record: Component

    @property
    def leaf(self) -> bool:
        return not self.children


def read_tree(model_id: int, named: Iterable[int]) -> dict[int, Part]:
    """The model's components in order of code: those fitted, and any that its records name."""
    fitments = {fit.component_id: fit for fit in Fitment.objects.filter(model_id=model_id)}
    records = list(Component.objects.filter(pk__in={*fitments, *named}))
    records.sort(key=lambda record: record.key)
    ids = {record.pk for record in records}
    parent_of = dict(Component.objects.exclude(parent=None).values_list("pk", "parent_id"))

    def ancestors(component: int) -> list[int]:
        found: list[int] = []
        while (component := parent_of.get(component, 0)) and component not in found:
            found.append(component)
        return [ancestor for ancestor in found if ancestor in ids]

    lines = {record.pk: ancestors(record.pk) for record in records}
    parents = {component: line[0] if line else 0 for component, line in lines.items()}
    tree = {}
    for record in records:
        fitting = fitments.get(record.pk, record)
        tree[record.pk] = Part(
            id=record.pk,
            code=record.code,
            name=record.name or record.code,
            parent=parents[record.pk],
            depth=len(lines[record.pk]),
            children=tuple(child for child, parent in parents.items() if parent == record.pk),
            positions=tuple(fitting.positions) or ("",),
            preventive_cost=fitting.preventive_cost,
            failure_cost=fitting.failure_cost,
            safety_critical=fitting.safety_critical,
            record=record,
        )
    return tree
