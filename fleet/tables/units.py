"""What a header says of the unit of the numbers under it."""

import re

from fleet.tables.cells import fold

# The word opens the unit, or follows the name: "руб./тыс. км" and "per thousand km" are rates.
_THOUSANDS = re.compile(
    r"(?:тыс|тысяч\w*|thousands?|[x×х] ?1 ?000|['’]000s?|000s)\b", re.IGNORECASE
)
_RATE = re.compile(r"/|\b(?:per|на|за)\b", re.IGNORECASE)
# How people write each unit of usage, in headers and in cells.
UNIT_SPELLINGS = {
    "km": "km|kilometres|kilometers|км|километры",
    "mi": "mi|mile|miles|миля|мили|миль|милях",
    "h": "h|hr|hrs|hour|hours|engine hours|ч|час|часы|часов|часах|моточасы|моточасов|моточасах|"
    "м/ч|мч",
    "d": "d|day|days|дн|день|дни|сут|сутки",
}
_METER_UNITS = {unit: set(UNIT_SPELLINGS[unit].split("|")) for unit in ("km", "mi", "h")}


def in_thousands(header: str) -> bool:
    """As in "Пробег, тыс. км" or "Cost ($ thousands)"."""
    words = header.replace("_", " ")
    return any(
        not words[: found.start()][-1:].isalnum() and not _RATE.search(words[: found.start()])
        for found in _THOUSANDS.finditer(words)
    )


def meter_unit(header: str) -> str | None:
    """The one unit of usage that a meter's header names, if any."""
    words = set(fold(header).split())
    named = [unit for unit, spellings in _METER_UNITS.items() if words & spellings]
    return named[0] if len(named) == 1 else None
