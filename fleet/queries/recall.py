"""Keeps the records that a worker has read, and reads again only those of vehicles that changed.

Any change to a record moves its `updated_at`. So each vehicle's count and sum of those times tell
whether what is kept still holds, and an index gives both without a visit to the table.
"""

import random
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from fleet.queries.arrays import SAMPLE, among, read_arrays
from fleet.queries.frames import Arrays, constant, frame_of, is_constant, joined, taken
from fleet.queries.statements import id_array, rows_of

MOST_BYTES = 200 << 20
STAMPS = """
SELECT vehicle_id, count(*), sum((date_part('epoch', updated_at) * 1e6)::bigint) FROM {table}
WHERE vehicle_id = ANY(%s::bigint[]) GROUP BY vehicle_id"""


@dataclass(frozen=True)
class _Kept:
    stamps: set[tuple[Any, ...]]
    arrays: Arrays

    @property
    def size(self) -> int:
        return sum(each.nbytes for each in self.arrays.values() if not is_constant(each))


_kept: dict[Hashable, _Kept] = {}


def recall_frame(
    name: Hashable, rows: QuerySet[Any], vehicle_ids: pd.Index, columns: dict[str, str]
) -> pd.DataFrame:
    """As `read_frame` of these vehicles' rows. Under one name, `rows` is always the same query."""
    key, table = (name, rows.model, *columns.items()), rows.model._meta.db_table
    # Stamps come first: a change between the two reads is then found next time.
    stamps = set(rows_of(STAMPS.format(table=table), [id_array(vehicle_ids)], small=False))
    earlier = _kept.pop(key, None)
    changed = {stamp[0] for stamp in stamps ^ (earlier.stamps if earlier else set())}
    wanted = among("vehicle", changed.intersection(vehicle_ids))
    arrays = read_arrays(rows.filter(wanted), columns)
    if earlier:
        arrays = _merged(earlier.arrays, arrays, changed)
    if len(arrays["id"]) >= SAMPLE:
        _keep(key, _Kept(stamps, arrays))
    index = pd.Index(arrays["id"], name="id")
    return frame_of({column: arrays[column] for column in columns}, index)


def _merged(old: Arrays, new: Arrays, changed: set[int]) -> Arrays:
    """The new rows in place of the changed vehicles' old ones, in order of id."""
    rows = np.r_[
        np.flatnonzero(~np.isin(old["vehicle"], list(changed))),
        len(old["id"]) + np.arange(len(new["id"])),
    ]
    rows = rows[np.argsort(np.r_[old["id"], new["id"]][rows], kind="stable")]
    return {name: taken(joined(old[name], _compact(new[name])), rows) for name in old}


def _compact(values: np.ndarray) -> np.ndarray:
    return constant(values, len(values)) if len(pd.unique(values)) == 1 else values


def _keep(key: Hashable, kept: _Kept) -> None:
    """Models are refreshed in turn, so dropping the oldest would always drop the next one."""
    for values in kept.arrays.values():
        values.flags.writeable = False
    _kept[key] = kept
    while sum(each.size for each in _kept.values()) > MOST_BYTES:
        del _kept[random.choice(list(_kept))]
