"""A forecast with codes in place of ids, for the command and REST; and its reasons in words."""

from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy, gettext_noop

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from fleet.ui import formats
from maintenance.forecast.model import HORIZONS
from maintenance.forecast.reading import Forecast, count_estimate
from maintenance.forecast.totals import FleetForecast, Total
from reliability.stats.forecast_bounds import LIKELY

NO_FORECAST = gettext_noop(
    "There is no forecast yet. It needs only vehicles and the dates of their failures."
)
ENDED = gettext_noop("Its records stop long before those of the other models.")
WHY = {
    "worn": gettext_lazy("“%(component)s” wears out, and on this vehicle it is at an age to fail."),
    "often": gettext_lazy(
        "It keeps failing: %(year)s in the last 12 months, %(quarter)s of them in the last 3. "
        "The model's mean is %(usual)s."
    ),
    "season": gettext_lazy("In earlier years it failed more at this time of year."),
    "age": gettext_lazy("Vehicles of its age have lately failed more often than the others."),
    "silence": gettext_lazy(
        "It has not failed for months, and such vehicles have seldom failed next."
    ),
    "busy": gettext_lazy("It runs more than most vehicles of its model."),
    "depot": gettext_lazy("Vehicles of its depot have lately failed more often than the others."),
    "usual": gettext_lazy("It is about as likely to fail as most vehicles of its model."),
    "low": gettext_lazy("It is less likely to fail than most vehicles of its model."),
}


def present_forecast(
    results: Mapping[str, Any], vehicles: QuerySet[Vehicle], depots: QuerySet[Depot]
) -> dict[str, Any]:
    """From the job's results, naming only these vehicles and depots."""
    head = results[""]
    if head["reason"]:
        withheld = count_estimate(None) | {"reason": head["reason"]}
        nothing = {"failures": withheld, "cost": withheld}
        nothing |= {"components": [], "depots": [], "vehicles": []}  # type: ignore[dict-item]
        return head | {"ahead": {str(months): nothing for months in HORIZONS}}
    whole, codes = Forecast(head), dict(vehicles.values_list("pk", "code"))
    components = Component.objects.in_bulk(whole.components())
    names = {pk: component.code for pk, component in components.items()}
    by_depot = whole.by_depot()
    parts = {depot.code: by_depot[depot.pk] for depot in depots if depot.pk in by_depot}
    rows = [row for row in results["vehicles"] if row["id"] in codes]

    def figures(of: Forecast, months: int, component: int | None = None) -> dict[str, Any]:
        return {"failures": of.failures(months, component), "cost": of.cost(months, component)}

    def ahead(months: int) -> dict[str, Any]:
        return figures(whole, months) | {
            "failures_80": count_estimate(whole.moments("failures", months), LIKELY),
            "components": [
                {"component": names.get(pk), **figures(whole, months, pk)}
                | {"own_failures": whole.own_failures(pk, months)}
                for pk in sorted(whole.components(), key=lambda pk: names.get(pk, ""))
            ],
            "depots": [{"depot": code, **figures(part, months)} for code, part in parts.items()],
            "vehicles": [
                {
                    "vehicle": codes[row["id"]],
                    "failures": row["failures"][str(months)],
                    "cost": row["cost"] and row["cost"][str(months)],
                }
                for row in sorted(rows, key=lambda row: codes[row["id"]])
            ],
        }

    left_out = [
        (codes[int(pk)], why) for pk, why in results["left_out"].items() if int(pk) in codes
    ]
    return {
        **{key: head[key] for key in ("as_of", "reason", "records_to", "gaps")},
        "ahead": {str(months): ahead(months) for months in HORIZONS},
        "next_to_fail": [
            {
                "vehicle": codes[row["id"]],
                "chance": row["chance"],
                "components": [names[pk] for pk in row["likeliest"] if pk in names],
                "why": explain(row, components),
            }
            for row in sorted(rows, key=lambda row: (-row["chance"], codes[row["id"]]))
        ],
        "left_out": [{"vehicle": code, "why": why} for code, why in sorted(left_out)],
    }


def present_fleet(fleet: FleetForecast) -> dict[str, Any]:
    models = dict(VehicleModel.objects.values_list("pk", "code"))
    groups = {
        "model": (fleet.models, models),
        "depot": (fleet.depots, dict(Depot.objects.values_list("pk", "code"))),
        "component": (
            fleet.total.by_component(),
            dict(Component.objects.values_list("pk", "code")),
        ),
    }

    def figures(total: Total, months: int) -> dict[str, Any]:
        return {"failures": total.failures(months), "cost": total.cost(months)}

    def ahead(months: int) -> dict[str, Any]:
        return figures(fleet.total, months) | {
            f"{name}s": [{name: codes.get(pk), **figures(t, months)} for pk, t in totals.items()]
            for name, (totals, codes) in groups.items()
        }

    left_out = fleet.withheld | dict.fromkeys(fleet.ended, ENDED)
    return {
        "as_of": fleet.total.newest.as_of if fleet.models else None,
        "reason": None if fleet.models else NO_FORECAST,
        "ahead": {str(months): ahead(months) for months in HORIZONS},
        "left_out": [{"model": models[pk], "reason": why} for pk, why in left_out.items()],
    }


def explain(row: Mapping[str, Any], components: Mapping[int, Component]) -> str:
    """Why a vehicle stands where it does in the list."""
    return WHY[row["why"]] % {
        "component": components.get(row["worn"], ""),
        "year": formats.integer(row["last_year"]),
        "quarter": formats.integer(row["last_quarter"]),
        "usual": formats.number(row["usual_year"], 2),
    }
