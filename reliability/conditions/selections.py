"""The cards behind an operating condition, for links to the list of cards."""

from datetime import UTC, tzinfo
from functools import partial
from urllib.parse import urlencode

import numpy as np
from django.db.models import F, Q
from django.db.models.functions import ExtractMonth, ExtractYear
from django.db.models.lookups import In

from fleet.codes import key_of
from fleet.forms.filters import CardSearch, Selection, on_each_clock
from fleet.models.vehicles import Vehicle
from fleet.queries.clocks import wall_time
from reliability.displays.repairs import cards_url
from reliability.engine import operating
from reliability.models.conditions import Condition, MonthlyTemperature

# More than any 12 · year + month, so that a depot and a month make one number.
MONTHS = 1_000_000


def condition_cards_url(
    model_id: int, condition: str, level: str, component_id: int | None = None
) -> str:
    within = urlencode({"within": f"{condition}:{level}"})
    return f"{cards_url(model_id, component_id)}&{within}"


def _in_season(level: str) -> Q:
    months = [at + 1 for at, name in enumerate(operating.seasons(np.arange(12))) if name == level]
    return on_each_clock(
        lambda zone: Q(In(ExtractMonth(wall_time("date", zone), tzinfo=UTC), months))
    )


def _at_temperature(level: str) -> Q:
    rows = list(MonthlyTemperature.objects.values_list("depot", "month", "temperature"))
    bands = operating.temperature_bands([row[2] for row in rows])
    months = [
        MONTHS * depot + 12 * day.year + day.month
        for (depot, day, _degrees), band in zip(rows, bands, strict=True)
        if band == level
    ]

    def cards(zone: tzinfo) -> Q:
        local = wall_time("date", zone)
        month = 12 * ExtractYear(local, tzinfo=UTC) + ExtractMonth(local, tzinfo=UTC)
        return Q(In(MONTHS * F("depot_id") + month, months))

    return on_each_clock(cards)


def _of_vehicles(condition: str, level: str) -> Q:
    field = "load_factor" if condition == Condition.LOAD else condition
    values = list(Vehicle.objects.order_by().values_list(field, flat=True).distinct())
    levels = operating.load_bands(values) if condition == Condition.LOAD else values
    alike = [v for v, its in zip(values, levels, strict=True) if key_of(its) == key_of(level)]
    return Q(**{f"vehicle__{field}__in": alike})


def _under(condition: Condition, level: str) -> Selection:
    by_month = {Condition.SEASON: _in_season, Condition.TEMPERATURE: _at_temperature}
    cards = by_month.get(condition, partial(_of_vehicles, condition.value))(level)
    return Selection(f"{condition.label}: {operating.level_label(condition, level)}", cards)


CardSearch.selections.update({each.value: partial(_under, each) for each in Condition})
