"""Reads and writes stored results."""

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
import orjson
from django.utils.functional import Promise
from django.utils.translation import gettext_noop
from isal import isal_zlib

from fleet.queries.statements import id_array, rows_of
from reliability.models.results import Result

REPORT = "report"
# Every page of results asks this several times, and the ORM would take longer to build it.
STATES = """
SELECT model.id, run.computed_at, run.failed, run.revision, EXISTS (
    SELECT FROM fleet_change WHERE model_id = model.id AND job IN ('', asked.job)
), result.data
FROM (VALUES (%s::text, %s::text, %s::bigint[])) AS asked (job, key, ids)
JOIN fleet_vehiclemodel AS model ON asked.ids IS NULL OR model.id = ANY(asked.ids)
LEFT JOIN reliability_run AS run ON run.model_id = model.id AND run.job = asked.job
LEFT JOIN reliability_result AS result
    ON result.model_id = model.id AND result.job = asked.job AND result.key = asked.key
ORDER BY model.key"""
NOT_YET = gettext_noop("The figures have not been worked out yet. They will be in a moment.")
FAILED = gettext_noop("The analysis failed with an error. The worker's log has the details.")


@dataclass(frozen=True)
class Stored:
    """`data` is None until the job has run, and where it failed or has nothing under the key."""

    data: Any
    computed_at: datetime | None
    stale: bool
    failed: bool
    revision: int


class _Shown(threading.local):
    """The revisions that this thread last read, so that a page knows which ones it shows."""

    def __init__(self) -> None:
        self.revisions: dict[tuple[int, str], int] = {}


shown = _Shown()
_NEVER_RUN = Stored(None, None, stale=True, failed=False, revision=0)


def encode(data: Any) -> bytes:
    """JSON, in which NaN and infinity become null."""
    return orjson.dumps(data, _plain, orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS)


def pack(data: Any) -> bytes:
    """zlib's format, which ISA-L writes several times faster than zlib or PostgreSQL can."""
    return isal_zlib.compress(encode(data), 1)


def unpack(stored: bytes | memoryview) -> Any:
    return orjson.loads(isal_zlib.decompress(stored))


@lru_cache(128)
def shared(stored: bytes) -> Any:
    """`unpack`, for a result that is read and never changed.

    Parsing every model's result is much of a fleet-wide page's time, and most have not changed
    since the last request. The stored bytes are the key, so nothing out of date can be found.
    """
    return unpack(stored)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, Promise):
        return str(value)
    raise TypeError(f"A result cannot hold a {type(value).__name__}.")


def states(job: str, model_ids: Iterable[int] | None = None) -> dict[int, Stored]:
    """Whether each model's results are up to date, without the results themselves."""
    return _stored(job, None, model_ids, unpack)


def _stored(
    job: str, key: str | None, model_ids: Iterable[int] | None, decode: Callable[[bytes], Any]
) -> dict[int, Stored]:
    ids = None if model_ids is None else id_array(model_ids)
    rows = rows_of(STATES, [job, key, ids], binary=True)
    return {
        model: Stored(data and decode(data), at, pending or not at, bool(failed), revision or 0)
        for model, at, failed, revision, pending, data in rows
    }


def read_all(
    job: str,
    key: str | None = "",
    model_ids: Iterable[int] | None = None,
    *,
    decode: Callable[[bytes], Any] = unpack,
) -> dict[int, Stored]:
    found = _stored(job, key, model_ids, decode)
    shown.revisions.update({(model, job): state.revision for model, state in found.items()})
    return found


def read(model_id: int, job: str, key: str = "") -> Stored:
    return read_all(job, key, [model_id]).get(model_id, _NEVER_RUN)


def read_keys(model_id: int, job: str) -> Stored:
    """All of a job's results for one model, as {key: data}."""
    # The state is read first: results stored in between then seem older, never newer.
    state = read_all(job, None, [model_id]).get(model_id, _NEVER_RUN)
    return replace(state, data={key: unpack(data) for key, data in packed(model_id, job).items()})


def packed(model_id: int, job: str, keys: list[str] | None = None) -> dict[str, bytes | memoryview]:
    rows = Result.objects.filter(model=model_id, job=job)
    return dict((rows if keys is None else rows.filter(key__in=keys)).values_list("key", "data"))


def replace_results(model_id: int, job: str, results: Mapping[str, bytes]) -> None:
    Result.objects.filter(model=model_id, job=job).delete()
    Result.objects.bulk_create(
        Result(model_id=model_id, job=job, key=key, data=data) for key, data in results.items()
    )
