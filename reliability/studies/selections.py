"""The cards behind a study, for links to the list of cards."""

from datetime import UTC, tzinfo

from django.db.models import OuterRef, Q, Subquery
from django.db.models.functions import Greatest, TruncDate
from django.db.models.lookups import LessThanOrEqual
from django.utils.translation import gettext as _

from fleet.forms.filters import CardSearch, Selection, on_each_clock
from fleet.queries.clocks import wall_time
from fleet.queries.search import with_parts
from reliability.displays.repairs import cards_url
from reliability.models.studies import Study
from reliability.stats.observation import renews


def study_cards_url(study: Study, component_id: int | None = None) -> str:
    return f"{cards_url(study.model_id, component_id)}&within=study:{study.pk}"


def _of_study(number: str) -> Selection | None:
    study = Study.objects.filter(pk=number[:18]).first() if number.isdecimal() else None
    if study is None:
        return None
    own = study.enrolments.filter(vehicle=OuterRef("vehicle"))
    since = Subquery(own.values(since=Greatest("enrolled_on", "study__started_on")))

    def observed(zone: tzinfo) -> Q:
        day = TruncDate(wall_time("date", zone), tzinfo=UTC)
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
