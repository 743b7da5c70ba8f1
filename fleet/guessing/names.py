"""Names inside text: the vehicle in a title, the components in a cell, and near-twins."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from fleet.codes import key_of, tidy
from fleet.tables.cells import fold
from fleet.tables.errors import TableError
from fleet.tables.values import parse_date

_LABELLED = re.compile(
    r"(?:\b(?:vehicle|unit|asset|equipment|machine|fleet|reg\w*|plate|машина|автомобиль|тс)"
    r" ?(?:(?:no|number|id)\b\.?:?|[:#№])|\b(?:гос|гар|инв|борт|зав)\w*\.? ?(?:номер|№|знак):?)"
    r"\s*([\w/-]+)",
    re.I,
)
_NUMBERED_SHEET = re.compile(r"(?:sheet|лист|page|стр|table|таблица|q|week|wk|fy|tabelle) ?\d*")
_YEAR = re.compile(r"(?:19|20)\d\d")
_BETWEEN_ITEMS = re.compile(r"[\n|;]|\s\+\s")
_COMMAS = re.compile(r",(?!\d)|\s/\s")
# Single words only: in "Oil/filter change" and "A/C", a slash is part of the name.
_SLASHED = re.compile(r"[^\W\d]{3,}(?:/[^\W\d]{3,})+")
_NEXT_NUMBER = re.compile(r" (?=\d{1,2}[.)]\s)")
_ITEM_NUMBER = re.compile(r"^\s*(?:\d{1,2}[.)]\s+|[-•*]\s+)")
_ENDING = re.compile(r"(?<=\w{3})(?:es|s|e|[аыияй]|ой|ая|ое)$")
_SHORTEST_WITH_A_SLIP = 6


def vehicle_in_titles(titles: Iterable[str]) -> str | None:
    """A code after a label, as in "Unit no. 12"; else a word of letters and digits, or a number."""
    text = " ".join(title[:300] for title in titles)
    if labelled := _LABELLED.search(text):
        return labelled[1]
    words = [word.strip(".,:;()[]\"'«»#№") for word in text.split()]
    codes = [word for word in words if re.search(r"\d", word) and not names_a_period(word)]
    return next(
        (word for word in codes if re.search(r"[^\W\d]", word)), codes[0] if codes else None
    )


def names_a_period(name: str) -> bool:
    """As a sheet called "2023", "March" or "Sheet1": it is no vehicle's."""
    text = fold(name)
    if (
        not text
        or _NUMBERED_SHEET.fullmatch(text)
        or re.fullmatch(rf"(?:{_YEAR.pattern} ?)+г?", text)
    ):
        return True
    if text.isdigit():
        return False
    for written in (name, f"{name} 2000"):
        try:
            return parse_date(written, "dmy") is not None
        except TableError:
            continue
    return False


def items_in(cell: str, *, commas: bool = False) -> list[str]:
    """The components that one cell lists, each once, without their numbers or bullets."""
    if _ITEM_NUMBER.match(cell):
        cell = _NEXT_NUMBER.sub("|", cell)
    if commas and _SLASHED.fullmatch(cell):
        cell = cell.replace("/", "|")
    pieces = _BETWEEN_ITEMS.split(_COMMAS.sub("|", cell) if commas else cell)
    items = filter(None, (tidy(_ITEM_NUMBER.sub("", piece)) for piece in pieces))
    return list({key_of(item): item for item in items}.values())


def near_twins(names: Counter[str]) -> dict[str, str]:
    """Names that differ from a commoner one only in punctuation, order, endings or one slip."""
    first_with: dict[str, str] = {}
    by_slip: dict[str, list[str]] = defaultdict(list)
    twins = {}
    for name, _count in names.most_common():
        words = fold(name).split()
        squashed = "".join(words)
        stems = " ".join(sorted(_ENDING.sub("", word) for word in words))
        slips = list(_slips(words))
        # Two names that each lose another letter, as "inlet" and "inset", may be different parts.
        twin = first_with.get(squashed) or first_with.get(stems)
        twin = twin or next((first_with[slip] for slip in slips if slip in first_with), None)
        twin = twin or next(iter(by_slip.get(squashed, ())), None)
        if twin is None:
            first_with[squashed] = first_with[stems] = name
            for slip in slips:
                by_slip[slip].append(name)
        elif key_of(twin) != key_of(name):
            twins[name] = twin
    return twins


def _slips(words: list[str]) -> Iterator[str]:
    """The name with one inner letter of a long word dropped, or two swapped."""
    for index, word in enumerate(words):
        if len(word) >= _SHORTEST_WITH_A_SLIP and word.isalpha():
            before, after = "".join(words[:index]), "".join(words[index + 1 :])
            for at in range(1, len(word) - 1):
                yield before + word[:at] + word[at + 1 :] + after
                yield before + word[:at] + word[at + 1] + word[at] + word[at + 2 :] + after
