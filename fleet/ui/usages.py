"""A column of usages whose rows may be counted in different units."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from fleet.ui import formats
from fleet.ui.columns import Column, follow, is_estimate


@dataclass(frozen=True)
class _MixedColumn(Column):
    """`unit` is that of the rows that name none. Each cell shows its own, and so does an export."""

    @property
    def heading(self) -> str:
        return str(self.label)

    def _unit_of(self, row: Any) -> str:
        return formats.unit_label(follow(row, "unit") or self.unit)

    def cell(self, row: Any) -> SafeString:
        value, shown = self.get(row), super().cell(row)
        if formats.finite(formats.part(value, "value") if is_estimate(value) else value) is None:
            return shown
        figure, mark, bounds = shown.partition('<span class="bounds">')
        rest = SafeString(mark + bounds)
        return format_html("{}\u00a0{}{}", SafeString(figure), self._unit_of(row), rest)

    def export_headings(self) -> list[str]:
        return [*super().export_headings(), f"{self.label}: {_('unit')}"]

    def export_values(self, row: Any) -> list[Any]:
        return [*super().export_values(row), self._unit_of(row)]


def usage_column(
    key: str,
    label: StrOrPromise,
    rows: Sequence[Any],
    unit: str,
    kind: str = "number",
    **options: Any,
) -> Column:
    """With the unit in its heading while no row has a `unit` other than that."""
    mixed = any((follow(row, "unit") or unit) != unit for row in rows)
    return (_MixedColumn if mixed else Column)(key, label, kind, unit=unit, **options)
