"""What may be wrong with a file whose every row is valid."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.db.models import Count
from django.utils.translation import gettext as _

from fleet.imports.binding import Binding
from fleet.imports.fields import fields_of
from fleet.imports.tally import LISTED
from fleet.kinds.base import Type
from fleet.models.catalogue import Unit
from fleet.models.imports import Import
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among
from fleet.tables.errors import quoted
from fleet.tables.units import in_thousands, meter_unit

# The letters of Russian number plates, and the Latin ones that they are taken for.
AS_LATIN = str.maketrans("авекмнорстух", "abekmhopctyx", " ")


def cautions(batch: Import, bindings: list[Binding], vehicle_ids: set[int]) -> list[str]:
    read = [
        (name, each.sheet.header[index])
        for each in bindings
        for name, index in each.columns.items()
        if fields_of(each.kind)[name].type in (Type.NUMBER, Type.INTEGER)
    ]
    message = _("Column “%(column)s” is in thousands: its numbers are multiplied by 1,000.")
    headers = dict.fromkeys(header for _name, header in read)
    meters = dict.fromkeys(header for name, header in read if name == "meter")
    return [
        *(message % {"column": quoted(header)} for header in headers if in_thousands(header)),
        *_other_units(meters, vehicle_ids),
        *_lookalikes(batch)[:LISTED],
    ]


def _other_units(headers: Iterable[str], vehicle_ids: set[int]) -> Iterator[str]:
    named = {meter_unit(header): header for header in headers}
    # Sheets that differ may each be right for their own vehicles.
    if len(named) != 1 or None in named:
        return
    [(unit, header)] = named.items()
    others = Vehicle.objects.filter(among("pk", vehicle_ids)).exclude(unit__in=[unit, Unit.DAYS])
    message = _(
        "Column “%(column)s” names another unit than its vehicles have: %(unit)s, for %(count)d "
        "of them. The values are not converted. Check the vehicles' unit."
    )
    for theirs, count in others.values_list("unit").annotate(Count("pk")).order_by("unit"):
        yield message % {"column": quoted(header), "unit": Unit(theirs).label, "count": count}


def _lookalikes(batch: Import) -> list[str]:
    vehicles = Vehicle.objects.restrict(batch.user)
    if not vehicles.filter(batch=batch.pk).exists():
        return []
    alike = defaultdict(list)
    for code, made_by in vehicles.order_by("pk").values_list("code", "batch"):
        looks = unicodedata.normalize("NFKC", code).casefold().translate(AS_LATIN)
        alike[looks].append((code, made_by))
    message = _(
        "“%(new)s” is a new vehicle, apart from “%(other)s”: the codes look alike, but differ "
        "in spaces or in alphabet."
    )
    return [
        message % {"new": quoted(code), "other": quoted(first)}
        for (first, _made_by), *later in alike.values()
        for code, made_by in later
        if made_by == batch.pk
    ]
