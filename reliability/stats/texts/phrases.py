"""The phrases that lines repeat, as names for components."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from reliability.stats.texts.words import Words, is_fault, stem

LONGEST = 3
FEWEST_CARDS = 2


def repeated_phrases(
    lines: Sequence[Words], cards: np.ndarray, worth: np.ndarray, count: int
) -> list[str]:
    """Each in turn covers the most worth that no earlier phrase does, times its length.

    So "boom cylinder" beats "cylinder" wherever it is in over half of that word's lines.
    """
    found: dict[frozenset[str], set[int]] = defaultdict(set)
    spellings: dict[frozenset[str], Counter[str]] = defaultdict(Counter)
    for row, line in enumerate(lines):
        words = [word for word in line if not is_fault(word)]
        for size in range(1, LONGEST + 1):
            for at in range(len(words) - size + 1):
                phrase = words[at : at + size]
                if len(key := frozenset(map(stem, phrase))) == size:
                    found[key].add(row)
                    spellings[key][" ".join(phrase)] += cards[row]
    rows = {key: list(held) for key, held in found.items()}
    rows = {key: held for key, held in rows.items() if cards[held].sum() >= FEWEST_CARDS}
    left, open_cards, phrases = worth.copy(), cards.copy(), list[str]()
    while rows and len(phrases) < count:
        best = max(rows, key=lambda key: len(key) * left[rows[key]].sum())
        held = rows.pop(best)
        if open_cards[held].sum() >= FEWEST_CARDS:
            phrases.append(spellings[best].most_common(1)[0][0])
            left[held], open_cards[held] = 0, 0
            rows = {k: v for k, v in rows.items() if open_cards[v].sum() >= FEWEST_CARDS}
    return phrases
