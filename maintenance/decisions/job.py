"""The list of decisions follows each model's stored results."""

from fleet.models.catalogue import VehicleModel
from maintenance.decisions.storing import refresh
from reliability.engine.registry import after_storing


@after_storing
def list_decisions(model_id: int, strict: bool) -> None:
    refresh(VehicleModel.objects.filter(pk=model_id), strict=strict)
