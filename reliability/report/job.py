"""The model's report: rates, availability, life distributions and renewal."""

from collections.abc import Callable
from typing import Any

import numpy as np
from django.utils.translation import gettext_noop
from numpy.typing import ArrayLike

from fleet.usage.arrays import Floats
from reliability.engine import Context, job, renewals
from reliability.engine.context import DIGESTS, FAILED
from reliability.engine.registry import FRESH, all_model_keys, all_report_keys
from reliability.engine.store import REPORT
from reliability.history import History, Part, figures, hours_per_unit
from reliability.stats import Estimate, Law, rates
from reliability.stats.curves import curve

# Above this share of removals, those for a defect get a life distribution of their own.
MOST_REMOVED = 0.2
RATE_COLUMNS = (
    *("vehicle", "component_failure", "downtime_hours", "cost"),
    *("restoration_hours", "counted", "open", "stop_number"),
)
CARDS_ONLY = gettext_noop(
    "Some vehicles are known only through their failure cards. The cards that mark where their "
    "records begin and end are left out of the rates."
)
OUTSIDE = gettext_noop(
    "Some failures lie outside the usage observed on their vehicles, and are left out of the "
    "rates. Meter readings from around their dates will bring them in."
)
PAST_READINGS = gettext_noop(
    "Some failures with no meter value came after their vehicles' latest readings. They are "
    "counted there, so the MTBF is too low until newer readings come."
)
NO_USAGE = gettext_noop(
    "Some vehicles have no usage on record and count for nothing. If they ran without failing, the "
    "MTBF is too low. Give them readings or, in days, the dates between which their records are "
    "complete."
)
NOT_WHOLE = gettext_noop("A component's analysis failed, so the vehicle's sum cannot be given.")


@job(REPORT, queue=FRESH, daily=True, version=5)
def report(context: Context) -> dict[str, Any]:
    history = context.history
    ages = renewals.ages_to(renewals.horizon_of(history))
    cards = _cards_by_component(history)
    entered = renewals.entered_laws(context.model)
    extras: list[Callable[[int], dict[str, Any]]] = []
    for prepare in all_report_keys():
        with context.contained(f"preparing {prepare.__name__}"):
            extras.append(prepare(context))

    components: list[dict[str, Any]] = []
    summed: dict[int, dict[str, Any]] = {}
    for part in history.components.values():
        component, whole = _blank(part), False
        component["unit"] = part.record.unit_on(context.model)
        with context.contained(f"the analysis of {part.code}"):
            component |= _rates(history, cards[part.id])
            failures, law, own = component["failures"], entered.get(part.id), context.of(part.id)
            component |= _lives(own, part)
            component |= _renewal(context, part, failures, law, ages)
            if own is not context:
                # The vehicle's sum needs every component's curve in the model's unit.
                summed[part.id] = {"renewal": component["renewal"]}
                component |= _in_own_unit(own, part, law)
            for extra in extras:
                component |= extra(part.id)
            whole = True
        components.append(component if whole else component | {"failed": True, "reason": FAILED})

    in_series = [component | summed.get(component["id"], {}) for component in components]
    summary = _vehicle(history) | _vehicle_renewal(history, in_series, ages)
    for keys in all_model_keys():
        with context.contained(keys.__name__):
            summary |= keys(context)
    analysed = [component["id"] for component in components if not component["failed"]]
    return {
        "": summary | {"components": [_without_curves(component) for component in components]},
        DIGESTS: {str(pk): context.of(pk).digests[pk] for pk in analysed},
        **{str(component["id"]): component for component in components},
    }


def _blank(part: Part) -> dict[str, Any]:
    withheld = Estimate.withheld(FAILED).to_dict()
    life = {"failures": None, "suspensions": None, "best": None, "reason": FAILED}
    return {
        "id": part.id,
        "component": part.code,
        "name": part.name,
        "positions": len(part.positions),
        "safety_critical": part.safety_critical,
        "failed": False,
        "reason": None,
        "failures": None,
        "exposure": None,
        "mtbf": withheld,
        "availability": withheld,
        "lives": dict.fromkeys(("all", "first", "later"), life | {"survival": [], "fits": {}}),
        "renewal": [],
        "renewal_basis": None,
        "renewal_laws": {"law": None, "first": None},
        "expected_failures": None,
        "usage_per_failure": None,
        "replacement": None,
        "spares_next_year": None,
        "repair_quality": [],
        "restoration": {"mean_hours": None, "allowed_hours": None},
    }


def _mtbf(history: History, failing_vehicles: ArrayLike) -> Estimate:
    if history.only_failed:
        return Estimate.withheld(figures.ONLY_FAILED)
    exposure = history.exposures
    counts = np.bincount(history.logbook.rows_of(failing_vehicles), minlength=len(exposure))
    return figures.mean_usage_between(counts.astype(float), exposure)


def _restoration(hours: Floats) -> dict[str, Any]:
    return {
        "mean_hours": float(hours.mean()) if len(hours) else None,
        "repairs": len(hours),
        "reason": None if len(hours) else rates.NO_RESTORATIONS,
    }


def _cards_by_component(history: History) -> dict[int, dict[str, np.ndarray]]:
    """As arrays: a frame for each component would take longer to make than its rates."""
    columns = {name: history.cards[name].to_numpy() for name in RATE_COLUMNS}
    rows: Any = history.cards.groupby("component").indices
    return {
        pk: {name: column[rows.get(pk, slice(0))] for name, column in columns.items()}
        for pk in history.components
    }


def _rates(history: History, cards: dict[str, np.ndarray]) -> dict[str, Any]:
    failing = cards["vehicle"][cards["component_failure"]]
    mtbf, hours = _mtbf(history, failing), figures.hours_by_stop(cards)[1]
    availability = rates.inherent_availability(mtbf, hours_per_unit(history.model), hours)
    return {
        "failures": len(failing),
        "exposure": history.exposure,
        "mtbf": mtbf.to_dict(),
        "availability": availability.to_dict(),
        "restoration": _restoration(hours) | {"allowed_hours": None},
        "downtime_hours": float(np.nansum(cards["downtime_hours"])),
        "cost": float(np.nansum(cards["cost"])),
    }


def _in_own_unit(own: Context, part: Part, entered: Law | None) -> dict[str, Any]:
    """The figures of a component that is counted by the hour meter or the calendar."""
    history, cards = own.history, own.history.cards
    failing = cards["vehicle"][cards["component_failure"] & (cards["component"] == part.id)]
    pace = history.per_model_unit
    law = entered.scaled(pace) if entered and pace else None
    ages = renewals.ages_to(renewals.horizon_of(history))
    return {
        "exposure": history.exposure,
        "mtbf": _mtbf(history, failing).to_dict(),
        **_renewal(own, part, len(failing), law, ages),
    }


def _lives(context: Context, part: Part) -> dict[str, Any]:
    marks = context.history.ledger.arrays(part.id, "removed", "failed", "running")
    removed, failed, running = (int(each.sum()) for each in marks)
    share = removed / max(len(marks[0]) - running, 1)
    # Planned renewals do not thin the share here, so that a law which advice rests on is shown.
    often = removed > MOST_REMOVED * (removed + failed)
    kinds = ["all", "first", "later", *(["removal"] if often else [])]
    return {
        "lives": {which: context.life(part.id, which) for which in kinds},
        "removed_share": share,
        "unplaced_share": context.history.unplaced_share(part.id),
    }


def _renewal(
    context: Context, part: Part, failures: int, entered: Law | None, ages: Floats
) -> dict[str, Any]:
    """The curve is of one position; the expected failures are of all of them."""
    process = renewals.as_operated(context, part.id, failures, entered)
    kept = context.keep(
        part.id, "renewal", lambda: process.renewal(ages).tolist(), same=(process, ages)
    )
    values = np.array(kept)
    expected = renewals.at_horizon(ages[-1], values[-1] * len(part.positions))
    # With no usage, the lack of failures says nothing.
    unknown = process.basis == "none" and (
        context.history.only_failed or not context.history.exposure
    )
    return {
        "renewal": curve(ages, values),
        "renewal_basis": process.basis,
        "renewal_laws": {
            "law": process.law and process.law.to_dict(),
            "first": process.first and process.first.to_dict(),
        },
        **(dict.fromkeys(expected) if unknown else expected),
    }


def _vehicle(history: History) -> dict[str, Any]:
    cards = history.cards
    mtbf = _mtbf(history, cards["vehicle"][cards["vehicle_failure"]])
    hours, stops = figures.hours_by_stop(cards)[1], figures.stops(cards)
    inherent = rates.inherent_availability(mtbf, hours_per_unit(history.model), hours)
    operational = figures.operational(
        figures.days(history.downtime),
        figures.days(history.service),
        len(stops),
        stops["known"].sum(),
        stops["exact"].sum(),
    )
    if reason := figures.withheld(history, needs_dates=True):
        operational = Estimate.withheld(reason)
    elif operational.value and figures.no_work(history):
        operational = Estimate.withheld(figures.NO_WORK)
    last_reading = history.vehicles["end_time"].reindex(cards["vehicle"]).to_numpy()
    late = cards["vehicle_failure"] & cards["estimated"] & (cards["time"] > last_reading + 1)
    left_out, watched = figures.left_out(history), history.vehicles[~history.vehicles["gone"]]
    notes = {
        CARDS_ONLY: left_out["marking_windows"],
        OUTSIDE: left_out["outside_windows"] and history.unit != "d",
        PAST_READINGS: late.any(),
        NO_USAGE: history.exposure and (watched["exposure"] == 0).any(),
    }
    return {
        "vehicles": len(history.vehicles),
        "exposure": history.exposure,
        "failures": history.failures,
        "mtbf": mtbf.to_dict(),
        "availability": {"inherent": inherent.to_dict(), "operational": operational.to_dict()},
        "restoration": _restoration(hours),
        "left_out": left_out,
        "set_aside": figures.set_aside(history),
        "gone": int(history.vehicles["gone"].sum()),
        "only_failed": history.only_failed,
        "notes": [note for note, applies in notes.items() if applies],
    }


def _vehicle_renewal(
    history: History, components: list[dict[str, Any]], ages: Floats
) -> dict[str, Any]:
    """In series, H = Σ n·H over components; failures that name none count by their rate."""
    horizon = {"horizon": ages[-1] or None}
    if history.only_failed or not all(component["renewal"] for component in components):
        withheld = dict.fromkeys(("expected_failures", "usage_per_failure"))
        reason = figures.withheld(history) or NOT_WHOLE
        return horizon | withheld | {"renewal": [], "renewal_reason": reason}
    total = renewals.unassigned_rate(history) * ages
    for component in components:
        total += component["positions"] * np.array([p["value"] for p in component["renewal"]])
    return (
        horizon
        | renewals.at_horizon(ages[-1], total[-1])
        | {"renewal": curve(ages, total), "renewal_reason": None}
    )


def _without_curves(component: dict[str, Any]) -> dict[str, Any]:
    lives = {which: life | {"survival": []} for which, life in component["lives"].items()}
    return component | {"lives": lives, "renewal": []}
