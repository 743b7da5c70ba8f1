"""The guess for an upload, made by the worker that first reads it."""

from dataclasses import asdict, replace

from fleet.imports.auto.guess import guess
from fleet.imports.plan import AUTO, Plan
from fleet.models.imports import Import
from fleet.tables.reading import Table
from fleet.writes.imports import with_saved_mapping


def guess_draft(batch: Import, table: Table) -> bool:
    """Fill in the draft's plan. True if the user left all to us, and nothing needs asking."""
    given = Plan.from_json(batch.plan)
    plan = with_saved_mapping(given, batch.survey)
    # A mapping that was chosen for other headers is only a start, for the user to mend.
    if plan.layouts and plan.layouts.keys().isdisjoint(s["layout"] for s in batch.survey["sheets"]):
        batch.plan = plan.to_json()
        return False
    found = guess(table, plan, name=batch.file_name, actor=batch.user)
    creates = plan.create_missing if plan.asked else found.plan.create_missing
    batch.plan = replace(found.plan, create_missing=creates).to_json()
    batch.survey["questions"] = [asdict(question) for question in found.questions]
    batch.survey["twins"] = found.twins
    # A mapping's one vehicle need not be this file's.
    return given.kind == AUTO and not (found.questions or "vehicle" in plan.constants)
