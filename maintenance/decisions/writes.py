"""People's answers to decisions."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction

from fleet.changes import mark_changed
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.people import Actor, User
from maintenance.decisions.registry import announce, sources
from maintenance.models.decisions import Advice, Answer, Response, WeeklyMail

FOLLOW_UP = "follow_up"
COPIED = ("source", "name", "worth", "size", "model_id", "component_id", "vehicle_id", "depot_id")


def may_answer(row: Advice, actor: Actor) -> bool:
    """An answer holds for everyone, so one about all depots takes a person of all depots."""
    return actor is None or actor.depot_ids is None or bool(row.depot_id or row.vehicle_id)


@transaction.atomic
def answer_decision(
    *,
    row: Advice,
    actor: Actor,
    answer: str,
    reason: str = "",
    assignee: str = "",
    until: date | None = None,
) -> None:
    if not may_answer(row, actor):
        raise PermissionDenied
    source = sources()[row.source]
    if answer == Answer.ADOPTED and source.adopt:
        source.adopt(row, actor)
    _note(row, actor, answer, reason=reason, assignee=assignee, until=until)


def note_adopted(*, source: str, user: User, model: VehicleModel, component: Component) -> None:
    """For a page that has itself done what a row advises."""
    for row in Advice.objects.filter(source=source, model=model, component=component):
        _note(row, user, Answer.ADOPTED)


def _note(row: Advice, actor: Actor, answer: str, **details: object) -> None:
    about = {name: getattr(row, name) for name in COPIED}
    Response.objects.create(answer=answer, author=str(actor or ""), **about, **details)
    announce("answered", [row])
    if row.model_id and answer in (Answer.ADOPTED, Answer.REOPENED):
        mark_changed([row.model_id], job=FOLLOW_UP)
    if answer == Answer.ADOPTED and sources()[row.source].settled:
        announce("closed", [row])
        row.delete()


def ask_for_weekly_mail(*, user: User, wanted: bool) -> None:
    if wanted:
        WeeklyMail.objects.get_or_create(user=user)
    else:
        WeeklyMail.objects.filter(user=user).delete()
