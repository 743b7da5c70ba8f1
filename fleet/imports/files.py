"""An import's files, kept in PostgreSQL in compressed blocks."""

import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from fleet.models.imports import Import, ImportBlock
from fleet.tables.limits import MEGABYTE

UPLOAD = "upload"
BLOCK = 4 * MEGABYTE


def keep(batch: Import, part: str, file: IO[bytes]) -> None:
    while block := file.read(BLOCK):
        ImportBlock.objects.create(batch=batch, part=part, data=zlib.compress(block, 1))


def blocks(batch: Import, part: str) -> Iterator[bytes]:
    for pk in list(batch.blocks.filter(part=part).order_by("pk").values_list("pk", flat=True)):
        yield zlib.decompress(ImportBlock.objects.get(pk=pk).data)


def refused_format(batch: Import) -> str | None:
    return batch.blocks.exclude(part=UPLOAD).values_list("part", flat=True).first()


@contextmanager
def upload_on_disk(batch: Import) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="meantime-import-") as folder:
        path = Path(folder, UPLOAD)
        with path.open("wb") as file:
            file.writelines(blocks(batch, UPLOAD))
        yield path
