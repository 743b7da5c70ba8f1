"""Settling an entry of the review queue, by changing the record that it is about."""

from enum import StrEnum
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models.choices import MeterStatus
from fleet.models.people import Actor
from fleet.models.review import Finding, FindingKind
from fleet.writes.base import Origin
from fleet.writes.store import correct, store_one, void


class Verdict(StrEnum):
    FIX = "fix"
    CONFIRM = "confirm"
    REJECT = "reject"
    KEEP = "keep"
    VOID = "void"


METER_VERDICTS = {
    Verdict.FIX: _("Correct"),
    Verdict.CONFIRM: _("It is right"),
    Verdict.REJECT: _("Ignore the value"),
}
# What may be done about each kind of finding, and the column that a fix fills in.
VERDICTS: dict[str, dict[Verdict, Any]] = {
    FindingKind.METER_SET_ASIDE: METER_VERDICTS,
    FindingKind.METER_DISAGREES: METER_VERDICTS,
    FindingKind.HOURS_SET_ASIDE: METER_VERDICTS,
    FindingKind.HOURS_DISAGREE: METER_VERDICTS,
    FindingKind.PART_OFF: {Verdict.FIX: _("Correct"), Verdict.KEEP: _("It is not known")},
    FindingKind.PART_ON: {Verdict.FIX: _("Correct"), Verdict.KEEP: _("It is not known")},
    FindingKind.DUPLICATE: {Verdict.VOID: _("Void this one"), Verdict.KEEP: _("Both are real")},
    FindingKind.ZERO_AGE: {Verdict.FIX: _("Correct"), Verdict.KEEP: _("It is right")},
    FindingKind.NO_COMPONENT: {Verdict.FIX: _("Save"), Verdict.KEEP: _("It is not known")},
    FindingKind.NO_POSITION: {Verdict.FIX: _("Save"), Verdict.KEEP: _("It is not known")},
    FindingKind.STRAY_DATE: {Verdict.KEEP: _("It is right")},
    FindingKind.NO_RECENT_READING: {Verdict.FIX: _("Save today’s reading")},
}
COLUMNS: dict[str, str] = {
    FindingKind.NO_COMPONENT: "component",
    FindingKind.NO_POSITION: "position",
    FindingKind.HOURS_SET_ASIDE: "hours",
    FindingKind.HOURS_DISAGREE: "hours",
    FindingKind.PART_OFF: "part_off",
    FindingKind.PART_ON: "part_on",
}


def column_of(finding: Finding) -> str:
    return COLUMNS.get(finding.kind, "meter")


@transaction.atomic
def settle(
    *, finding: Finding, verdict: Verdict, value: Any, actor: Actor, version: int | None = None
) -> None:
    """The entry goes at once. If the record is still in doubt, the worker lists it again."""
    if finding.record_id is None:
        today = timezone.localdate(timezone=finding.depot.zone)
        row = {"vehicle": finding.vehicle.code, "date": today, "meter": value}
        store_one(kind="readings", row=row, origin=Origin.form(actor))
    elif verdict is Verdict.VOID:
        reason = str(_("Duplicate of no. %(number)s") % {"number": finding.detail["other"]})
        pk = finding.record_id
        void(kind=finding.record_kind, pk=pk, actor=actor, reason=reason, version=version)
    else:
        changes: dict[Verdict, dict[str, Any]] = {
            Verdict.FIX: {column_of(finding): value},
            Verdict.CONFIRM: {f"{column_of(finding)}_status": MeterStatus.CONFIRMED.value},
            Verdict.REJECT: {f"{column_of(finding)}_status": MeterStatus.REJECTED.value},
            Verdict.KEEP: {"reviewed": True},
        }
        kind, pk = finding.record_kind, finding.record_id
        correct(kind=kind, pk=pk, changes=changes[verdict], actor=actor, version=version)
    finding.delete()
