"""Warranty claims, pooled over the models that carry the same component."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from fleet.models.catalogue import Fitment, VehicleModel, convertible
from fleet.usage import units
from reliability.engine import Context, job, read
from reliability.history import History, Part, as_lives
from reliability.stats.homogeneity import homogeneity
from reliability.stats.jackknife import jackknife_mtbf, limiting_parts
from reliability.stats.multiplicity import FALSE_FINDING_RATE, holm
from reliability.stats.rates import dispersion, failure_rate, mtbf
from reliability.stats.recurrent import Histories, failure_flow
from reliability.stats.text import gettext_noop

NO_LIMITS = gettext_noop(
    "Neither this model nor any that shares a component with it has a warranty limit."
)
NO_USAGE = gettext_noop("No vehicle has records from within its warranty.")
NO_LIMIT = gettext_noop("Left out: it has no warranty limit.")
OTHER_UNIT = gettext_noop("Left out: its usage is counted in another kind of unit.")
FLOW_BANDS = 6


@dataclass(frozen=True)
class Cover:
    """One model's records within warranty, in the unit of the model that is being studied."""

    history: History
    vehicles: pd.DataFrame
    claims: pd.DataFrame
    lives: pd.DataFrame
    undated: int


def analogs(model_id: int) -> list[int]:
    """The other models that carry any of this one's components."""
    carried = Fitment.objects.filter(model=model_id).values("component")
    others = Fitment.objects.filter(component__in=carried).exclude(model=model_id)
    return sorted(set(others.values_list("model", flat=True)))


def _pooling(model_id: int) -> set[int]:
    """Its analogs, and the models that pooled with it until it lost the component they shared."""
    before = read(model_id, "warranty").data or {"models": []}
    former = VehicleModel.objects.filter(pk__in=[row["id"] for row in before["models"]])
    return {*analogs(model_id), *former.values_list("pk", flat=True)}


@job("warranty", affects=_pooling)
def warranty(context: Context) -> dict[str, Any]:
    target = context.model
    family = [target, *VehicleModel.objects.filter(pk__in=analogs(target.pk))]
    comparable = [model for model in family if convertible(model.unit, target.unit)]
    covers = {
        model.pk: _cover((context if model == target else context.other(model.pk)).history, target)
        for model in comparable
        if model.warranty_usage or model.warranty_months
    }
    summary: dict[str, Any] = {
        "unit": target.unit,
        "models": [_model(model, covers.get(model.pk), model in comparable) for model in family],
        "components": [],
        "limiting": None,
        "reason": None,
    }
    if not any(len(cover.vehicles) for cover in covers.values()):
        return {"": summary | {"reason": NO_USAGE if covers else NO_LIMITS}}

    vehicles = pd.concat([cover.vehicles for cover in covers.values()])
    claims = pd.concat([cover.claims for cover in covers.values()])
    lives = pd.concat([cover.lives for cover in covers.values()])
    claims["row"] = vehicles.index.get_indexer(pd.Index(claims["vehicle"]))
    parts = [
        part
        for part in context.history.components.values()
        if part.leaf or (claims["component"] == part.id).any()
    ]
    exposure, failures = np.zeros((2, len(vehicles), len(parts)))
    rows = []
    for column, part in enumerate(parts):
        fitted = {
            model_id: len(cover.history.components[part.id].positions)
            for model_id, cover in covers.items()
            if part.id in cover.history.components
        }
        pool = vehicles.assign(fitted=vehicles["model"].map(fitted).fillna(0))
        its = claims[claims["component"] == part.id]
        pool["exposure"] = (pool["end"] - pool["start"]) * pool["fitted"]
        pool["failures"] = np.bincount(its["row"], minlength=len(pool))
        exposure[:, column], failures[:, column] = pool["exposure"], pool["failures"]
        rows.append(_component(part, pool, its, lives[lives["component"] == part.id], covers))

    limiting = limiting_parts(
        exposure, failures, np.array([len(p.positions) for p in parts], float)
    )
    tested = [row["models_alike"] for row in rows if row["models_alike"]["p_value"] is not None]
    for test, p in zip(tested, holm([test["p_value"] for test in tested]), strict=True):
        test["differ"] = bool(p < FALSE_FINDING_RATE)
    for column, row in enumerate(rows):
        row["limiting"], row["kept"] = column in limiting.parts, limiting.kept[column]
        row["share"] = limiting.flow[column] / limiting.flow.sum() if limiting.parts else None
    summary["components"] = sorted(rows, key=lambda row: -(row["share"] or 0))
    if limiting.parts:
        summary["limiting"] = {
            "components": [parts[column].code for column in limiting.parts],
            "share": limiting.flow[limiting.parts].sum() / limiting.flow.sum(),
            "usage_per_failure": 1 / limiting.flow[limiting.parts].sum(),
            "deletions": len(vehicles),
            "changes": len(limiting.decisive),
            "decisive": vehicles.index[limiting.decisive].tolist(),
        }
    return {"": summary}


def _cover(history: History, target: VehicleModel) -> Cover:
    """Observe each vehicle to its warranty limit, in usage or in months, whichever is first."""
    model, vehicles = history.model, history.vehicles
    limit = vehicles["end"].clip(upper=model.warranty_usage)
    expires = pd.Series(np.inf, index=vehicles.index)
    if model.warranty_months:
        began = pd.to_datetime(vehicles["in_service_time"], unit="D").dt.as_unit("s")
        ends = began + pd.DateOffset(months=model.warranty_months)
        expires = (ends - pd.Timestamp(0).as_unit("s")) / pd.Timedelta(days=1)
        reached = history.usage_at(vehicles.index.to_numpy(), expires.fillna(0).to_numpy())
        limit = limit.clip(upper=reached).where(expires.notna())
    within = vehicles.assign(end=limit, model=model.pk)[limit > vehicles["start"]]

    cards = history.cards[history.cards["component_failure"].astype(bool)]
    cards = cards[cards["vehicle"].isin(within.index)]
    claims = cards[
        (cards["usage"] <= (model.warranty_usage or np.inf))
        & (cards["time"] <= cards["vehicle"].map(expires))
    ]
    lives = history.lives
    age = np.minimum(lives["age"], lives["vehicle"].map(within["end"]) - lives["start"])
    failed = lives["failed"] & lives["end_card"].isin(claims.index)
    lives = lives.assign(age=age, failed=failed, model=model.pk)[age > lives["entry"]]

    scale = units.factor(model.unit, target.unit)
    assert scale, "only models whose units convert are pooled"
    return Cover(
        history,
        within.assign(start=within["start"] * scale, end=within["end"] * scale),
        claims.assign(usage=claims["usage"] * scale),
        lives.assign(age=lives["age"] * scale, entry=lives["entry"] * scale),
        int(expires.isna().sum()),
    )


def _model(model: VehicleModel, cover: Cover | None, comparable: bool) -> dict[str, Any]:
    left_out = None if cover else NO_LIMIT if comparable else OTHER_UNIT
    return {
        "id": model.pk,
        "model": model.code,
        "name": str(model),
        "unit": model.unit,
        "warranty_usage": model.warranty_usage,
        "warranty_months": model.warranty_months,
        "vehicles": len(cover.vehicles) if cover else None,
        "undated": cover.undated if cover else None,
        "exposure": (cover.vehicles["end"] - cover.vehicles["start"]).sum() if cover else None,
        "failures": len(cover.claims) if cover else None,
        "reason": left_out,
    }


def _component(
    part: Part,
    pool: pd.DataFrame,
    claims: pd.DataFrame,
    lives: pd.DataFrame,
    covers: dict[int, Cover],
) -> dict[str, Any]:
    """Figures for one part: its exposure is a vehicle's usage times the number fitted."""
    exposure, failures = pool["exposure"].to_numpy(float), pool["failures"].to_numpy(float)
    scatter = dispersion(failures, exposure)
    jackknife = asdict(jackknife_mtbf(exposure, failures))
    for influence in jackknife["influential"]:
        influence["vehicle"] = int(pool.index[influence["vehicle"]])
    first = lives[lives["first"]]
    alike = asdict(homogeneity(as_lives(first), first["model"].to_numpy(np.intp)))
    del alike["groups"]
    carrying = pool[pool["fitted"] > 0]
    by_model = carrying.groupby("model")[["exposure", "failures"]].sum()
    return {
        "id": part.id,
        "component": part.code,
        "name": part.name,
        "quantity": len(part.positions),
        "vehicles": len(carrying),
        "exposure": exposure.sum(),
        "failures": len(claims),
        "marked_as_claims": int(claims["warranty"].sum()),
        "mtbf": mtbf(exposure.sum(), len(claims), dispersion=scatter).to_dict(),
        "rate": failure_rate(exposure.sum(), len(claims), dispersion=scatter).to_dict(),
        "flow": _flow(pool, claims),
        "jackknife": jackknife,
        "models_alike": alike | {"differ": None},
        "models": [
            {
                "id": model_id,
                "model": covers[model_id].history.model.code,
                "exposure": usage,
                "failures": count,
                "mtbf": mtbf(usage, count, dispersion=scatter).to_dict(),
            }
            for model_id, usage, count in by_model.itertuples()
        ],
    }


def _flow(pool: pd.DataFrame, claims: pd.DataFrame) -> Any:
    """Failure flow of one part by band of vehicle usage; each part fitted is a history."""
    if claims.empty:
        return []
    fitted = pool["fitted"].to_numpy(np.intp)
    start, end = pool["start"].to_numpy(float), pool["end"].to_numpy(float)
    row = claims["row"].to_numpy(np.intp)
    histories = Histories(
        np.repeat(start, fitted),
        np.repeat(end, fitted),
        (np.cumsum(fitted) - fitted)[row],
        np.clip(claims["usage"].to_numpy(float), start[row], end[row]),
    )
    return failure_flow(histories, bands=FLOW_BANDS)
