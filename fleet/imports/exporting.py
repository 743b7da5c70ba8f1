"""All records as tables that import again, here or into another installation."""

import io
import json
import zipfile
from collections.abc import Iterator

from fleet.kinds.base import Kind, Type, kinds_in_order
from fleet.models.people import Actor
from fleet.snapshot import snapshot
from fleet.tables.writing import SheetContent, csv_chunks


def table_of(kind: Kind, actor: Actor) -> SheetContent:
    """The live rows that the actor may see, under the column names that import reads."""
    names = [column.name for column in kind.export_columns]
    nested = [column.name for column in kind.export_columns if column.type is Type.PARTS]

    def rows() -> Iterator[list[object]]:
        for row in kind.export_rows(actor):
            for name in nested:
                row[name] = json.dumps(row[name], ensure_ascii=False) if row[name] else None
            yield [row.get(name) for name in names]

    return kind.name, names, rows()


def all_tables(actor: Actor) -> Iterator[SheetContent]:
    # Otherwise a card could name a vehicle that was added after its table was written.
    with snapshot():
        for kind in kinds_in_order():
            yield table_of(kind, actor)


class _Outlet(io.RawIOBase):
    """A file that cannot seek, from which what has been written so far is drawn off."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self._pieces.append(bytes(data))
        return len(data)

    def draw(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)


def zipped_tables(actor: Actor) -> Iterator[bytes]:
    """A zip archive of CSV files, numbered in the order in which they import."""
    outlet = _Outlet()
    with zipfile.ZipFile(outlet, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (name, header, rows) in enumerate(all_tables(actor), 1):
            with archive.open(f"{number:02}-{name}.csv", "w", force_zip64=True) as member:
                for chunk in csv_chunks(header, rows):
                    member.write(chunk.encode())
                    if data := outlet.draw():
                        yield data
    yield outlet.draw()
