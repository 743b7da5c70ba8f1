"""Splits a line into the words that name a thing, and those for its side and the work done."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from reliability.stats.texts import lexicon

Words = tuple[str, ...]

# A line names its subject early. What follows is a story, which names everything.
MOST_CHARACTERS = 300
LONGEST_WORD = 30
# Letters, perhaps joined by slashes as in "L/H".
TOKEN = re.compile(r"[^\W\d_]+(?:/[^\W\d_]+)*")
CODE = re.compile(r"[^\W_]+")
LATIN, CYRILLIC = "abekmhopctyx", "авекмнорстух"
LOOKALIKES = (str.maketrans(LATIN, CYRILLIC), str.maketrans(CYRILLIC, LATIN))
ONE_ALPHABET = re.compile("[a-z/]+|[а-я/]+")
OPPOSITES = ({"left", "right"}, {"front", "rear"})


@dataclass(frozen=True, slots=True)
class Line:
    words: Words
    sides: frozenset[str]
    # "replaced", "repaired", or "" where the line does not say.
    remedy: str


def words_of(text: str) -> Words:
    """Those that may tell the component, with shorthand spelt out."""
    return tuple([word for token in _tokens(text) for word in _read(token).words])


def read_line(text: str) -> Line:
    tokens = [_read(token) for token in _tokens(text)]
    sides = {side for token in tokens for side in token.sides}
    sides = sides.difference(*(pair for pair in OPPOSITES if pair <= sides))
    remedy = next((token.remedy for token in tokens if token.remedy), "")
    return Line(words_of(text), frozenset(sides), remedy)


def position_among(positions: Sequence[str], sides: frozenset[str]) -> str:
    """The one position that these sides single out, or ""."""
    named = [
        position
        for position in positions
        if (own := read_line(lexicon.POSITION_CODES.get(position.casefold(), position)).sides)
        and own <= sides
    ]
    return named[0] if len(named) == 1 else ""


@lru_cache(100_000)
def stem(word: str) -> str:
    return lexicon.ENDING.sub("", word)


@lru_cache(100_000)
def is_fault(word: str) -> bool:
    return bool(lexicon.FAULTS.fullmatch(word))


def subject(words: Words) -> frozenset[str]:
    """What a line is about, whatever went wrong with it and in whatever order it is told."""
    return frozenset(stem(word) for word in words if not is_fault(word))


def keywords(text: str) -> frozenset[str]:
    """What a keyword rule is matched on: stems, and codes such as P0300."""
    codes = (code for code in CODE.findall(text[:MOST_CHARACTERS].casefold()) if not code.isalpha())
    return frozenset([*map(stem, words_of(text)), *codes])


def _tokens(text: str) -> list[str]:
    return TOKEN.findall(text[:MOST_CHARACTERS].casefold())


@lru_cache(100_000)
def _read(token: str) -> Line:
    token = token.replace("ё", "е")
    spellings = (token, *(token.translate(table) for table in LOOKALIKES))
    token = next(filter(ONE_ALPHABET.fullmatch, spellings), token)
    parts = [token] if token in lexicon.SHORTHAND else token.split("/")
    words, sides, remedy = [], set(), ""
    for word in " ".join(lexicon.SHORTHAND.get(part, part) for part in parts).split():
        if side := _which(lexicon.SIDES, word):
            sides.add(side)
        elif work := _which(lexicon.REMEDIES, word):
            remedy = remedy or work
        elif 1 < len(word) <= LONGEST_WORD and not lexicon.FILLERS.fullmatch(word):
            words.append(word)
    return Line(tuple(words), frozenset(sides), remedy)


def _which(lists: dict[str, re.Pattern[str]], word: str) -> str:
    return next((name for name, pattern in lists.items() if pattern.fullmatch(word)), "")
