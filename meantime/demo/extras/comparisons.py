"""Monthly temperatures, warranty limits, three measures and two observation studies."""

from datetime import date, timedelta

from django.utils.translation import gettext as _

from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin
from fleet.writes.store import correct, store
from meantime.demo.catalogue import MODIFICATION, PREMIUM, SITES
from meantime.demo.load import Demo
from reliability.models.conditions import MonthlyTemperature
from reliability.models.studies import Plan, Study
from reliability.studies.writes import enrol, save_study

MONTHS_OF_WEATHER = 68


def load(demo: Demo) -> None:
    _temperatures(demo)
    _measures(demo)
    _warranties(demo)
    trailers = Study(
        name=_("Availability of the semi-trailers"),
        model=demo.models["ST-20"],
        plan=Plan.NMR,
        usage_per_failure=22_000,
        usage_per_year=78_000,
        vehicles=60,
        started_on=demo.today - timedelta(700),
    )
    _start(demo, trailers, [])
    buses = Study(
        name=_("Door drives and control units"),
        model=demo.models["CB-12"],
        plan=Plan.NMT,
        error=0.2,
        usage_per_failure=70_000,
        usage_per_year=69_000,
        vehicles=24,
        started_on=demo.today - timedelta(360),
    )
    _start(demo, buses, ["DOOR-DRIVE", "ECU"])


def _temperatures(demo: Demo) -> None:
    this_month = 12 * demo.today.year + demo.today.month - 1
    months = [
        date(m // 12, m % 12 + 1, 1) for m in range(this_month - MONTHS_OF_WEATHER, this_month)
    ]
    MonthlyTemperature.objects.bulk_create(
        MonthlyTemperature(
            depot=demo.depots[code], month=month, temperature=site.temperature(month)
        )
        for code, site in SITES.items()
        for month in months
    )


def _measures(demo: Demo) -> None:
    rows = [
        {
            "name": _("A stronger seal for the water pump"),
            "model": MODIFICATION.model,
            "component": MODIFICATION.component,
            "started_on": demo.date_of(MODIFICATION),
            "only_modified": True,
            "cost": 18_000,
        },
        {
            "name": _("Leaf springs from a better supplier"),
            "kind": "supplier",
            "model": "ST-20",
            "component": "LEAF-SPRING",
            "started_on": demo.today - timedelta(1500),
            "supplier": _(PREMIUM),
            "cost": 4000,
        },
        # Nothing is planted behind this one.
        {
            "name": _("Flushing the air line before a valve is fitted"),
            "kind": "repair_method",
            "model": "ST-20",
            "component": "BRAKE-VALVE",
            "started_on": demo.today - timedelta(600),
            "cost": 1500,
        },
    ]
    store(kind="measures", rows=rows, origin=Origin())


def _warranties(demo: Demo) -> None:
    """A model that has no warranty gets one of two years, or a third of its normative life."""
    for model in demo.models.values():
        if model.normative_life and not model.warranty_usage:
            limits = {"warranty_usage": round(model.normative_life / 3, -3), "warranty_months": 24}
            correct(kind="models", pk=model.pk, changes=limits, actor=None)


def _start(demo: Demo, study: Study, components: list[str]) -> None:
    save_study(study=study, components=[demo.components[code] for code in components])
    codes = list(Vehicle.objects.filter(model=study.model).values_list("code", flat=True))
    size = study.sizing.vehicles
    enrol(study=study, actor=None, codes=[codes[i * len(codes) // size] for i in range(size)])
