"""All records as tables that import again, here or into another installation."""

import json
from collections.abc import Iterator

from fleet.kinds.base import Kind, Type, file_kinds
from fleet.models.people import Actor
from fleet.queries.snapshot import snapshot
from fleet.tables.writing import SheetContent, csv_chunks
from fleet.tables.zipping import zipped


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
        for kind in file_kinds():
            yield table_of(kind, actor)


def zipped_tables(actor: Actor) -> Iterator[bytes]:
    """A zip archive of CSV files, numbered in the order in which they import."""
    members = (
        (f"{number:02}-{name}.csv", csv_chunks(header, rows))
        for number, (name, header, rows) in enumerate(all_tables(actor), 1)
    )
    return zipped(members, large=True)
