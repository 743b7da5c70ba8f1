"""The cards behind a study or an operating condition, for links to the list of cards."""

from datetime import tzinfo
from functools import partial
from urllib.parse import urlencode

import numpy as np
from django.db.models import F, OuterRef, Q, Subquery
from django.db.models.functions import ExtractMonth, ExtractYear, Greatest, TruncDate
from django.db.models.lookups import In, LessThanOrEqual
from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.forms.filters import CardSearch, Selection, on_each_clock
from fleet.models.vehicles import Vehicle
from fleet.search import with_parts
from reliability import operating
from reliability.displays.repairs import cards_url
from reliability.models.conditions import Condition, MonthlyTemperature
from reliability.models.studies import Study
from reliability.stats.observation import renews

# More than any 12 · year + month, so that a depot and a month make one number.
MONTHS = 1_000_000


def condition_cards_url(
    model_id: int, condition: str, level: str, component_id: int | None = None
) -> str:
    within = urlencode({"within": f"{condition}:{level}"})
    return f"{cards_url(model_id, component_id)}&{within}"


def study_cards_url(study: Study, component_id: int | None = None) -> str:
    return f"{cards_url(study.model_id, component_id)}&within=study:{study.pk}"


def _in_season(level: str) -> Q:
    months = [at + 1 for at, name in enumerate(operating.seasons(np.arange(12))) if name == level]
    return on_each_clock(lambda zone: Q(In(ExtractMonth("date", tzinfo=zone), months)))


def _at_temperature(level: str) -> Q:
    rows = list(MonthlyTemperature.objects.values_list("depot", "month", "temperature"))
    bands = operating.temperature_bands([row[2] for row in rows])
    months = [
        MONTHS * depot + 12 * day.year + day.month
        for (depot, day, _degrees), band in zip(rows, bands, strict=True)
        if band == level
    ]

    def cards(zone: tzinfo) -> Q:
        month = 12 * ExtractYear("date", tzinfo=zone) + ExtractMonth("date", tzinfo=zone)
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


def _of_study(number: str) -> Selection | None:
    study = Study.objects.filter(pk=number[:18]).first() if number.isdecimal() else None
    if study is None:
        return None
    own = study.enrolments.filter(vehicle=OuterRef("vehicle"))
    since = Subquery(own.values(since=Greatest("enrolled_on", "study__started_on")))

    def observed(zone: tzinfo) -> Q:
        day = TruncDate("date", tzinfo=zone)
        until = Q(LessThanOrEqual(day, study.stopped_on)) if study.stopped_on else Q()
        return Q(LessThanOrEqual(since, day)) & until

    cards = Q(vehicle__in=study.enrolments.values("vehicle")) & on_each_clock(observed)
    if named := study.components.values_list("pk", flat=True):
        cards &= Q(component__in={part for pk in named for part in with_parts(pk)})
    label = _("The vehicles of the study “%(name)s”, since they were enrolled.") % {"name": study}
    if not renews(study.plan) or study.plan[-1] in "Tz":
        label += " " + _("The study leaves out what came after a vehicle met its plan.")
    return Selection(label, cards)


CardSearch.selections["study"] = _of_study
CardSearch.selections.update({each.value: partial(_under, each) for each in Condition})
