"""Text in a cell: what counts as blank, and the guard that keeps text from becoming a formula."""

import re
import unicodedata

BLANKS = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "н/д", "#н/д", "-", "–", "—"})

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
# NUL and its kin cannot be stored; zero-width marks make equal codes look different.
_INVISIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\ufeff]")
_NOT_WORD = re.compile(r"[\W_]+")


class Verbatim(str):
    """Text that its writer marked as meant: a depot really called NA is not a blank."""


def clean(text: str) -> str:
    if not text.isprintable():
        text = _INVISIBLE.sub("", text)
    return (text if text.isascii() else unicodedata.normalize("NFC", text)).strip()


def is_blank(cell: object) -> bool:
    if isinstance(cell, str):
        return not isinstance(cell, Verbatim) and clean(cell).lower() in BLANKS
    return cell is None or cell != cell


def fold(text: str) -> str:
    """A header or keyword with letter case, spacing and punctuation taken out."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    return _NOT_WORD.sub(" ", plain).strip() or plain.strip()


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return bool(bare) and (_FORMULA.match(bare) is not None or bare.strip().lower() in BLANKS)


def guard(text: str, *, typed: bool = False) -> str:
    """Put an apostrophe before text that would be taken for a formula or a blank.

    A `typed` cell, as in a workbook, is already safe from being run as a formula.
    """
    if not _needs_guard(text) or not text.strip():
        return text
    if typed and not text.startswith("'") and not is_blank(text):
        return text
    return "'" + text


def unguard(cell: object) -> object:
    if isinstance(cell, str) and cell.startswith("'") and _needs_guard(cell):
        return Verbatim(cell[1:])
    return cell
