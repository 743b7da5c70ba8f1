"""What a header says of the unit of the numbers under it."""

import re

from fleet.tables.cells import fold

# The word opens the unit, or follows the name: "руб./тыс. км" and "per thousand km" are rates.
_THOUSANDS = re.compile(
    r"(?:тыс|тысяч\w*|thousands?|[x×х] ?1 ?000|['’]000s?|000s)\b|k[$€£]|[$€£]k\b", re.IGNORECASE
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
_WITH_UNIT = re.compile(r"\s*(\d(?:[\d.,\s]{0,20}\d)?)\s?([^\W\d]{1,10})\.?\s*")
_METER_UNITS = {unit: set(UNIT_SPELLINGS[unit].split("|")) for unit in ("km", "mi", "h")}


def in_thousands(header: str) -> bool:
    """As in "Пробег, тыс. км" or "Cost ($ thousands)"."""
    words = header.replace("_", " ")
    return any(
        not words[: found.start()][-1:].isalnum() and not _RATE.search(words[: found.start()])
        for found in _THOUSANDS.finditer(words)
    )


def split_unit(cell: object) -> tuple[object, str | None]:
    """A cell such as "61,500 mi" as its number and its unit of usage; any other as it is."""
    found = _WITH_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    unit = found and meter_unit(found[2])
    return (found[1], unit) if found and unit else (cell, None)


def meter_unit(header: str) -> str | None:
    """The one unit of usage that a meter's header names, if any."""
    words = set(fold(header).split())
    named = [unit for unit, spellings in _METER_UNITS.items() if words & spellings]
    return named[0] if len(named) == 1 else None
