"""What a component's page says of its numbered parts and of its two meters."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from fleet.access import Request
from fleet.models.catalogue import Fitment
from fleet.models.depots import Depot
from reliability.displays.lives import lives_table
from reliability.engine import read
from reliability.parts.job import PARTS


def part_sections(request: Request, fitment: Fitment, unit: str) -> dict[str, Any]:
    found = read(fitment.model_id, PARTS, str(fitment.component_id)).data or {}
    sections = {"numbered": found.get("numbered"), "meters": found.get("meters")}
    if not (origins := found.get("origins")):
        return sections
    depots = Depot.objects.in_bulk([row["depot"] for row in origins])
    named = [(row, row["supplier"] or str(depots.get(row["depot"], ""))) for row in origins]
    lives = [
        row["life"]
        | {
            "label": pgettext("parts", "New")
            if row["new"]
            else _("Overhauled by %(name)s") % {"name": name}
        }
        for row, name in named
    ]
    return sections | {
        "overhaulers": [(name, row.get("verdict")) for row, name in named if not row["new"]],
        "origins_table": lives_table(request, lives, _("Lives"), unit, name="origins"),
    }
