"""Rows whose cells have slipped sideways, by a stray separator or a lost one."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from fleet.tables.errors import TableError
from fleet.tables.errors import gettext as _
from fleet.tables.layout import shape


class _Profile:
    """What one column usually holds."""

    def __init__(self, cells: Sequence[object]) -> None:
        shapes = {cell: shape(cell) for cell in set(cells)}
        filled = [cell for cell in cells if shapes[cell] != "blank"]
        self.shapes = {shapes[cell] for cell in filled}
        words = {cell for cell in filled if shapes[cell] == "text"}
        self.words = words if len(words) * 2 <= len(filled) else None

    def fits(self, cell: object) -> bool:
        looks = shape(cell)
        if looks == "text" and self.words is not None:
            return cell in self.words
        return looks in self.shapes


class ShiftCheck:
    """Judges a row of the wrong length by the regular rows at the top of its sheet."""

    def __init__(self, named: int, sample: Sequence[list[object]]) -> None:
        self.named = named
        lengths = Counter(len(cells) for cells in sample)
        usual, count = lengths.most_common(1)[0] if lengths else (named, 0)
        self.length = max(named, usual) if count > 1 else named
        self._regular = [cells for cells in sample if not self.suspects(cells)]

    def suspects(self, cells: Sequence[object]) -> bool:
        if len(cells) == self.named:
            return False
        return not self.named < len(cells) <= self.length or self._spills(cells)

    def _spills(self, cells: Sequence[object]) -> bool:
        return any(shape(cell) != "blank" for cell in cells[self.named :])

    @cached_property
    def _profiles(self) -> list[_Profile]:
        return [_Profile([cells[i] for cells in self._regular]) for i in range(self.named)]

    def check(self, cells: Sequence[object], last_used: int) -> str | None:
        """Raise if columns up to `last_used` may be shifted; warn if only later ones are."""
        profiles = self._profiles
        filled = [index for index, cell in enumerate(cells) if shape(cell) != "blank"]
        if len(cells) < self.named:
            # Leaving off the last, empty cells is common, so this takes a cell out of place.
            start = next(
                (
                    i
                    for i in filled
                    if not profiles[i].fits(cells[i]) and profiles[i + 1].fits(cells[i])
                ),
                None,
            )
            if start is None:
                return None
            safe = any(last_used < i < start and self._anchored(cells, i, 1) for i in filled)
        else:
            anchors = [i for i in filled if 0 < i < self.named and self._anchored(cells, i, -1)]
            if not self._spills(cells) and (not self._regular or anchors[-1:] == filled[-1:]):
                return None
            # A stray separator leaves an empty cell or a piece of a value, never a whole NA.
            safe = bool(anchors) and all(
                cell != "" and shape(cell) == "blank"
                for cell in cells[anchors[-1] + 1 : last_used + 1]
            )
            safe = safe and anchors[-1] != last_used
        if safe:
            return _(
                "The row's last cells are shifted, but the columns that are read are in place."
            )
        raise TableError(
            _(
                "The columns are shifted: the row has %(cells)d cells and the header has "
                "%(columns)d. Look for a stray or missing separator."
            )
            % {
                "cells": filled[-1] + 1 if self._spills(cells) else len(cells),
                "columns": self.named,
            }
        )

    def _anchored(self, cells: Sequence[object], index: int, side: int) -> bool:
        """Whether a cell belongs in its own column and could not have come from the next."""
        own, neighbour = self._profiles[index], self._profiles[index + side]
        return own.fits(cells[index]) and not neighbour.fits(cells[index])
