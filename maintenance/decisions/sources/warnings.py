"""Early warnings that nobody has taken up."""

from collections.abc import Iterator
from functools import cache

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models.catalogue import Fitment
from fleet.models.people import Actor
from fleet.ui import formats
from maintenance.decisions.registry import Source, register
from maintenance.decisions.worth import at_stake, failure_costs
from maintenance.models.decisions import Advice, DecisionKind
from reliability.warnings.reading import watchlist
from reliability.warnings.writes import acknowledge


def warnings() -> Iterator[Advice]:
    """Which suspects are warnings depends on all that the fleet watches."""
    costs = cache(failure_costs)
    critical = set(Fitment.objects.filter(safety_critical=True).values_list("model", "component"))
    for alarm in watchlist().alarms:
        if alarm.acknowledgement:
            continue
        model, component = alarm.model.pk, alarm.component.pk if alarm.component else None
        yield Advice(
            kind=DecisionKind.SAFETY if (model, component) in critical else DecisionKind.WARNING,
            model=alarm.model,
            component=alarm.component,
            depot=alarm.depot,
            **at_stake(alarm.excess, costs(model).get(component), times=365 / alarm.days),
            size=alarm.failures,
            facts={
                "key": alarm.key,
                "since": alarm.since.isoformat(),
                "days": alarm.days,
                "expected": alarm.expected,
            },
            url=reverse("warnings", query={"model": model}),
        )


def _sentence(row: Advice) -> str:
    if row.component_id:
        text = _("Find out why “%(component)s” on %(model)s fails more often (%(depot)s).")
    else:
        text = _("Find out why the vehicles of %(model)s fail more often (%(depot)s).")
    text += " " + _(
        "Failures in the %(days)s days from %(since)s: %(failures)s, against about %(expected)s "
        "expected."
    )
    return text % (
        row.names
        | {
            "days": row.facts["days"],
            "since": formats.day(row.facts["since"]),
            "failures": formats.integer(row.size),
            "expected": formats.fixed(row.facts["expected"], int(row.facts["expected"] < 10)),
        }
    )


def _take_up(row: Advice, actor: Actor) -> None:
    if alarm := watchlist().find(row.facts["key"]):
        acknowledge(alarm=alarm, note="", actor=actor)


register(
    Source(
        "warning",
        warnings,
        _sentence,
        gettext_lazy("Take it up"),
        per_model=False,
        passing=True,
        adopt=_take_up,
        settled=True,
    )
)
