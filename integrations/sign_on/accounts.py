"""Gives a person whom the provider vouches for the account and the access of their groups."""

import re
from collections.abc import Iterable
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import EmailField
from django.utils.translation import gettext_noop

from fleet.models.depots import Depot
from fleet.models.people import Role, User
from fleet.writes.people import lock_accounts, save_user
from integrations.common.journal import storable
from integrations.models.sign_on import GroupRule, Identity, Provider

UNMAPPED = gettext_noop("None of the person’s groups gives access to Meantime.")
LOCKED_OUT = gettext_noop("An administrator has locked this account.")
LAST_KEEPER = gettext_noop("At least one administrator for all depots must remain.")
NAMES = {"first_name": "given_name", "last_name": "family_name"}
NAME_LENGTH, EMAIL_LENGTH = 140, 254


class Denied(Exception):
    """Its text is in English, and is translated where it is shown."""


def name_in(claims: dict[str, Any]) -> str:
    name = claims.get("preferred_username") or claims.get("email") or claims["sub"]
    return re.sub(r"[^\w.@+-]", "_", str(name))[:NAME_LENGTH]


def groups_in(claims: dict[str, Any], claim: str) -> list[str]:
    """A claim inside another is named with dots, as in `realm_access.roles`."""
    value: Any = claims
    for key in [claim] if claim in claims else claim.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    groups = value if isinstance(value, list) else [value]
    return [storable(each, 1000) for each in groups if isinstance(each, str)]


def access_of(groups: Iterable[str]) -> tuple[str, list[Depot] | None] | None:
    """The highest role, and its depots: None for all. A lower role's depots are not added to it."""
    rules = GroupRule.objects.filter(group__in=groups).prefetch_related("depots")
    role = max((rule.role for rule in rules if rule.role), key=Role.values.index, default="")
    granting = [rule for rule in rules if role and rule.role in (role, "")]
    if any(rule.all_depots for rule in granting):
        return role, None
    depots = [depot for rule in granting for depot in rule.depots.all()]
    return (role, depots) if depots else None


def admit(*, provider: Provider, claims: dict[str, Any]) -> User:
    """Raises Denied. Someone who has lost their groups loses their sessions and e-mail too."""
    try:
        user = _update_account(provider, claims)
    except ValidationError as error:
        raise Denied(LAST_KEEPER) from error
    if user is None or not user.is_active:
        raise Denied(UNMAPPED if user is None else LOCKED_OUT)
    return user


@transaction.atomic
def _update_account(provider: Provider, claims: dict[str, Any]) -> User | None:
    lock_accounts()
    who = {"issuer": provider.metadata["issuer"], "subject": claims["sub"]}
    identity = Identity.objects.filter(**who).first()
    access = access_of(groups_in(claims, provider.groups_claim))
    if access is None:
        if identity and identity.user.is_active:
            identity.user.is_active, identity.unmapped = False, True
            save_user(user=identity.user, depots=[])
            identity.save()
        return None
    identity = identity or Identity(user=_new_user(name_in(claims)), **who)
    user, (role, depots) = identity.user, access
    user.role, user.all_depots = role, depots is None
    user.is_active, identity.unmapped = user.is_active or identity.unmapped, False
    for field, claim in NAMES.items():
        if isinstance(claims.get(claim), str):
            setattr(user, field, storable(claims[claim], NAME_LENGTH))
    if isinstance(claims.get("email"), str):
        user.email = _address(claims["email"])
    save_user(user=user, depots=depots or [])
    identity.save()
    return user


def _address(claim: str) -> str:
    """Blank unless it is one: a malformed address would stop a round of mail for everyone."""
    try:
        return str(EmailField(max_length=EMAIL_LENGTH).clean(claim))
    except ValidationError:
        return ""


def _new_user(name: str) -> User:
    names = (name if number == 1 else f"{name}-{number}" for number in count(1))
    free = (each for each in names if not User.objects.filter(username__iexact=each).exists())
    user = User(username=next(free))
    user.set_unusable_password()
    return user
