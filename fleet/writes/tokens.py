import hashlib
import secrets
from collections.abc import Iterable
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.codes import tidy
from fleet.kinds.origin import FORM_SOURCE
from fleet.models.depots import Depot
from fleet.models.people import Integration, Token


def hash_of(secret: str) -> str:
    """A token is 256 random bits, so a fast hash is enough."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def create_token(
    *,
    name: str,
    depots: Iterable[Depot] | None = None,
    can_read: bool = True,
    can_write: bool = True,
    expires_at: datetime | None = None,
) -> str:
    """Return the secret, which is not stored. A name in use gets one more token."""
    name = tidy(name)
    if not name or len(name) > 100 or name.casefold() == FORM_SOURCE:
        raise ValidationError(_("Give the integration a name of up to 100 characters, not “form”."))
    integration, _created = Integration.objects.get_or_create(
        name__iexact=name, defaults={"name": name}
    )
    secret = f"mt_{secrets.token_urlsafe(32)}"
    token = Token.objects.create(
        integration=integration,
        sha256=hash_of(secret),
        prefix=secret[:9],
        all_depots=depots is None,
        can_read=can_read,
        can_write=can_write,
        expires_at=expires_at,
    )
    token.depots.set(depots or [])
    return secret


def revoke_token(*, token: Token) -> None:
    Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())
