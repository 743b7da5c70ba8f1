"""A decision that was adopted long enough ago to be followed up, and one that is assigned."""

from datetime import timedelta

from django.utils import timezone

from maintenance.models.decisions import Answer, Response
from meantime.demo.catalogue import MODIFICATION
from meantime.demo.load import CLERKS_DEPOT, Demo


def load(demo: Demo) -> None:
    Response.objects.create(
        source="warning",
        model=demo.models[MODIFICATION.model],
        component=demo.components[MODIFICATION.component],
        worth=15_000,
        answer=Answer.ADOPTED,
        author="manager",
        created_at=timezone.now() - timedelta(MODIFICATION.days),
    )
    Response.objects.create(
        source="overdue",
        depot=demo.depots[CLERKS_DEPOT],
        answer=Answer.ASSIGNED,
        assignee="clerk",
        author="manager",
    )
