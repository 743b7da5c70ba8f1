"""Sorts work orders by their descriptions and their sheets, where a job type does not."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from fleet.guessing.meanings import sort_of, sort_of_text
from fleet.guessing.notes import Note, flag
from fleet.guessing.profiles import Profile
from fleet.imports.auto.sheets import Group
from fleet.imports.binding import word_of
from fleet.imports.fields import IGNORE, OUTCOMES, SORTING
from fleet.imports.plan import Plan
from fleet.tables.errors import quoted

EXAMPLES = 4


def sorted_otherwise(plan: Plan, groups: Sequence[Group]) -> tuple[Plan, list[Note]]:
    """The plan, whose job types are settled, with its `sort_by_text` and `sheet_sorts`."""
    if "sort" in plan.constants:
        return plan, []
    if typed := next((group for group in groups if "sort" in group.found), None):
        return _accidents(plan, typed)
    sheets = [sheet.name for group in groups for sheet in group.sheets]
    named = {name: sort_of(name) for name in sheets if len(sheets) > 1}
    sorts = {name: sort for name, sort in named.items() if sort and sort != IGNORE}
    notes = []
    for name, sort in sorts.items():
        text = _("Sheet “%(sheet)s” → %(meaning)s.")
        text %= {"sheet": quoted(name), "meaning": OUTCOMES[sort]}
        notes.append(Note("values", text, flag("set", "kind=failure")))
    plan = replace(plan, sheet_sorts=plan.sheet_sorts or sorts)
    texts = next(filter(None, map(_descriptions, groups)), None)
    telling = (
        [text for text, _n in texts.counts.most_common() if sort_of_text(text)] if texts else []
    )
    if plan.sort_by_text is None and telling and "sort" not in plan.columns:
        plan = replace(plan, sort_by_text=True)
    if texts and telling and plan.sort_by_text:
        text = _(
            "No column gives the type of work. Rows whose “%(column)s” plainly names planned "
            "work or an accident are no failures, such as: %(examples)s."
        )
        notes.append(_with_examples(text, texts, telling, "no-sort-by-text"))
    elif not sorts and not plan.values.get("then_sort"):
        text = _("No column gives the type of work, so every row is taken for a failure.")
        notes.append(Note("columns", text, flag("map", "sort=COLUMN")))
    return plan, notes


def _descriptions(group: Group) -> Profile | None:
    return group.found.get("symptom") or group.found.get("notes")


def _accidents(plan: Plan, group: Group) -> tuple[Plan, list[Note]]:
    """A source that has a code for accidents is believed. One that has none cannot book them."""
    texts = _descriptions(group)
    if texts is None:
        return plan, []
    booked = ["failure"] * len(texts.cells)
    for name in filter(group.found.__contains__, SORTING):
        meant = {word_of(word): ours for word, ours in plan.values.get(name, {}).items()}
        codes = map(word_of, group.found[name].cells)
        booked = [
            meant.get(code, meant.get("*")) or was if was == "failure" else was
            for code, was in zip(codes, booked, strict=True)
        ]
    failed = (text for text, sort in zip(texts.texts, booked, strict=True) if sort == "failure")
    accidents = [text for text in dict.fromkeys(failed) if text and sort_of_text(text) == "damage"]
    if not accidents:
        return plan, []
    if plan.sort_by_text is None:
        coded = any("damage" in plan.values.get(name, {}).values() for name in SORTING)
        plan = replace(plan, sort_by_text=not (coded or plan.mapping))
    if plan.sort_by_text:
        text = _("Repairs whose “%(column)s” names an accident are no failures: %(examples)s.")
        return plan, [_with_examples(text, texts, accidents, "no-sort-by-text")]
    text = _(
        "Some repairs stay failures, as they were booked, though their “%(column)s” names an "
        "accident: %(examples)s."
    )
    return plan, [_with_examples(text, texts, accidents, "sort-by-text")]


def _with_examples(text: str, column: Profile, examples: Sequence[str], setting: str) -> Note:
    shown = "; ".join(map(quoted, examples[:EXAMPLES]))
    return Note(
        "values", text % {"column": quoted(column.header), "examples": shown}, flag(setting)
    )
