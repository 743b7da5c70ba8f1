"""Parts whose recommendation is not yet followed."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models.catalogue import Fitment, VehicleModel
from fleet.models.people import Actor
from fleet.ui import formats
from maintenance.decisions.registry import Source, register
from maintenance.forecast.reading import read_forecasts
from maintenance.intervals.reading import adoption_url, advice_rows, advised_age, change_of
from maintenance.intervals.writes import set_policy
from maintenance.models.decisions import Advice, DecisionKind
from maintenance.models.strategies import Strategy


def intervals(model: VehicleModel) -> Iterator[Advice]:
    for row in advice_rows(model):
        if not (change := change_of(row)):
            continue
        age, safety = advised_age(row), change["for_safety"]
        yield Advice(
            kind=DecisionKind.SAFETY if safety else DecisionKind.INTERVAL,
            component_id=row["id"],
            worth=change["value"],
            lower=change["lower"],
            upper=change["upper"],
            failures=change["failures"],
            size=change["failures"] if safety else change["value"],
            facts={"age": age, "now": row["policy"].interval, "unit": row.get("unit", model.unit)},
            url=reverse("interval", args=[model.pk, row["id"]]),
            action_url=adoption_url(model.pk, row["id"], rule=row["terms"]["rule"], interval=age),
        )


def _interval_sentence(row: Advice) -> str:
    unit, now = row.facts["unit"], row.facts["now"]
    if now:
        text = _("Replace “%(component)s” on %(model)s at %(age)s instead of %(now)s.")
    else:
        text = _("Replace “%(component)s” on %(model)s at %(age)s, before it fails.")
    if row.kind == DecisionKind.SAFETY:
        text += " " + _("Failures prevented in a year: about %(failures)s.")
    ages = {"age": formats.usage(row.facts["age"], unit), "now": formats.meter(now, unit)}
    return text % (row.names | ages | {"failures": formats.number(row.failures, 2)})


def inspections(model: VehicleModel) -> Iterator[Advice]:
    """Safety-critical parts that are left to fail, and for which age is no guide."""
    forecast = read_forecasts([model.pk]).get(model.pk)
    for row in advice_rows(model):
        chosen, advised = row["policy"].strategy, row["suggestion"]["strategy"]
        left = chosen == Strategy.RUN_TO_FAILURE or (not chosen and row["life"]["failures"])
        if row["terms"]["critical"] and left and advised == Strategy.ON_CONDITION:
            failures = (forecast and forecast.own_failures(row["id"])) or 0.0
            yield Advice(
                component_id=row["id"],
                failures=failures,
                size=max(failures, 1),
                facts={"measured": row["measured"], "failed": row["life"]["failures"]},
                url=reverse("interval", args=[model.pk, row["id"]]),
            )


def _inspection_sentence(row: Advice) -> str:
    if row.facts["measured"]:
        text = _(
            "Replace “%(component)s” on %(model)s by its measured wear. It is safety-critical, "
            "and is now left to fail. Failures on record: %(failed)s."
        )
    else:
        text = _(
            "Inspect “%(component)s” on %(model)s at each service. It is safety-critical, and is "
            "not shown to wear out. Failures on record: %(failed)s."
        )
    return text % (row.names | {"failed": formats.integer(row.facts["failed"])})


def _inspect(row: Advice, actor: Actor) -> None:
    for fitment in Fitment.objects.filter(model=row.model_id, component=row.component_id):
        set_policy(fitment=fitment, actor=actor, strategy=Strategy.ON_CONDITION.value)


ADOPT = gettext_lazy("Adopt")
register(Source("interval", intervals, _interval_sentence, ADOPT, settled=True))
register(
    Source(
        "inspection",
        inspections,
        _inspection_sentence,
        ADOPT,
        kind=DecisionKind.SAFETY,
        adopt=_inspect,
        settled=True,
    )
)
