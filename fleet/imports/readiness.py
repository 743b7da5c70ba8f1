"""Which analyses a model's records allow, and what would unlock the others."""

from dataclasses import dataclass

from django.db.models import Count, Q
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models.catalogue import Unit, VehicleModel
from fleet.models.records import COUNTED, Action, Failure, Measurement, Reading
from fleet.ui.formats import integer

# A law needs three whole lives, and is marked as weak under ten.
FEWEST_FAILURES = 3


@dataclass(frozen=True)
class Analysis:
    name: str
    # What it stands on where it is possible, and otherwise what would make it so.
    possible: bool
    text: str
    # The kind of table whose import would unlock it.
    kind: str = ""


def analyses(model: VehicleModel) -> list[Analysis]:
    cards = Failure.objects.live().filter(COUNTED, vehicle__model=model)
    seen = cards.aggregate(
        failures=Count("pk"),
        timed=Count("pk", filter=Q(fix_hours__isnull=False) | Q(find_hours__isnull=False)),
        restored=Count("restored_at"),
        depots=Count("depot", distinct=True),
    )
    by_component = cards.exclude(component=None).values("component").annotate(count=Count("pk"))
    frequent = [row["component"] for row in by_component.filter(count__gte=FEWEST_FAILURES)]
    costed = model.fitments.filter(
        component__in=frequent, preventive_cost__isnull=False, failure_cost__isnull=False
    )
    metered = model.unit == Unit.DAYS or any(
        records.objects.live().filter(vehicle__model=model, meter__isnull=False).exists()
        for records in (Reading, Failure, Action)
    )
    from_new = model.vehicles.filter(Q(observed_from=0) | Q(original_parts=True)).exists()
    measured = Measurement.objects.live().filter(vehicle__model=model).exists()

    usage = (metered, _("Import meter readings."), "readings")
    failures = (seen["failures"], _("Import failure cards."), "failures")
    laws = (frequent, _("Name the component on the cards: each needs at least 3 failures."), "")
    speed = model.mean_speed or model.unit in (Unit.DAYS, Unit.HOURS)
    counted = ngettext(
        "%(count)s failure on record.", "%(count)s failures on record.", seen["failures"]
    )
    fitted = ngettext(
        "%(count)d component has 3 failures or more.",
        "%(count)d components have 3 failures or more.",
        len(frequent),
    )
    return [
        _analysis(
            _("Failure rates, MTBF and trends"),
            counted % {"count": integer(seen["failures"])},
            failures,
            usage,
        ),
        _analysis(
            _("Survival curves, life laws and spares"),
            fitted % {"count": len(frequent)},
            failures,
            usage,
            laws,
        ),
        _analysis(
            _("Replacement intervals"),
            "",
            failures,
            usage,
            laws,
            (
                costed.exists(),
                _("Give components a preventive cost and a failure cost."),
                "components",
            ),
        ),
        _analysis(
            _("Inherent availability and maintainability"),
            "",
            failures,
            (seen["timed"], _("Record the hours taken to find and to fix each failure."), ""),
            (speed, _("Give the model its mean speed."), "models"),
        ),
        _analysis(
            _("Operational availability"),
            "",
            failures,
            (seen["restored"], _("Record when each vehicle was back in service."), ""),
        ),
        _analysis(
            _("Factory parts against repaired ones"),
            "",
            failures,
            laws,
            (from_new, _("Say which vehicles are observed from new."), "vehicles"),
        ),
        _analysis(
            _("Comparing depots"),
            "",
            failures,
            (seen["depots"] > 1, _("Add the records of a second depot."), "vehicles"),
        ),
        _analysis(
            _("Residual life by condition"),
            "",
            (measured, _("Import measurements of wear or play."), "measurements"),
        ),
    ]


def _analysis(name: str, basis: str, *needs: tuple[object, str, str]) -> Analysis:
    for met, remedy, kind in needs:
        if not met:
            return Analysis(name, False, remedy, kind)
    return Analysis(name, True, basis)
