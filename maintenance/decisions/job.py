"""The list of decisions follows each model's stored results, and adopted ones are followed up."""

from typing import Any

from fleet.models.catalogue import VehicleModel
from maintenance.decisions.follow_up import adopted, assess
from maintenance.decisions.storing import refresh
from maintenance.decisions.writes import FOLLOW_UP
from maintenance.models.decisions import Response
from reliability.engine import Context, job
from reliability.engine.registry import after_storing


@after_storing
def list_decisions(model_id: int, strict: bool) -> None:
    refresh(VehicleModel.objects.filter(pk=model_id), strict=strict)


@job(FOLLOW_UP)
def follow_up(context: Context) -> dict[str, Any]:
    responses = adopted(Response.objects.filter(model=context.model))
    return {"": assess(context.history, responses) if responses else {}}
