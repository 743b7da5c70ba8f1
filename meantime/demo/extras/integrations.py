"""Tokens to look at. Their secrets are random and thrown away, so nobody can use them."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models.people import Token
from fleet.writes.tokens import create_token, hash_of, revoke_token
from meantime.demo.load import CLERKS_DEPOT, Demo


def load(demo: Demo) -> None:
    workshop = _("Simulated workshop system")
    depots = [demo.depots[CLERKS_DEPOT]]
    rotated = create_token(name=workshop, depots=depots)
    revoke_token(token=Token.objects.get(sha256=hash_of(rotated)))
    create_token(name=workshop, depots=depots)
    next_year = timezone.now() + timedelta(days=365)
    create_token(name=_("Simulated telematics"), can_read=False, expires_at=next_year)
