"""What is known of components before any card: their names, and the trade's words for them."""

from collections.abc import Iterable, Mapping
from functools import cache

from fleet.writes.starter_trees import CATALOGUES
from reliability.sorting.trade_words import TRADE_WORDS
from reliability.stats.texts.words import Words, subject, words_of

# A fleet may draw its lines elsewhere than the catalogue does, so its own cards weigh more.
TRADE_WEIGHT = 0.5


def seeds(names: Mapping[int, Iterable[str]]) -> dict[tuple[Words, int], float]:
    """Examples to learn from, given each component's code, name and aliases.

    A component that is an entry of a catalogue, by any of its names, gets that entry's words.
    An assembly also gets those of its parts that the fleet does not tell apart.
    """
    own = {pk: {words_of(name) for name in given} - {()} for pk, given in names.items()}
    by_subject = {subject(line): pk for pk, lines in own.items() for line in lines}
    owners = {
        code: owner
        for code, (synonyms, _belongings) in _entries().items()
        for owner in [by_subject[key] for key in map(subject, synonyms) if key in by_subject][:1]
    }
    for catalogue in CATALOGUES.values():
        for assembly in catalogue.assemblies:
            if assembly.code in owners:
                owners = {part.code: owners[assembly.code] for part in assembly.parts} | owners
    found = {
        (line, owner): TRADE_WEIGHT
        for code, owner in owners.items()
        for lines in _entries()[code]
        for line in lines
        if subject(line) not in by_subject or by_subject[subject(line)] == owner
    }
    return found | {(line, pk): 1.0 for pk, lines in own.items() for line in lines}


@cache
def _entries() -> dict[str, tuple[list[Words], list[Words]]]:
    def lines(phrases: str) -> list[Words]:
        return [line for phrase in phrases.split(",") if subject(line := words_of(phrase))]

    parted = {code: phrases.partition("|") for code, phrases in TRADE_WORDS.items()}
    return {code: (lines(f"{code},{one}"), lines(two)) for code, (one, _, two) in parted.items()}
