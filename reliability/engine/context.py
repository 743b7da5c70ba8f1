"""What a job is given: one model's history, and its life distributions on demand."""

import hashlib
import logging
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np
from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext_noop
from numpy.typing import ArrayLike

from fleet.models.catalogue import Unit, VehicleModel
from fleet.usage.arrays import Flags, Ints
from reliability.engine.store import REPORT, encode, packed, unpack
from reliability.history import History, load_history
from reliability.history.figures import ONLY_FAILED
from reliability.models.laws import LawChoice
from reliability.stats import Law, Lives, analyse_lives, best_law
from reliability.stats.analysis import few_of_many, observed
from reliability.stats.carry_over import FEWEST_LIVES, carried_over, hardly_moved

logger = logging.getLogger(__name__)

Found = TypeVar("Found")

# The report keeps, under this key, what its figures were made from, and those that it may keep.
DIGESTS = "digests"
# Raise this when the lives' analysis or what is passed to `keep` changes: no stored one is used.
ANALYSIS_VERSION = 5
MOST_UNPLACED = 0.1
MOST_INFERRED = 0.1
# Survival curves are most of a report's bytes, and a chart shows no more steps than this.
CURVE_POINTS = {"all": 250, "first": 100, "later": 100, "removal": 100}
FAILED = gettext_noop(
    "The analysis of this component failed with an error. The worker's log has the details."
)
NO_POSITIONS = gettext_noop(
    "Over a tenth of this component's cards name no position, so its parts cannot be told apart. "
    "Add the positions to get a life distribution."
)
UNCONFIRMED = gettext_noop(
    "Over a tenth of this component's cards are only inferred from their text, and end no life. "
    "Confirm them under “Sort by text” to get a life distribution."
)
NO_HOURS = gettext_noop(
    "This component's life is counted in hours, and no two hour meter values of a vehicle are on "
    "record. Enter them with the readings."
)


def why_withheld(history: History, component_id: int) -> str | None:
    """Why the component's lives are too doubtful to fit anything to, if they are."""
    if history.only_failed:
        return ONLY_FAILED
    if history.base and not history.exposure and history.unit == Unit.HOURS:
        return NO_HOURS
    if history.inferred_shares.get(component_id, 0) > MOST_INFERRED:
        return UNCONFIRMED
    return NO_POSITIONS if history.unplaced_share(component_id) > MOST_UNPLACED else None


class Context:
    """With `strict`, an error in a part of a job is raised instead of being stored as failed."""

    def __init__(self, history: History | int, *, strict: bool = False) -> None:
        """Given a model's id, the history is loaded only if a job asks for it."""
        if isinstance(history, int):
            self.model_id = history
        else:
            self.model_id, self.history = history.model.pk, history
        self.strict = strict
        self.writes: list[Callable[[], object]] = []
        self.digests: dict[int, dict[str, Any]] = defaultdict(dict)
        self._samples: dict[int, tuple[Lives, Flags, Flags, Ints]] = {}
        self._subsets: dict[tuple[int, str], Lives] = {}
        self._lives: dict[tuple[int, str], dict[str, Any]] = {}
        self._analyses: dict[str, dict[str, Any]] = {}
        self._others: dict[int, Context] = {}
        self._by_unit: dict[str, Context] = {}

    @cached_property
    def history(self) -> History:
        return load_history(self.model_id, keep=True)

    @property
    def model(self) -> VehicleModel:
        return self.history.model

    def other(self, model_id: int) -> "Context":
        if model_id == self.model.pk:
            return self
        if model_id not in self._others:
            self._others[model_id] = Context(load_history(model_id), strict=self.strict)
        return self._others[model_id]

    def of(self, component_id: int) -> "Context":
        """The context in which that component's life is counted: by the hours, say, or the days."""
        return self._on(self.history.of(component_id))

    def counted_in(self, unit: str) -> "Context":
        return self._on(self.history.counted_in(unit))

    def _on(self, history: History) -> "Context":
        if history is self.history:
            return self
        if history.unit not in self._by_unit:
            self._by_unit[history.unit] = Context(history, strict=self.strict)
        self._by_unit[history.unit].writes = self.writes
        return self._by_unit[history.unit]

    def as_of(self, moment: datetime) -> "Context":
        """The same model, from its records up to a past time."""
        return Context(load_history(self.model.pk, moment), strict=self.strict)

    def on_store(self, write: Callable[[], object]) -> None:
        """Run `write` in the transaction that stores this job's results."""
        self.writes.append(write)

    @contextmanager
    def contained(self, what: str) -> Iterator[None]:
        """Log an error and go on. A lost database is no fault of the analysis, and is raised."""
        try:
            yield
        except (OperationalError, InterfaceError):
            raise
        except Exception:
            if self.strict:
                raise
            logger.exception("Model %s: %s failed", self.model.code, what)

    def each_component(self, analyse: Callable[[int], Any]) -> dict[str, Any]:
        results: dict[str, Any] = {}
        for part in self.history.components.values():
            results[str(part.id)] = {"failed": True, "reason": FAILED}
            with self.contained(f"the analysis of {part.code}"):
                results[str(part.id)] = analyse(part.id)
        return results

    def lives(self, component_id: int, which: str = "all") -> Lives:
        """`which` is all, first, later, or removal: all, with removals for cause as failures."""
        if (component_id, which) not in self._subsets:
            self._subsets[component_id, which] = self._subset(component_id, which)
        return self._subsets[component_id, which]

    def _subset(self, component_id: int, which: str) -> Lives:
        lives, first, removed, _ = self._sample(component_id)
        if which == "removal":
            return Lives(lives.age, lives.failed | removed, lives.entry)
        return lives if which == "all" else lives.select({"first": first, "later": ~first}[which])

    def _sample(self, component_id: int) -> tuple[Lives, Flags, Flags, Ints]:
        if component_id not in self._samples:
            age, failed, entry, first, removed, vehicle = self.history.ledger.arrays(
                component_id, "age", "failed", "entry", "first", "removed", "vehicle"
            )
            self._samples[component_id] = Lives(age, failed, entry), first, removed, vehicle
        return self._samples[component_id]

    def life(self, component_id: int, which: str = "all") -> dict[str, Any]:
        """The analysis of those lives. The report's is used again if they have hardly changed."""
        if (component_id, which) not in self._lives:
            self._lives[component_id, which] = self._analyse(component_id, which)
        return self._lives[component_id, which]

    def law(self, component_id: int, which: str = "all") -> Law | None:
        return best_law(self.life(component_id, which))

    def wears_out(self, component_id: int) -> bool:
        """Whether wear-out is shown: by the bounds on the shape, and for most of the failures."""
        return bool(self.life(component_id)["wears_out"])

    def _analyse(self, component_id: int, which: str) -> dict[str, Any]:
        lives, choice = self.lives(component_id, which), self._choices.get(component_id)
        options: dict[str, Any] = {
            "pinned": (choice.law or None) if choice else None,
            "assumed_shape": choice.assumed_shape if choice else None,
            "withhold": why_withheld(self.history, component_id),
            "unrepresentative": few_of_many(
                self.lives(component_id).failures, self._failures.get(component_id, 0)
            ),
        }
        _, first, _, vehicles = self._sample(component_id)
        vehicles = vehicles[{"first": first, "later": ~first}.get(which, slice(None))]
        entry = lives.entry if lives.truncated else None
        settled = _digest(options, lives.age[lives.failed], lives.failed, entry, vehicles)
        digest = self.digests[component_id][which] = f"{settled}:{_digest(lives.age)}"
        if digest not in self._analyses:
            points = CURVE_POINTS[which]
            if kept := self._kept_life(component_id, which, digest, lives):
                self._analyses[digest] = kept | observed(lives, kept["level"], points)
            else:
                options |= {"vehicles": vehicles, "points": points}
                self._analyses[digest] = analyse_lives(lives, **options)
        return self._analyses[digest]

    def _kept_life(
        self, component_id: int, which: str, digest: str, lives: Lives
    ) -> dict[str, Any] | None:
        """Before its colon, a digest covers all but the ages of suspensions."""
        earlier = self._stored_digests.get(str(component_id), {}).get(which, "")
        if earlier.partition(":")[0] != digest.partition(":")[0]:
            return None
        life: dict[str, Any] | None = self._stored[component_id]["lives"].get(which)
        return life if life and (earlier == digest or carried_over(life, lives)) else None

    def keep(
        self,
        component_id: int,
        name: str,
        compute: Callable[[], Found],
        *,
        same: Iterable[object],
        near: ArrayLike = (),
    ) -> Found:
        """`compute()`, which is plain JSON, unless what the last report found still holds.

        It does while the component's fits are kept, the other inputs are the `same`, and the sums
        in `near` have hardly moved since it was worked out.
        """
        if self.of(component_id) is not self or self.lives(component_id).size < FEWEST_LIVES:
            return compute()
        digest = _digest(self._fits_digest(component_id), *same)
        note = self._stored_digests.get(str(component_id), {}).get(name)
        if not (note and note["digest"] == digest and hardly_moved(note["near"], near)):
            note = {"digest": digest, "near": np.asarray(near).tolist(), "found": compute()}
        self.digests[component_id][name] = note
        return cast(Found, note["found"])

    def _fits_digest(self, component_id: int) -> list[object]:
        """Laws are fitted anew all together, so Weibull's likelihood stands for them all."""
        lives = [self.life(component_id, which) for which in ("all", "first", "later")]
        lives += filter(None, [self._lives.get((component_id, "removal"))])
        fits = [life["fits"].get("weibull", {}).get("loglik") for life in lives]
        return [self.digests[component_id]["all"].partition(":")[0], encode(fits)]

    @cached_property
    def _failures(self) -> dict[Any, int]:
        cards = self.history.cards
        return cards["component"][cards["component_failure"]].value_counts().to_dict()

    @cached_property
    def _report(self) -> dict[str, bytes | memoryview]:
        return packed(self.model.pk, REPORT, ["", DIGESTS])

    @cached_property
    def _stored(self) -> dict[int, dict[str, Any]]:
        return {component["id"]: component for component in unpack(self._report[""])["components"]}

    @cached_property
    def _stored_digests(self) -> dict[str, dict[str, Any]]:
        return unpack(self._report[DIGESTS]) if DIGESTS in self._report else {}

    @cached_property
    def _choices(self) -> dict[int, LawChoice]:
        return {
            choice.component_id: choice for choice in LawChoice.objects.filter(model=self.model)
        }


def _digest(*inputs: object) -> str:
    hashed = hashlib.sha256(b"%d" % ANALYSIS_VERSION)
    for each in inputs:
        hashed.update(each.tobytes() if isinstance(each, np.ndarray) else repr(each).encode())
    return hashed.hexdigest()[:32]
