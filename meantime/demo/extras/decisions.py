"""A decision that is assigned to the clerk."""

from maintenance.models.decisions import Answer, Response
from meantime.demo.load import CLERKS_DEPOT, Demo


def load(demo: Demo) -> None:
    Response.objects.create(
        source="overdue",
        depot=demo.depots[CLERKS_DEPOT],
        answer=Answer.ASSIGNED,
        assignee="clerk",
        author="manager",
    )
