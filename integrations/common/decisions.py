"""A source that has stopped is a `records` decision. Those that post over REST are watched here."""

from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta

from django.db.models import Max, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fleet.models.people import Integration, Role
from fleet.ui import formats
from maintenance.decisions.registry import Source, register
from maintenance.models.decisions import Advice

# A system that was in use for this long, and has then been silent as long.
WEEK = timedelta(days=7)
CAUTION = _("While records are missing, the fleet may look more reliable than it is.")


def missing(pk: int, source: str, count: int, page: str) -> Advice:
    links = {"url": reverse("cards"), "action_url": reverse(page)}
    return Advice(name=str(pk), size=count, facts={"source": source}, **links)


def register_gap(name: str, find: Callable[[], Iterable[Advice]], sentence: StrOrPromise) -> None:
    def words(row: Advice) -> str:
        return f"{sentence % (row.facts | {'count': formats.integer(row.size)})} {CAUTION}"

    register(
        Source(
            name,
            find,
            words,
            _("Integrations"),
            per_model=False,
            passing=True,
            role=Role.ADMINISTRATOR,
            all_depots=True,
        )
    )


def silent_systems() -> Iterator[Advice]:
    """Revoking a system's tokens says that it is no longer expected."""
    now, writing = timezone.now(), Q(tokens__can_write=True)
    heard = Integration.objects.annotate(
        last=Max("tokens__last_used_at", filter=writing),
        expected=Max("tokens__pk", filter=writing & Q(tokens__revoked_at=None)),
    )
    for system in heard.filter(last__lt=now - WEEK, expected__isnull=False):
        if system.last > system.created_at + WEEK:
            yield missing(system.pk, system.name, (now - system.last).days, "integrations")


register_gap(
    "silent_system",
    silent_systems,
    _("Find out why “%(source)s” no longer sends records. Days of silence: %(count)s."),
)
