"""Moves a file to `done` or `failed`, beside its report."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path

from fleet.imports.refusals import Refusals

DONE, FAILED = "done", "failed"
REPORT = ".report.txt"
# With room for a number and the endings, within the 255 bytes that a name may have.
LONGEST_STEM = 200


def prepare(folder: Path) -> None:
    for name in (DONE, FAILED):
        (folder / name).mkdir(exist_ok=True)


def file_away(path: Path, shelf: str, report: Iterable[str], refusals: Refusals) -> None:
    """The file goes last: until then a killed worker's successor finds it, and does it again."""
    stem = path.stem
    while len(bytes(Path(stem))) > LONGEST_STEM:
        stem = stem[:-1]
    names = (f"{stem}{f'-{number}' if number > 1 else ''}{path.suffix}" for number in count(1))
    target = next(each for name in names if not (each := path.parent / shelf / name).exists())
    _vacant(target, REPORT).write_text("\n".join([*report, ""]), "utf-8", "replace")
    if refusals:
        refusals.write(_vacant(target, f".refused.{refusals.format}"), refusals.format)
    path.rename(target)


def count_failed(folder: Path) -> int:
    reports = (folder / FAILED).glob(f"*{REPORT}")
    return sum(each.with_name(each.name.removesuffix(REPORT)).is_file() for each in reports)


def _vacant(target: Path, ending: str) -> Path:
    """Others write to this folder, and a link left under the name must not be followed."""
    path = target.with_name(target.name + ending)
    path.unlink(missing_ok=True)
    return path
