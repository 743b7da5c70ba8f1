"""Imports a file from disk with nobody to ask, for the command and for scheduled imports."""

from collections.abc import Callable, Sequence
from pathlib import Path

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.guessing.notes import Note
from fleet.imports.auto.guess import guess
from fleet.imports.binding import chosen_sheets, layout_of, open_for
from fleet.imports.loading import load
from fleet.imports.plan import AUTO, Plan
from fleet.imports.refusals import Refusals
from fleet.imports.tally import Report
from fleet.models.imports import Import, SavedMapping
from fleet.models.people import User
from fleet.tables.errors import TableError, quoted
from fleet.tables.reading import Table
from fleet.tables.values import parse_text


class Unsettled(TableError):
    """A guess could give a wrong figure. Each question names the flag that settles it."""

    def __init__(self, questions: Sequence[Note]) -> None:
        self.questions = questions
        super().__init__("\n".join([_("Nothing was stored."), *map(str, questions)]))


class LayoutChanged(TableError):
    """The file's headers are not those for which its mapping was saved."""


def saved_plan(name: str, kind: str = AUTO) -> Plan:
    saved = SavedMapping.objects.filter(name__iexact=name).first()
    if saved is None or kind not in (AUTO, saved.plan["kind"]):
        message = _("No mapping of %(kind)s is saved as “%(name)s”.")
        raise TableError(message % {"kind": _("any kind") if kind == AUTO else kind, "name": name})
    return Plan.from_json(saved.plan)


def check_layout(table: Table, plan: Plan) -> None:
    """Each of the mapping's tables may be absent, but not all, and none may have changed."""
    saved = [set(layout.split("|")) for layout in plan.layouts]
    chosen = chosen_sheets([sheet.name for sheet in table.sheets], plan)
    found = [set(layout_of(s.header).split("|")) for s in table.sheets if s.name in chosen]
    for headers in found if saved else ():
        nearest = max(saved, key=lambda layout: len(layout & headers))
        alike = 2 * len(nearest & headers) > len(nearest)
        if headers != nearest and (alike or not any(each in saved for each in found)):
            message = _(
                "The columns are not those of the mapping “%(name)s”. Missing: %(missing)s. "
                "New: %(new)s. Import the file in the browser, and save the mapping again."
            )
            missing, new = (
                ", ".join(map(quoted, sorted(names)[:40])) or "—"
                for names in (nearest - headers, headers - nearest)
            )
            raise LayoutChanged(message % {"name": plan.mapping, "missing": missing, "new": new})


def import_file(
    path: Path,
    plan: Plan,
    refusals: Refusals,
    *,
    auto: bool = False,
    user: User | None = None,
    dry_run: bool = False,
    tell: Callable[[Plan], None] = lambda plan: None,
) -> Report:
    """Store all of the file or nothing: see `Report.stored`. Raises TableError.

    With `auto`, what the plan leaves open is worked out, and `tell` is given the result. If the
    plan is a saved mapping, the file must then have the mapping's columns.
    """
    name = (parse_text(path.name) or "").encode(errors="replace").decode()
    table = open_for(path, plan)
    if auto:
        check_layout(table, plan)
    # A regular export has no rows on a day without work, which leaves nothing to work out.
    if auto and (not plan.mapping or any(sheet.sample for sheet in table.sheets)):
        found = guess(table, plan, name=name, actor=user)
        plan = found.plan
        tell(plan)
        if found.questions:
            raise Unsettled(found.questions)
    with transaction.atomic():
        batch = Import.objects.create(user=user, file_name=name[:255], plan=plan.to_json())
        report = load(path, plan, batch, refusals, dry_run=dry_run, table=table)
        transaction.set_rollback(not report.stored)
    return report
