"""People's accounts, and the link by which the first administrator is created."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from fleet.models.depots import Depot
from fleet.models.people import Role, User
from fleet.queries.locks import wait_for_turn


def setup_key() -> str | None:
    """The secret part of the link. There is none once anybody has an account."""
    if User.objects.exists():
        return None
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:32]


def setup_path() -> str | None:
    key = setup_key()
    return key and reverse("setup", args=[key])


@transaction.atomic
def create_first_administrator(*, user: User) -> User:
    lock_accounts()
    if User.objects.exists():
        raise PermissionDenied
    user.role, user.all_depots = Role.ADMINISTRATOR, True
    user.save()
    return user


def managed_by(administrator: User, holders: QuerySet[Any]) -> QuerySet[Any]:
    """The users or tokens that reach no further than the administrator does."""
    if administrator.depot_ids is None:
        return holders
    others = Depot.objects.exclude(pk__in=administrator.depot_ids)
    return holders.exclude(Q(all_depots=True) | Q(depots__in=others))


@transaction.atomic
def save_user(*, user: User, depots: Iterable[Depot], password: str = "") -> User:
    lock_accounts()
    keepers = User.objects.filter(role=Role.ADMINISTRATOR, all_depots=True, is_active=True)
    # One who has a password, and so can get in whatever becomes of single sign-on.
    keepers = keepers.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX)
    had_keeper = keepers.exists()
    if password:
        user.set_password(password)
    user.save()
    user.depots.set([] if user.all_depots else depots)
    if had_keeper and not keepers.exists():
        message = _("At least one administrator for all depots must remain.")
        raise ValidationError([message, _("It must be one who has a password.")])
    return user


def save_preferences(*, user: User, **preferences: object) -> None:
    for name, value in preferences.items():
        setattr(user, name, value)
    user.save(update_fields=list(preferences))


def lock_accounts() -> None:
    wait_for_turn("accounts")
