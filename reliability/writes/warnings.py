from django.core.exceptions import PermissionDenied

from fleet.models.people import Actor
from reliability.early_warning import Alarm
from reliability.models.warnings import Acknowledgement


def acknowledge(*, alarm: Alarm, note: str, actor: Actor) -> Acknowledgement:
    if not alarm.may_acknowledge(actor):
        raise PermissionDenied
    return Acknowledgement.objects.create(
        model=alarm.model,
        component=alarm.component,
        depot=alarm.depot,
        failures=alarm.failures,
        note=note,
        author=str(actor or ""),
    )
