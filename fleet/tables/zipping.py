"""A zip archive that is sent while it is written."""

import io
import zipfile
from collections.abc import Iterable, Iterator

Member = tuple[str, Iterable[str]]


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


def zipped(members: Iterable[Member], *, large: bool = False) -> Iterator[bytes]:
    """Members may pass 2 GB only if `large`, which some spreadsheet programs cannot open.

    The index comes last, so an archive that an error cuts short does not open.
    """
    outlet = _Outlet()
    with zipfile.ZipFile(outlet, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, chunks in members:
            with archive.open(name, "w", force_zip64=large) as member:
                for chunk in chunks:
                    member.write(chunk.encode(errors="replace"))
                    if data := outlet.draw():
                        yield data
    yield outlet.draw()
