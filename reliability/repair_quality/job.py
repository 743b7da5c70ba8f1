"""Design or depot: do first lives agree everywhere, and whose repairs last?"""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np

from fleet.models.depots import Depot
from reliability.engine import Context, job, report_keys
from reliability.engine.context import why_withheld
from reliability.engine.operating import life_model, life_models, vehicle_levels
from reliability.history import as_lives
from reliability.repair_quality.repeats import repeat_repairs
from reliability.stats import NoFit, kaplan_meier
from reliability.stats.homogeneity import Homogeneity, homogeneity
from reliability.stats.multiplicity import FALSE_FINDING_RATE, holm
from reliability.stats.repair_quality import (
    DepotQuality,
    depot_ratios,
    judge_depots,
    weigh_depots,
)


@report_keys
def repair_quality(context: Context) -> Callable[[int], dict[str, Any]]:
    levels = vehicle_levels(context.history)
    codes = dict(Depot.objects.order_by("pk").values_list("pk", "code"))
    ids = np.array(list(codes))

    def compare(component_id: int) -> dict[str, Any]:
        try:
            ratios = depot_ratios(weigh_depots(life_model(context.history, component_id, levels)))
        except NoFit as error:
            return {"repair_quality": [], "repair_quality_reason": error.reason}
        rows = [{**vars(ratio), "depot": codes[ratio.depot]} for ratio in ratios]
        for row in rows:
            del row["verdict"]  # a verdict weighs all components together: see the job below
        return {"repair_quality": rows, "repair_quality_reason": None}

    def keys(component_id: int) -> dict[str, Any]:
        names = "age", "depot", "first", "outside"
        age, depot, first, outside = context.history.ledger.arrays(component_id, *names)
        group = np.searchsorted(ids, depot) * 2 + first
        return context.keep(
            component_id,
            "repair_quality",
            lambda: compare(component_id),
            same=(depot, first, outside, codes, *(each.code for each in levels.values())),
            near=np.bincount(group, age**2),
        )

    return keys


@job("repair_quality", version=2)
def compare_depots(context: Context) -> dict[str, Any]:
    history = context.history
    codes = dict(Depot.objects.values_list("pk", "code"))
    models, reasons = life_models(history, vehicle_levels(history))
    judgement = judge_depots(models)
    firsts = {}
    for component_id in history.components:
        frame = history.of(component_id).lives_of(component_id)
        if frame["failed"].any():
            first = frame[frame["first"]]
            firsts[component_id] = (
                Homogeneity([], reason=reason)
                if (reason := why_withheld(history.of(component_id), component_id))
                else homogeneity(as_lives(first), first["depot"].to_numpy(np.intp))
            )
    tested = {key: test.p_value for key, test in firsts.items() if test.p_value is not None}
    adjusted = dict(zip(tested, holm(list(tested.values())).tolist(), strict=True))

    def depots(rows: list[DepotQuality]) -> list[dict[str, Any]]:
        return [{**asdict(row), "depot": codes[row.depot], "depot_id": row.depot} for row in rows]

    suspects = {row.depot for row in judgement.overall if row.verdict == "poor"}
    components, curves = [], {}
    for component_id, test in firsts.items():
        part, rows = history.components[component_id], judgement.components.get(component_id, [])
        differ = adjusted[component_id] < FALSE_FINDING_RATE if component_id in adjusted else None
        groups = [
            {"depot": codes[g.group], "depot_id": g.group, "failures": g.failures}
            | {"expected": g.expected}
            for g in test.groups
        ]
        components.append(
            {
                "id": component_id,
                "component": part.code,
                "name": part.name,
                "failures": int(history.of(component_id).lives_of(component_id)["failed"].sum()),
                "finding": _finding(differ, rows, suspects),
                "first_lives": {**asdict(test), "groups": groups, "differ": differ},
                "depots": depots(rows),
                "reason": reasons.get(component_id) or judgement.reasons.get(component_id),
            }
        )
        curves[str(component_id)] = _curves(context, component_id, rows)
    summary = {
        "false_finding_rate": FALSE_FINDING_RATE,
        "depots": depots(judgement.overall),
        "components": components,
        "repeats": repeat_repairs(history, codes),
    }
    return {"": summary, **curves}


def _finding(differ: bool | None, rows: list[DepotQuality], suspects: set[int]) -> str:
    """`suspects` repair poorly on the whole, so a part that lasts less there is not cleared."""
    verdicts = {row.verdict for row in rows}
    if "poor" in verdicts:
        return "depot"
    if differ or "harsh" in verdicts:
        return "conditions"
    doubtful = "unconfirmed" in verdicts or any(r.depot in suspects and r.value < 1 for r in rows)
    return "unknown" if differ is None or doubtful else "design"


def _curves(context: Context, component_id: int, rows: list[DepotQuality]) -> dict[str, Any]:
    """Survival of first lives, of later ones at each depot that stands out, and at the rest."""
    frame = context.history.of(component_id).lives_of(component_id)
    later = frame[~frame["first"] & ~frame["outside"]]
    apart = [row.depot for row in rows if row.verdict != "usual"]
    return {
        "first": kaplan_meier(as_lives(frame[frame["first"]])).curve(),
        "later": kaplan_meier(as_lives(later[~later["depot"].isin(apart)])).curve(),
        "depots": {d: kaplan_meier(as_lives(later[later["depot"] == d])).curve() for d in apart},
    }
