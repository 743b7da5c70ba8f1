"""Which encoding a text file is in."""

import codecs
import re
from pathlib import Path

from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _
from fleet.tables.limits import MEGABYTE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CYRILLIC_PAGES = ("cp1251", "cp866", "koi8-r")
# These hold the Russian alphabet too, at two bytes a letter.
_ASIAN_PAGES = ("cp932", "gbk", "cp949")
_COMMON_RUSSIAN = frozenset("оеаинтсрвлкмдпу")
_PUNCTUATION = "\u00a0№«»°–—…“”„‘’•·±§€µ"


def detect_encoding(path: Path, given: str | None = None) -> str:
    """The encoding, checked against the whole file. A byte-order mark outranks `given`."""
    with path.open("rb") as file:
        head = file.read(4096)
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    encoding = encoding or (given and _known(given)) or _unmarked_utf16(head)
    if encoding is None and (head.startswith(b"%PDF") or head.count(0) > len(head) // 10 + 2):
        raise TableError(_not_a_table())
    fault = _first_fault(path, encoding or "utf-8")
    if fault and encoding is None:
        encoding = _code_page(fault[1], fault[0])
        fault = _first_fault(path, encoding)
    if fault:
        raise TableError(_undecodable(fault[0], encoding or "utf-8"))
    return encoding or "utf-8"


def _not_a_table() -> str:
    return _("The file is not a table. Save it as CSV, xlsx, xls or ods.")


def _undecodable(line: int, encoding: str) -> str:
    return _(
        "Line %(line)d is not valid %(encoding)s text. Save the file as UTF-8, "
        "or name its encoding (--encoding)."
    ) % {"line": line, "encoding": encoding}


def _known(name: str) -> str:
    try:
        "a".encode(name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise TableError(
            _("There is no encoding called “%(name)s”.") % {"name": quoted(name)}
        ) from None


def _unmarked_utf16(head: bytes) -> str | None:
    # The high byte of a Latin or Cyrillic letter is 0 or 4.
    for name, high, low in (
        ("utf-16-le", head[1::2], head[::2]),
        ("utf-16-be", head[::2], head[1::2]),
    ):
        if high and high.count(0) + high.count(4) > 0.9 * len(high) and 0 not in low:
            return name
    return None


def _first_fault(path: Path, encoding: str) -> tuple[int, bytes] | None:
    """The first line that does not decode, and the bytes around it."""
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    sample = b""
    with path.open("rb") as file:
        while True:
            block = file.read(MEGABYTE)
            sample = block or sample
            try:
                line += decoder.decode(block, final=not block).count("\n")
            except UnicodeError as error:
                return line + block[: getattr(error, "start", 0)].count(b"\n"), sample
            if not block:
                return None


def _code_page(sample: bytes, line: int) -> str:
    """Tell Russian from Western text, even from one word, and refuse to guess at the rest.

    General detectors need far more letters than a table of codes and numbers holds.
    """
    if sum(byte < 9 or 13 < byte < 26 for byte in sample[:4096]) > 20:
        raise TableError(_not_a_table())
    as_utf8 = sample.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if len(re.findall(r"[^\x00-\x7f]", as_utf8)) - broken >= broken:
        raise TableError(_undecodable(line, "utf-8"))
    if page := next((page for page in _ASIAN_PAGES if _is_russian(sample, page)), None):
        return page
    # Russian words are runs of high bytes; a Western accent stands among plain letters.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{2,}", sample)))
    accents = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", sample))
    if accents * 2 >= in_runs and (accents or not re.search(rb"[\xb9\xc0-\xff]", sample)):
        return "cp1252"
    scores = {page: _russianness(sample.decode(page, "replace")) for page in _CYRILLIC_PAGES}
    if scores["cp1251"]:
        # The usual page yields only to a lead larger than chance gives in so few letters.
        scores["cp1251"] += 2 / (in_runs + 1) ** 0.5
    best = max(scores, key=scores.__getitem__)
    if not scores[best]:
        raise TableError(
            _(
                "Line %(line)d is not in UTF-8 or in a Russian or Western code page. "
                "Save the file as UTF-8, or name its encoding (--encoding)."
            )
            % {"line": line}
        )
    return best


def _is_russian(sample: bytes, page: str) -> bool:
    """Whether nearly all that is not ASCII makes Russian words, as it never does by chance."""
    text = sample.decode(page, "replace")
    letters = len(re.findall(f"[^\\x00-\\x7f{_PUNCTUATION}]", text))
    russian = len(re.findall("[А-яЁё]", text))
    return russian >= 0.9 * letters and re.search("[А-яЁё]{2}", text) is not None


def _russianness(text: str) -> float:
    """1 or more if nearly all non-ASCII words look Russian; higher with commoner letters."""
    words = re.findall(f"[^\\x00-\\x7f{_PUNCTUATION}]+", text)
    letters = "".join(words).lower()
    if not letters:
        return 1
    sound = sum(len(word) for word in words if re.fullmatch("[А-ЯЁ]*[а-яё]*", word))
    if sound < 0.9 * len(letters):
        return 0
    return 1 + sum(letter in _COMMON_RUSSIAN for letter in letters) / len(letters)
