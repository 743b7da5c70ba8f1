from django.core.management.base import CommandError

from fleet.codes import key_of
from fleet.models.catalogue import VehicleModel


def model_by_code(code: str) -> VehicleModel:
    if model := VehicleModel.objects.filter(key=key_of(code)).first():
        return model
    known = ", ".join(VehicleModel.objects.values_list("code", flat=True)[:30])
    hint = f"The models are: {known}." if known else "Import vehicles first."
    raise CommandError(f"There is no model {code!r}. {hint}")
