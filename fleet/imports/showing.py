"""Where a cell must not be read as the sheet shows it, which depends on the field that it feeds."""

from functools import cache

from django.utils.translation import gettext as _

from fleet.imports.binding import Binding, word_of
from fleet.imports.fields import COSTS
from fleet.imports.plan import Plan
from fleet.imports.shapes import SHARED
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from fleet.tables.errors import quoted
from fleet.tables.looks import Reread
from fleet.tables.notes import uncomputed_notes

# Merged over several rows, an amount is their total, and an id can be only one record's.
ONCE = (*SHARED, *COSTS, "trip", "external_id")
CATALOGUES = {
    "vehicle": Vehicle,
    "component": Component,
    "parent": Component,
    "model": VehicleModel,
    "models": VehicleModel,
    "depot": Depot,
}


class Showing:
    """Mends the rows of one sheet from now on. `known_before`: release 1.0 read such a sheet."""

    def __init__(self, binding: Binding, plan: Plan, *, known_before: bool) -> None:
        self.binding = binding
        self._fields = {index: name for name, index in binding.columns.items()}
        self._known_before = known_before
        self._joined: dict[str, str] = {}
        self._totals: set[int] = set()
        self._words = {each.column: set(each.words) for each in binding.filters}
        for index, name in self._fields.items():
            self._words.setdefault(index, set()).update(map(word_of, plan.values.get(name, ())))
        self._keys = cache(_numeric_keys)
        self._apart = {"vehicle"} if plan.prefix else set()
        binding.sheet.mend = self._mend

    def _mend(self, cells: Reread) -> None:
        for index in cells.repeated:
            if self._fields.get(index) in ONCE:
                cells[index] = ""
                self._totals.add(index)
        for index, number in cells.padded.items():
            if cells[index] and self._is_known_unpadded(index, word_of(number), str(cells[index])):
                cells[index] = number

    def _is_known_unpadded(self, index: int, bare: str, shown: str) -> bool:
        """0271 is the 271 that the user's flags name, or that is stored where no 0271 is."""
        name, words = self._fields.get(index, ""), self._words.get(index, ())
        if bare in words and shown not in words:
            return True
        if name not in CATALOGUES or name in self._apart:
            return self._known_before
        keys = self._keys(name)
        if bare in keys and shown not in keys:
            self._joined[shown] = bare
            return True
        return False

    def cautions(self) -> list[str]:
        sheet = self.binding.sheet
        found = uncomputed_notes(sheet, self.binding.used)
        merged = _(
            "Column “%(column)s”: a value merged over several rows counts once, in the first."
        )
        found += [merged % {"column": quoted(sheet.header[i])} for i in sorted(self._totals)]
        if self._joined:
            message = _(
                "Codes that are stored without the zeros that the sheet shows: %(count)d. "
                "“%(shown)s” is taken as “%(stored)s”, and so on."
            )
            shown, stored = next(iter(self._joined.items()))
            found.append(message % {"count": len(self._joined), "shown": shown, "stored": stored})
        return found


def _numeric_keys(field: str) -> set[str]:
    rows = CATALOGUES[field].objects.filter(key__regex=r"^\d+$")  # type: ignore[attr-defined]
    return set(rows.values_list("key", flat=True))
