"""A set of lives: the input of every estimator."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats.arrays import Flags, Floats, floats
from reliability.stats.text import gettext_noop

# Ages outside this range would overflow in squares and sums; no meter shows them.
SMALLEST_AGE, LARGEST_AGE = 1e-30, 1e30
LARGEST_COUNT = 1e12

NOT_A_NUMBER = gettext_noop("The value is not a finite number.")
NEGATIVE = gettext_noop("The value is negative.")
OUT_OF_RANGE = gettext_noop("An age must be 0, or lie between 1e-30 and 1e30.")
NOT_A_FLAG = gettext_noop("The outcome must be true or false.")
NOT_A_COUNT = gettext_noop("The count must be a whole number from 0 to 1e12.")
ENTRY_AFTER_EXIT = gettext_noop("The life enters after it ends.")
NEVER_AT_RISK = gettext_noop("A failure must come after age 0 and after the life's entry.")
BAND_BACKWARDS = gettext_noop("The band ends before it begins.")
BAND_OF_SUSPENSION = gettext_noop("Only a failure can lie in a band.")


class LivesError(ValueError):
    """A life that cannot be. `row` counts from 1."""

    def __init__(self, row: int, column: str, reason: str) -> None:
        super().__init__(f"row {row}, {column}: {reason}")
        self.row, self.column, self.reason = row, column, reason


@dataclass(frozen=True, init=False, eq=False)
class Lives:
    """Lives observed on (entry, age], each failed or suspended, and `count` times over.

    A failure with `age_to` happened between `age` and `age_to`; NaN there marks an exact age.
    """

    age: Floats
    failed: Flags
    entry: Floats
    count: Floats
    age_to: Floats
    truncated: bool
    counted: bool
    banded: bool

    def __init__(
        self,
        age: ArrayLike,
        failed: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        count: ArrayLike | None = None,
        age_to: ArrayLike | None = None,
    ) -> None:
        ages = np.array(age, dtype=np.float64)
        if ages.ndim != 1:
            raise ValueError("age must be a one-dimensional array.")
        _check_ages(ages, "age")
        flags = _flags(failed, len(ages))
        entries = _column(entry, "entry", len(ages), 0.0)
        counts = _column(count, "count", len(ages), 1.0)
        ends = _column(age_to, "age_to", len(ages), np.nan)
        exact = flags
        if entry is not None:
            _check_ages(entries, "entry")
            _refuse(entries > ages, "entry", ENTRY_AFTER_EXIT)
        if count is not None:
            whole = (counts >= 0) & (counts <= LARGEST_COUNT) & (counts == np.floor(counts))
            _refuse(~whole, "count", NOT_A_COUNT)
        if age_to is not None:
            _check_ages(np.where(np.isnan(ends), 0.0, ends), "age_to")
            _refuse(ends < ages, "age_to", BAND_BACKWARDS)
            ends = np.where(ends > ages, ends, np.nan)
            _refuse(~flags & ~np.isnan(ends), "age_to", BAND_OF_SUSPENSION)
            exact = flags & np.isnan(ends)
        _refuse(exact & (ages == entries), "age", NEVER_AT_RISK)
        for array in (ages, flags, entries, counts, ends):
            array.flags.writeable = False
        vars(self).update(
            age=ages,
            failed=flags,
            entry=entries,
            count=counts,
            age_to=ends,
            truncated=entry is not None and bool(entries.any()),
            counted=count is not None and bool((counts != 1).any()),
            banded=age_to is not None and not np.isnan(ends).all(),
        )

    def __len__(self) -> int:
        """The number of rows; `size` is the number of lives."""
        return len(self.age)

    @cached_property
    def size(self) -> int:
        return int(self.count.sum()) if self.counted else len(self)

    @cached_property
    def failures(self) -> int:
        return int(self.count @ self.failed if self.counted else np.count_nonzero(self.failed))

    @property
    def suspensions(self) -> int:
        return self.size - self.failures

    @cached_property
    def midpoint(self) -> Floats:
        """Each row's age, or the middle of its band."""
        return (self.age + self.end) / 2 if self.banded else self.age

    @cached_property
    def end(self) -> Floats:
        """Each row's age, or the end of its band."""
        return np.fmax(self.age, self.age_to) if self.banded else self.age

    @cached_property
    def exposure(self) -> float:
        """Usage observed; a failure in a band counts to the band's middle."""
        return float((self.midpoint - self.entry) @ self.count)

    def select(self, rows: ArrayLike) -> "Lives":
        """The rows picked by a mask or by indices."""
        rows = np.asarray(rows)
        if not rows.size:
            rows = rows.astype(np.intp)
        return Lives(
            self.age[rows],
            self.failed[rows],
            self.entry[rows] if self.truncated else None,
            self.count[rows] if self.counted else None,
            self.age_to[rows] if self.banded else None,
        )

    def only_failures(self, mask: ArrayLike) -> "Lives":
        """Competing risks: failures outside the mask become suspensions."""
        failed = self.failed & np.asarray(mask, dtype=bool)
        age = np.where(failed, self.age, self.midpoint)
        return Lives(age, failed, self.entry, self.count, np.where(failed, self.age_to, np.nan))

    def informative(self) -> "Lives":
        """Without the rows that say nothing: a count of 0, or a suspension on entry."""
        keep = self.end > self.entry
        if self.counted:
            keep &= self.count > 0
        return self if keep.all() else self.select(keep)


def _refuse(bad: Flags, column: str, reason: str) -> None:
    if bad.any():
        raise LivesError(int(bad.argmax()) + 1, column, reason)


def _check_ages(ages: Floats, column: str) -> None:
    if not len(ages) or (ages.min() >= SMALLEST_AGE and ages.max() <= LARGEST_AGE):
        return
    _refuse(~np.isfinite(ages), column, NOT_A_NUMBER)
    _refuse(ages < 0, column, NEGATIVE)
    _refuse((ages > LARGEST_AGE) | ((ages > 0) & (ages < SMALLEST_AGE)), column, OUT_OF_RANGE)


def _column(values: ArrayLike | None, name: str, size: int, default: float) -> Floats:
    if values is None:
        return np.broadcast_to(np.float64(default), size)
    column = np.array(values, dtype=np.float64)
    if column.shape != (size,):
        raise ValueError(f"{name} has {column.size} values, and age has {size}.")
    return column


def _flags(failed: ArrayLike | None, size: int) -> Flags:
    given = np.ones(size, dtype=bool) if failed is None else np.array(failed)
    if given.shape != (size,):
        raise ValueError(f"failed has {given.size} values, and age has {size}.")
    if given.dtype == bool:
        return given
    if given.dtype.kind in "US":
        raise LivesError(1, "failed", NOT_A_FLAG)
    numbers = floats(given)
    _refuse((numbers != 0) & (numbers != 1), "failed", NOT_A_FLAG)
    return numbers == 1
