"""Changes the component of many cards at once, as a correction of each would."""

from collections.abc import Iterable

from fleet.events import happened
from fleet.kinds.base import KINDS, Row
from fleet.kinds.origin import FORM_SOURCE
from fleet.models.catalogue import Component, Fitment
from fleet.models.choices import ComponentStatus, Remedy
from fleet.models.people import Actor
from fleet.models.records import Failure
from fleet.writes.base import Origin
from fleet.writes.inserting import update
from fleet.writes.records import Draft
from fleet.writes.work import FailureWriter
from reliability.stats.texts.words import Line, position_among, read_line, subject, words_of


class GroupWriter(FailureWriter):
    """Gathers corrections, to store them in one statement."""

    def __init__(self, actor: Actor) -> None:
        super().__init__(KINDS["failures"], Origin(actor=actor))
        self.rows: list[Row] = []

    def correct_all(self, corrections: Iterable[tuple[Failure, Row]]) -> None:
        for card, changes in corrections:
            self.correct(card, changes)
        if self.rows:
            with self.acting():
                update(Failure, self.rows)
            happened("failures", "updated", [row["id"] for row in self.rows])
        self.finish()

    def _position(self, position: str, fitment: Fitment) -> str:
        """What the source gave stays. If the component has no such position, it is reviewed."""
        return position

    def _update(self, drafts: dict[int, Draft], received: int | None) -> None:
        for pk, draft in drafts.items():
            values = self.defaults | {"component_id": None} | draft.values
            names = ("component_id", "component_status", "position", "remedy", "fingerprint")
            first = None if received == values["fingerprint"] else received
            self.rows.append({name: values[name] for name in names} | {"id": pk, "received": first})


def positions_of(model_id: int, component: Component) -> list[str]:
    return (component.fitments.filter(model=model_id).first() or component).positions


class Reader:
    """Reads the position and the remedy of one component from texts."""

    def __init__(self, model_id: int, component: Component) -> None:
        self.component, self.positions = component, positions_of(model_id, component)
        self.assembly = component.children.exists()
        names = (component.code, component.name, *component.aliases)
        self.subjects = {subject(words_of(name)) for name in names}

    def answer(self, card: Failure) -> Row:
        """The changes that confirm the card. They fill in only what it leaves open."""
        line = read_line(f"{card.symptom} {card.notes}")
        stated = card.remedy_given or card.remedy != Remedy.REPLACED or card.source == FORM_SOURCE
        return {
            "component": self.component.code,
            "component_status": ComponentStatus.CONFIRMED.value,
            "position": card.position or position_among(self.positions, line.sides),
            "remedy": card.remedy if stated else self._remedy(line) or card.remedy,
        }

    def _remedy(self, line: Line) -> str:
        """Replacing an assembly renews all of its parts, which "replace engine mount" does not."""
        whole = line.remedy == Remedy.REPLACED and subject(line.words) in self.subjects
        return Remedy.REPAIRED.value if self.assembly and not whole else line.remedy
