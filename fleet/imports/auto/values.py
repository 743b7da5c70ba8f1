"""Guesses what a file's own words mean: job types, reasons, statuses and lists of components."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import suppress

from django.utils.translation import gettext as _

from fleet.codes import key_of, tidy
from fleet.guessing import meanings
from fleet.guessing.names import items_in, near_twins
from fleet.guessing.notes import Note, flag
from fleet.guessing.profiles import Profile
from fleet.guessing.vocabulary import ACCIDENT_OR_NOT, FAILED_OR_NOT, PLANNED_OR_NOT
from fleet.imports.auto.census import MAX_CODES, Census
from fleet.imports.binding import word_of
from fleet.imports.converting import CARD_KINDS, constant
from fleet.imports.fields import IGNORE, OUTCOMES, SORT
from fleet.imports.plan import NO_SPLIT, Plan
from fleet.tables.errors import TableError, quoted

# Codes that nothing explains are not worth a question while they hold no more of the rows.
NEGLIGIBLE = 0.01
# SAP's standard corrective order and malfunction report. Its other codes differ from site to site.
USUAL_FAILURES = ("pm01", "m2")
PLACEHOLDERS = ("0", "00", "000", "0000", "test", "unknown", "none", "misc", "нет", "тест")
NAMED = 12
MAX_NAMES = 3000


class ValuesGuess:
    """Adds to the plan's own `values` and `exclude`, which win."""

    def __init__(self, plan: Plan, found: Mapping[str, Profile], census: Census) -> None:
        self.found, self.census = found, census
        self.values = {name: dict(words) for name, words in plan.values.items()}
        self.exclude = dict(plan.exclude)
        self.notes: list[Note] = []
        self.questions: list[Note] = []
        self.split = plan.split
        # Each name of a component that nearly agrees with a commoner one.
        self.twins: dict[str, str] = {}
        self._plan = plan
        if "sort" in found:
            self._sort()
        # A saved mapping's silence about a reason is its user's choice.
        if "then_sort" in found and (not plan.mapping or "then_sort" in plan.assumed):
            self._reasons()
        if "open" in found:
            self._statuses()
        for name, patterns in meanings.CHOICES.items():
            for word in self._unsaid(name):
                self._mean(name, word, meanings.first_match(patterns, word) or "-")
        if "component" in found and plan.kind in ("failures", "actions"):
            self._components()
        self._blanks()

    def _unsaid(self, name: str, *, blank: bool = False) -> dict[str, int]:
        """The field's words that the user has neither explained nor left out, with their counts."""
        said = set(map(word_of, self._plan.values.get(name, ())))
        if name not in self.found or "*" in said:
            return {}
        own = {key_of(name), key_of(self.found[name].header)}
        said |= {word_of(w) for c, ws in self._plan.exclude.items() if key_of(c) in own for w in ws}
        only = {word_of(w) for c, ws in self._plan.only.items() if key_of(c) in own for w in ws}
        return {
            word: count
            for word, count in self.census.counts[name].most_common(MAX_CODES)
            if (word or blank) and word_of(word) not in said and (not only or word_of(word) in only)
        }

    def _mean(self, name: str, word: str, meaning: str) -> None:
        self.values.setdefault(name, {})[word] = meaning

    def _tell(self, name: str, words: Mapping[str, int], reason: str = "") -> None:
        """A line for each meaning, with its words and their counts."""
        by_meaning: dict[str, dict[str, int]] = defaultdict(dict)
        for word, count in words.items():
            by_meaning[self.values[name][word]][word] = count
        for meaning, its in by_meaning.items():
            text = _("“%(column)s”: %(words)s → %(meaning)s.") % {
                "column": quoted(self.found[name].header),
                "words": _listing(its),
                "meaning": OUTCOMES[meaning],
            }
            setting = flag("value", f"{name}:{quoted(next(iter(its)))}=MEANING")
            self.notes.append(Note("values", f"{text} {reason}".strip(), setting))

    def _sort(self) -> None:
        words, total = self._unsaid("sort", blank=True), self.census.counts["sort"].total()
        by_word, by_texts, unknown = {}, {}, {}
        for word, count in words.items():
            if meaning := self._plain_meaning(word):
                by_word[word] = count
            elif meaning := self._meaning_by_texts(word, rare=count < NEGLIGIBLE * total):
                by_texts[word] = count
            elif word.lower() in USUAL_FAILURES or count == total:
                by_word[word], meaning = count, "failure"
            else:
                unknown[word] = count
                continue
            self._mean("sort", word, meaning)
        meant = self.values.get("sort", {})
        if not unknown and {"failure", "breakage"}.isdisjoint(meant.values()):
            # Where nothing else is a repair, "defect" is the site's word for one.
            meant |= {word: "failure" for word in by_word if meant[word] == "defect"}
        if sum(unknown.values()) > NEGLIGIBLE * total:
            self._ask_about_sorts(words)
            unknown = {}
        for word in unknown:
            self._mean("sort", word, "service")
        self._tell("sort", by_word)
        self._tell("sort", by_texts, _("The descriptions of those orders say so."))
        self._tell("sort", unknown, _("These few are unclear, and do not count as failures."))

    def _meaning_by_texts(self, word: str, *, rare: bool) -> str | None:
        """Any order's text may mention a repair, so that alone makes no rare code a failure."""
        meaning = meanings.sort_of_texts(self.census.texts[word])
        return None if rare and meaning == "failure" else meaning

    def _plain_meaning(self, word: str) -> str | None:
        for role, planned in ((PLANNED_OR_NOT, "yes"), (FAILED_OR_NOT, "no")):
            if role.candidates([self.found["sort"]]) and (said := meanings.yes_or_no(word)):
                return "service" if said == planned else "failure"
        with suppress(TableError):
            return constant(SORT, word, {}) if word else None
        return meanings.sort_of(word) or meanings.sort_of_text(word)

    def _ask_about_sorts(self, words: Mapping[str, int]) -> None:
        text = _("What do the values of “%(column)s” mean? Each is one of: %(choices)s.")
        named = {"column": quoted(self.found["sort"].header), "choices": ", ".join(OUTCOMES)}
        self.questions.append(Note("values", text % named, flag("value", "sort:*=MEANING")))
        for word, count in words.items():
            meaning = self.values.get("sort", {}).get(word)
            line = _("“%(value)s”, rows: %(count)d") % {"value": quoted(word), "count": count}
            if examples := list(dict.fromkeys(self.census.texts[word]))[:2]:
                line += " (" + "; ".join(map(quoted, examples)) + ")"
            setting = flag("value", f"sort:{quoted(word)}={meaning or 'MEANING'}")
            self.questions.append(Note("values", f"  {line}", setting))

    def _reasons(self) -> None:
        """A reason takes an order out of the failures; it never makes a service one."""
        narrow = not self.found["then_sort"].says(r"reason|reas|обращени\w*|постановк\w*")
        judge = meanings.sort_of_cause if narrow else meanings.sort_of
        flagged = ACCIDENT_OR_NOT.candidates([self.found["then_sort"]])
        told = {}
        for word, count in self._unsaid("then_sort").items():
            meaning = "damage" if flagged and meanings.yes_or_no(word) == "yes" else judge(word)
            if meaning and meaning != "failure":
                # What the job type calls a repair stays a card, and so can stay open.
                stays = "sort" in self.found and meaning not in (*CARD_KINDS, IGNORE)
                self._mean("then_sort", word, "defect" if stays else meaning)
                told[word] = count
        self._tell("then_sort", told, _("These do not count as failures."))

    def _statuses(self) -> None:
        words = self._unsaid("open")
        said = {word: meanings.yes_or_no(word) or meanings.status_of(word) for word in words}
        for word, meaning in said.items():
            self._mean("open", word, "yes" if meaning == "yes" else "no")
        column = quoted(self.found["open"].header)
        for meaning, text in (
            ("yes", _("“%(column)s”: %(words)s → still in repair, unless the row has an end.")),
            (IGNORE, _("“%(column)s”: %(words)s → cancelled, and left out.")),
            (None, _("“%(column)s”: %(words)s → taken as finished.")),
        ):
            if its := {word: count for word, count in words.items() if said[word] == meaning}:
                other = "yes" if meaning is None else "no"
                setting = flag("value", f"open:{quoted(next(iter(its)))}={other}")
                text %= {"column": column, "words": _listing(its)}
                self.notes.append(Note("values", text, setting))
                if meaning == IGNORE:
                    self.exclude["open"] = [*self.exclude.get("open", ()), *its]

    def _components(self) -> None:
        cells = self.census.counts["component"]
        self.split = self.split or _separators(cells)
        names = component_names(cells, self.split)
        twins = near_twins(names) if len(names) <= MAX_NAMES else {}
        said = set(map(word_of, self.values.get("component", ())))
        twins = {name: twin for name, twin in twins.items() if word_of(name) not in said}
        self.twins = twins
        if not twins:
            return
        pairs = [f"“{quoted(name)}” → “{quoted(twin)}”" for name, twin in twins.items()]
        listed = "; ".join(pairs[:NAMED]) + "…" * (len(pairs) > NAMED)
        if self._plan.merge_alike:
            self.values.setdefault("component", {}).update(twins)
            self.notes.append(
                Note("values", _("Components merged: %(names)s.") % {"names": listed})
            )
        else:
            text = _(
                "These components look alike, and are kept apart unless you merge them: %(names)s."
            )
            self.notes.append(Note("values", text % {"names": listed}, flag("merge-alike")))

    def _blanks(self) -> None:
        vehicles = self.census.counts["vehicle"]
        unreal = {code: n for code, n in vehicles.items() if code.lower() in PLACEHOLDERS}
        # Among vehicles numbered 0, 1, 2, the first is as real as the rest.
        numbered = any(code.lstrip("0") == "1" for code in vehicles) or len(unreal) == len(vehicles)
        if unreal and not (numbered or self._plan.mapping or "vehicle" in self.exclude):
            self.exclude["vehicle"] = list(unreal)
            text = _("These are taken for placeholders, and left out: %(words)s.")
            setting = flag("exclude", "vehicle=")
            self.notes.append(Note("values", text % {"words": _listing(unreal)}, setting))
        usage = "meter" if "meter" in self.found else "trip"
        if self._plan.kind == "readings" and self.census.blank_usage:
            self.exclude.setdefault(usage, [""])
            text = _("Rows with nothing in “%(column)s” are left out: %(count)d.")
            named = {"column": quoted(self.found[usage].header), "count": self.census.blank_usage}
            self.notes.append(Note("values", text % named))


def component_names(cells: Mapping[str, int], split: str) -> Counter[str]:
    names: Counter[str] = Counter()
    for cell, count in cells.items():
        whole = split in ("", NO_SPLIT)
        for name in [tidy(cell)] if whole else items_in(cell, commas=split == "commas"):
            if name:
                names[name] += count
    return names


def _separators(cells: Mapping[str, int]) -> str:
    """A comma also stands inside names, as in "Pump, water": it splits only what occurs alone."""
    alone = set(map(key_of, cells))
    split = ((items_in(cell, commas=True), items_in(cell)) for cell in cells)
    with_commas = [items for items, otherwise in split if items != otherwise]
    if sum(alone.issuperset(map(key_of, items)) for items in with_commas) > len(with_commas) / 2:
        return "commas"
    return "lists" if any(len(items_in(cell)) > 1 for cell in cells) else ""


def _listing(words: Mapping[str, int]) -> str:
    shown = [f"{quoted(word) or _('(empty)')} ({count})" for word, count in words.items()]
    return ", ".join(shown[:NAMED]) + "…" * (len(shown) > NAMED)
