"""A longer export must be read as the shorter one was, or its old rows would come in again."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from fleet.guessing.notes import Note
from fleet.imports.auto.sheets import Group
from fleet.imports.fields import fields_of
from fleet.imports.plan import Plan
from fleet.kinds.base import KINDS
from fleet.models.imports import Import, State
from fleet.models.people import Actor
from fleet.tables.errors import quoted

LOOKED_THROUGH = 200
# Guessed, these columns yield to the others: see `Plan.assumed`.
DOUBTED = ("restored_at", "then_sort")
# These describe the vehicles of one file, not how its rows are read.
OF_ONE_FILE = ("model", "depot", "unit", "vehicle")


def as_read_before(plan: Plan, groups: Sequence[Group], actor: Actor) -> tuple[Plan, Note] | None:
    """The plan, with the columns and words of the latest import that had these very headers."""
    headers = {column.header for group in groups for column in group.columns}
    done = Import.objects.filter(state=State.DONE, plan__kind=plan.kind)
    if actor is not None and actor.depot_ids is not None:
        done = done.filter(user=actor.pk)
    for name, stored, sheets in done.values_list("file_name", "plan", "report__sheets")[
        :LOOKED_THROUGH
    ]:
        before = Plan.from_json(stored)
        read = [pair for sheet in sheets for pair in sheet["read"].items()]
        unread = {header for sheet in sheets for header in sheet["unread"]}
        others = headers - unread - {header for _role, header in read}
        filtered = {key.casefold() for key in (*before.only, *before.exclude)}
        if (
            unread | {h for _role, h in read} <= headers
            and {h.casefold() for h in others} <= filtered
        ):
            text = _("The columns and values are read as those of “%(file)s” were.")
            return _following(plan, before, read), Note("columns", text % {"file": quoted(name)})
    return None


def _following(plan: Plan, before: Plan, read: list[tuple[str, str]]) -> Plan:
    columns = {
        name: [*dict.fromkeys(header for role, header in read if role == name)]
        for name in fields_of(KINDS[plan.kind])
        if name not in OF_ONE_FILE[:3]
    }
    # A column that the user now gives another role is no longer what it was.
    given = {header.casefold() for headers in plan.columns.values() for header in headers}
    columns = {n: [h for h in hs if h.casefold() not in given] for n, hs in columns.items()}
    constants = {
        name: value
        for name, value in before.constants.items()
        if name not in OF_ONE_FILE and name not in plan.columns
    }
    return replace(
        plan,
        columns=columns | plan.columns,
        constants=constants | plan.constants,
        values={
            n: before.values.get(n, {}) | plan.values.get(n, {})
            for n in {*before.values, *plan.values}
        },
        only=plan.only or before.only,
        exclude=before.exclude | plan.exclude,
        decimal=plan.decimal or before.decimal,
        date_order=plan.date_order or before.date_order,
        split=plan.split or before.split,
        sort_by_text=bool(before.sort_by_text) if plan.sort_by_text is None else plan.sort_by_text,
        assumed=[name for name in before.assumed if name in DOUBTED],
    )
