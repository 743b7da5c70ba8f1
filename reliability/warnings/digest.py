"""Mails new early warnings, and studies that may stop, to those who asked for them."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from fleet.models.people import User
from reliability.models.studies import Study
from reliability.models.warnings import Mailing
from reliability.studies.reading import ready_to_stop
from reliability.warnings.job import RECENT_DAYS
from reliability.warnings.reading import Alarm, watchlist

logger = logging.getLogger(__name__)


def send_digests() -> int:
    """At most one message a person a day, and only with something new. Returns how many."""
    readers = User.objects.filter(digest=True, is_active=True).exclude(email="")
    if not settings.EMAIL_ENABLED or not readers.exists():
        return 0
    alarms = [a for a in watchlist().alarms if not a.acknowledgement and a.days_old < RECENT_DAYS]
    studies, sent = ready_to_stop(), 0
    for user in readers:
        try:
            with translation.override(user.language or settings.LANGUAGE_CODE):
                sent += _send(user, alarms, studies)
        except OSError as error:
            # Nothing was recorded as told, so the next round tries again.
            logger.warning("Could not mail the digest to %s: %s", user, type(error).__name__)
    return sent


@transaction.atomic
def _send(user: User, alarms: list[Alarm], studies: list[Study]) -> bool:
    # The lock keeps two workers from both finding that nothing was sent yet.
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    now = timezone.now()
    earlier = Mailing.objects.filter(user=user, sent_at__gt=now - timedelta(RECENT_DAYS))
    if earlier.filter(sent_at__gt=now - timedelta(days=1)).exists():
        return False
    news = {
        f"warning-{alarm.key}": _entry(alarm.sentence, reverse("warnings"))
        for alarm in alarms
        if alarm.concerns(user)
    } | {
        f"study-{study.pk}": _entry(
            _("The study “%(name)s” has seen enough, and may stop.") % {"name": study.name},
            reverse("study", args=[study.pk]),
        )
        for study in studies
    }
    told = {topic for mailing in earlier for topic in mailing.topics}
    news = {topic: text for topic, text in news.items() if topic not in told}
    if not news:
        return False
    Mailing.objects.create(user=user, topics=list(news))
    footer = _entry(_("You asked for these messages in your profile."), reverse("profile"))
    body = "\n\n".join([*news.values(), footer])
    send_mail(_("Meantime: early warnings"), body, None, [user.email])
    return True


def _entry(sentence: str, path: str) -> str:
    return f"{sentence}\n{settings.SITE_URL}{path}" if settings.SITE_URL else sentence
