"""Checks the second meter of a record."""

from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import Unit
from fleet.models.vehicles import Vehicle
from fleet.writes.base import refuse


def settle_hours(values: Row, vehicle: Vehicle) -> None:
    """A vehicle that counts in hours has only the one meter, whichever column gives it."""
    if "new_hours" in values and "hours" not in values:
        raise refuse("hours", _("Give the old hour meter’s last value too."))
    if vehicle.unit != Unit.HOURS:
        return
    for second, own in (("hours", "meter"), ("new_hours", "new_meter")):
        if second in values and values.setdefault(own, values[second]) != values.pop(second):
            message = _("This vehicle’s own meter counts hours, and is given another value.")
            raise refuse(second, message)
