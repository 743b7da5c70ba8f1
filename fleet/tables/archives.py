"""A zip archive of CSV files, as the export of all records makes. Each file is a sheet."""

import re
import zipfile
from pathlib import Path, PurePosixPath

from fleet.tables import limits
from fleet.tables.errors import TableError
from fleet.tables.errors import gettext as _


def csv_members(path: Path) -> dict[str, zipfile.Path]:
    """The archive's CSV files by name, without their numbers; none if it is a workbook."""
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            return {}
        if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
            message = _(
                "The archive unpacks to more than %(size)d MB. Import its files one by one."
            )
            raise TableError(message % {"size": limits.MAX_UNPACKED_BYTES // limits.MEGABYTE})
        # Damage must show now, rather than in the middle of the rows.
        if archive.testzip():
            raise zipfile.BadZipFile
    found: dict[str, zipfile.Path] = {}
    root = zipfile.Path(path)
    for member in members:
        file = PurePosixPath(member.filename)
        if file.suffix.lower() == ".csv" and not file.name.startswith("."):
            name = re.sub(r"^\d\d-(?=[a-z])", "", file.stem)
            found[f"{name} {len(found) + 1}" if name in found else name] = root / member.filename
    return found
