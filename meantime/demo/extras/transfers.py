"""A few moves between depots. They are recent, so that no planted effect changes its depot."""

from datetime import timedelta

from django.utils.translation import gettext as _

from fleet.writes.base import Origin
from fleet.writes.store import store
from meantime.demo.load import Demo


def load(demo: Demo) -> None:
    trailers = demo.models["ST-24"].vehicles.filter(depot=demo.depots["RIV"], retired_on=None)
    rows = [
        {
            "vehicle": vehicle.code,
            "date": demo.today - timedelta(days=2),
            "depot": "HAR",
            "notes": _("Sent over for the season."),
        }
        for vehicle in trailers.exclude(failure__open=True)[:3]
    ]
    store(kind="transfers", rows=rows, origin=Origin(actor=demo.users["manager"]))
