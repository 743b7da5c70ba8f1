"""Tells whether a record is stored already: by its external id, or else by its content."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b
from struct import Struct
from typing import Any

import numpy as np

from fleet.queries.statements import id_array, rows_of

# Each key is looked up on its own. Inside one long import the planner's statistics are stale,
# and with a plain IN it would scan the growing table once for every chunk. The keys go as one
# text, which is several times quicker to send than a list; a code holds no line break.
BY_CONTENT = """
SELECT wanted, found.id FROM unnest(%s::bigint[]) AS wanted CROSS JOIN LATERAL (
    SELECT id FROM {table} WHERE fingerprint = wanted {live}
    UNION ALL SELECT id FROM {table} WHERE received = wanted AND fingerprint <> wanted {live}
    OFFSET 0
) AS found"""
BY_EXTERNAL_ID = """
SELECT wanted.source, wanted.external_id, found.*
FROM unnest(string_to_array(%s, E'\\n'), string_to_array(%s, E'\\n'))
AS wanted (source, external_id) CROSS JOIN LATERAL (
    SELECT id, depot_id, fingerprint, received FROM {table}
    WHERE external_id = wanted.external_id AND source = wanted.source AND external_id <> ''
    OFFSET 0
) AS found"""
# PostgreSQL would plan the one above anew for each posted record.
ONE_EXTERNAL_ID = """
SELECT source, external_id, id, depot_id, fingerprint, received FROM {table}
WHERE source = %s AND external_id = %s AND external_id <> ''"""

_EMPTY_HASH = blake2b(digest_size=8)
_SIGNED = Struct(">q").unpack


@dataclass(frozen=True, slots=True)
class Known:
    id: int
    depot_id: int
    fingerprint: int | None
    received: int | None


def fingerprint(content: dict[str, Any]) -> int:
    """Hash a row's content. Stored records depend on it: it must stay the same for good."""
    return _hashed(_template(tuple(content)) % content)


def fingerprinter(content: dict[str, Any], varying: Collection[str]) -> Callable[[Any], int]:
    """`fingerprint` for contents that differ from this one only in the `varying` values."""
    items = (
        f"({name!a}, %({name})a)" if name in varying else ascii((name, value)).replace("%", "%%")
        for name, value in sorted(content.items())
    )
    template = f"[{', '.join(items)}]"
    return lambda varied: _hashed(template % varied)


def _hashed(text: str) -> int:
    state = _EMPTY_HASH.copy()
    state.update(text.encode())
    return _SIGNED(state.digest())[0]


@lru_cache(1024)
def _template(names: tuple[str, ...]) -> str:
    """Gives what `ascii(sorted(content.items()))` does, in half the time."""
    return "[" + ", ".join(f"({name!a}, %({name})a)" for name in sorted(names)) + "]"


def by_external_id(model: Any, keys: Iterable[tuple[str, str]]) -> dict[tuple[str, str], Known]:
    distinct, table = dict.fromkeys(keys), model._meta.db_table
    if len(distinct) > 1:
        columns = ["\n".join(column) for column in zip(*distinct, strict=True)]
        rows = rows_of(BY_EXTERNAL_ID.format(table=table), columns, small=False)
    else:
        statement = ONE_EXTERNAL_ID.format(table=table)
        rows = [row for key in distinct for row in rows_of(statement, key)]
    return {(source, name): Known(*found) for source, name, *found in rows}


def by_content(model: Any, prints: Iterable[int], *, live: bool) -> dict[int, list[int]]:
    found = defaultdict(list)
    if distinct := set(prints):
        wanted = id_array(distinct)
        only_live = "AND voided_at IS NULL" if live else ""
        statement = BY_CONTENT.format(table=model._meta.db_table, live=only_live)
        for print_, pk in rows_of(statement, [wanted], small=len(distinct) == 1):
            found[print_].append(pk)
    return found


class Occurrences:
    """Counts how often each content has come in a file so far, in 8 bytes a row."""

    def __init__(self) -> None:
        self._seen = np.empty(0, np.int64)

    def number(self, prints: list[int]) -> list[int]:
        """Return for each the number of identical rows before it."""
        chunk = np.array(prints, np.int64)
        order = chunk.argsort(kind="stable")
        rising = chunk[order]
        places = self._seen.searchsorted(rising, "right")
        within = np.arange(len(rising)) - rising.searchsorted(rising, "left")
        numbers = np.empty_like(order)
        numbers[order] = places - self._seen.searchsorted(rising, "left") + within
        if len(rising):
            self._seen = np.insert(self._seen, places, rising)
        return list(numbers.tolist())
