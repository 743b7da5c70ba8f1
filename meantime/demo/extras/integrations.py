"""Integrations to look at. Secrets are thrown away and the rest is paused, so none can be used."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models.people import Role, Token
from fleet.models.vehicles import Vehicle
from fleet.writes.tokens import create_token, hash_of, revoke_token
from integrations.common.sealing import seal
from integrations.models.base import Pause
from integrations.models.folders import Folder
from integrations.models.sign_on import GroupRule
from integrations.models.trackers import Device
from integrations.models.webhooks import Webhook
from integrations.webhooks.writes import save_webhook
from meantime.demo.load import CLERKS_DEPOT, Demo


def load(demo: Demo) -> None:
    workshop = _("Simulated workshop system")
    depots = [demo.depots[CLERKS_DEPOT]]
    rotated = create_token(name=workshop, depots=depots)
    revoke_token(token=Token.objects.get(sha256=hash_of(rotated)))
    create_token(name=workshop, depots=depots)
    next_year = timezone.now() + timedelta(days=365)
    secret = create_token(name=_("Simulated telematics"), can_read=False, expires_at=next_year)
    heard = {"integration": Token.objects.get(sha256=hash_of(secret)).integration}
    for number, vehicle in enumerate([None, *Vehicle.objects.filter(depot__in=depots)[:3]]):
        name = vehicle.code if vehicle else _("Simulated spare tracker")
        Device.objects.create(unique_id=f"00000{number}", name=name, vehicle=vehicle, **heard)

    GroupRule.objects.create(group="fleet-managers", role=Role.MANAGER, all_depots=True)
    GroupRule.objects.create(group="workshop", role=Role.CLERK).depots.set(depots)
    mapping = _("Simulated odometer list")
    Folder.objects.create(path="/srv/simulated/odometers", mapping=mapping, paused=Pause.BY_HAND)
    url = "https://simulated.invalid"
    webhook = Webhook(origin=url, sealed_url=seal(url), topics=["import"], paused=Pause.BY_HAND)
    save_webhook(webhook=webhook, url="")
