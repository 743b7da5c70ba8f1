from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.tables.values import Moment
from fleet.writes.outcomes import refuse


def past_moment(moment: Moment, column: str) -> datetime:
    """For what happens at no depot: without a zone it is the installation's time."""
    value = moment.value if moment.value.tzinfo else timezone.make_aware(moment.value)
    if value > timezone.now():
        raise refuse(column, _("%(date)s is in the future."), date=moment)
    return value
