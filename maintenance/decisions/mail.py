"""The list of decisions by e-mail, once a week, for those who asked."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from fleet.models.people import User
from fleet.ui import currency
from maintenance.decisions.reading import decisions, in_short
from maintenance.decisions.worth import total_worth
from maintenance.models.decisions import WeeklyMail

logger = logging.getLogger(__name__)

# A little short of a week, or an hourly round would send it an hour later each time.
PERIOD = timedelta(days=7, minutes=-30)
FIRST_OF_A_KIND = 5


def send_weekly() -> int:
    """Returns how many were sent. One that fails is tried again in the next round."""
    if not settings.EMAIL_ENABLED:
        return 0
    now, sent = timezone.now(), 0
    due = WeeklyMail.objects.filter(Q(sent_at=None) | Q(sent_at__lt=now - PERIOD))
    for asked in due.filter(user__is_active=True).exclude(user__email="").select_related("user"):
        try:
            with transaction.atomic():
                # Of two workers, only one finds it still due.
                if due.filter(pk=asked.pk).update(sent_at=now):
                    sent += _send(asked.user)
        except OSError as error:
            logger.warning("Could not mail decisions to %s: %s", asked.user, type(error).__name__)
    return sent


@currency.of_site()
def _send(user: User) -> int:
    found = decisions(user)
    context = {
        "count": len(found),
        "total": total_worth(each.row for each in found),
        "decisions": in_short(found, FIRST_OF_A_KIND),
        "site": settings.SITE_URL,
    }
    with translation.override(user.language or settings.LANGUAGE_CODE):
        body = render_to_string("maintenance/decisions/weekly.txt", context)
        return send_mail(_("Meantime: what to do this week"), body, None, [user.email])
