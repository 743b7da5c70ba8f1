"""Refused rows with their reasons, as a table that can be put right and loaded again."""

import json
import tempfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, Self

from fleet.imports.causes import Causes, reason_of
from fleet.imports.converting import Converter, Line
from fleet.imports.fields import REASON
from fleet.imports.tally import LISTED
from fleet.tables.cells import is_blank
from fleet.tables.writing import SheetContent, csv_chunks, write_xlsx


class Refusals:
    """Keeps the rows in a temporary file, since a whole file may be refused."""

    def __init__(self, tell: Callable[[str], None] | None = None) -> None:
        self._causes = Causes()
        self.delimiter: str | None = ","
        self._tell = tell
        self._spool = tempfile.TemporaryFile()  # noqa: SIM115 - closed on leaving the block
        # For each sheet with refusals: its header, where its rows start and how many there are.
        self._sheets: dict[str, list[Any]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._spool.close()
        if self._tell:
            for message in self._causes.messages(remedies=True):
                self._tell(message)

    @property
    def listed(self) -> list[str]:
        return list(islice(self._causes.messages(), LISTED))

    def __bool__(self) -> bool:
        return bool(self._sheets)

    def add(self, converter: Converter, line: Line) -> None:
        sheet = converter.binding.sheet
        reasons = [reason_of(converter, line, name) for name in line.errors]
        for name, reason in zip(line.errors, reasons, strict=True):
            self._causes.add(converter, line, name, reason)
        self._sheets.setdefault(sheet.name, [sheet.header, self._spool.tell(), 0])[2] += 1
        cells = [None if is_blank(cell) else cell for cell in line.cells]
        self._spool.write(json.dumps([" ".join(reasons), *cells], default=str).encode() + b"\n")

    @property
    def format(self) -> str:
        """That of the source: its separator also says how its numbers are to be read."""
        return "csv" if self.delimiter else "xlsx"

    def write(self, path: Path, fmt: str) -> None:
        sheets = list(self._contents())
        if fmt == "xlsx":
            write_xlsx(path, sheets)
            return
        with path.open("w", encoding="utf-8", newline="") as file:
            for index, (_name, header, rows) in enumerate(sheets):
                file.writelines(
                    csv_chunks(header, rows, mark=not index, delimiter=self.delimiter or ",")
                )

    def _contents(self) -> Iterator[SheetContent]:
        for name, (header, start, count) in self._sheets.items():
            # The reason comes first, so that a row with too many cells keeps its shape.
            yield name, [str(REASON), *header], self._rows(start, count)

    def _rows(self, start: int, count: int) -> Iterator[list[object]]:
        self._spool.seek(start)
        for _row in range(count):
            yield json.loads(self._spool.readline())
