"""A code that is stored with another model or unit may be another machine altogether."""

from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.imports.plan import Plan
from fleet.kinds.base import Row
from fleet.models.vehicles import Vehicle
from fleet.tables.errors import TableError, quoted

NAMED = 5


class Namesakes(TableError):
    """Only the user knows whether the file's vehicles are the stored ones."""

    def __init__(self, clashes: list[str]) -> None:
        words = {"count": len(clashes), "which": "; ".join(clashes[:NAMED])}
        self.summary = (
            _("Codes that are stored with another model or unit: %(count)d. %(which)s.") % words
        )
        remedy = _(
            "If these are other vehicles, keep them apart with --prefix TEXT. If they are the "
            "same, say so with --same-vehicles."
        )
        super().__init__(f"{self.summary} {remedy}")


class NamesakeCheck:
    """Judges only new rows, and only vehicles that were there before the file."""

    def __init__(self, plan: Plan, batch_id: int) -> None:
        self.wanted = plan.create_missing and not plan.same_vehicles
        self._model_is_said = "model" not in plan.assumed or bool(plan.columns.get("model"))
        self._batch_id = batch_id
        self._said: dict[str, tuple[str | None, str | None]] = {}

    def note(self, row: Row) -> None:
        # A row with no meter value is the same in any unit.
        model, unit = row.get("model"), row.get("unit") if "meter" in row else None
        if "vehicle" in row and (unit or row["vehicle"] not in self._said):
            self._said[row["vehicle"]] = (model if self._model_is_said else None, unit)

    def finish(self, vehicle_ids: set[int]) -> None:
        said = {key_of(code): both for code, both in self._said.items() if any(both)}
        if not said:
            return
        stored = Vehicle.objects.filter(pk__in=vehicle_ids).exclude(batch=self._batch_id)
        message = _("“%(code)s” is stored as %(stored)s, and here is %(said)s")
        clashes = []
        for code, its_model, its_unit in stored.values_list("code", "model__code", "unit"):
            model, unit = said.get(key_of(code), (None, None))
            if key_of(model or its_model) != key_of(its_model) or (unit or its_unit) != its_unit:
                here = ", ".join(filter(None, [model, unit]))
                words = {"code": quoted(code), "stored": f"{its_model}, {its_unit}", "said": here}
                clashes.append(message % words)
        if clashes:
            raise Namesakes(clashes)
