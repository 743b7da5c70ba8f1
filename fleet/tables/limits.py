"""What a file may hold. Anything larger is refused before it is read."""

from fleet.tables.errors import TableError
from fleet.tables.errors import gettext as _

MEGABYTE = 1024 * 1024
MAX_BYTES = 200 * MEGABYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
MAX_LINE = MEGABYTE
# A workbook is held in memory a sheet at a time, as a full rectangle of 32-byte cells.
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_CELLS = 30_000_000


def too_large() -> str:
    message = _("The file is larger than the limit of %(limit)d MB. Split it into several files.")
    return message % {"limit": MAX_BYTES // MEGABYTE}


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TableError(too_large())


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise TableError(
            _("The file has more than the limit of %(limit)s rows. Split it into several files.")
            % {"limit": f"{MAX_ROWS:_}".replace("_", " ")}
        )


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise TableError(
            _("The table has more than the limit of %(limit)d columns.") % {"limit": MAX_COLUMNS}
        )
