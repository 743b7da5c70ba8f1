"""Which lines to ask a person about, and which others one answer settles."""

from collections.abc import Sequence

import numpy as np

from reliability.stats.texts.features import features_of
from reliability.stats.texts.words import Words, subject

CANDIDATES = 1000
ALIKE = 0.55


def worth_of(cards: np.ndarray, costs: np.ndarray, money: float) -> np.ndarray:
    """A blend of each line's share of the cards and, by the weight `money`, of the costs."""
    costs = np.maximum(costs, 0)
    return (1 - money) * cards / max(cards.sum(), 1) + money * costs / (costs.sum() or 1)


def most_worth_asking(
    lines: Sequence[Words], worth: np.ndarray, answered: Sequence[Words], count: int, power: int = 1
) -> list[int]:
    """Each in turn is the line that best stands for the most worth that none stands for yet.

    One stands for another by their likeness to this `power`: the higher, the closer they must be.
    """
    features, total = features_of([*lines, *answered]), len(lines) + len(answered)
    covered = np.zeros(len(lines), np.float32)
    for start in range(len(lines), total, CANDIDATES):
        known = features.likeness(np.arange(start, min(start + CANDIDATES, total)), len(lines))
        covered = np.maximum(covered, known.max(axis=1) ** power)
    # Of lines that are all stood for, the weightiest still comes first.
    covered *= 0.99
    candidates = np.argsort(worth * (covered - 1), kind="stable")[: max(CANDIDATES, count)]
    likeness, worth = features.likeness(candidates, len(lines)) ** power, worth.astype(np.float32)
    gains = worth @ np.maximum(likeness - covered[:, None], 0)
    chosen = []
    for _ in range(min(count, len(candidates))):
        best = int(gains.argmax())
        chosen.append(int(candidates[best]))
        rows = np.flatnonzero(likeness[:, best] > covered)
        old, new = covered[rows, None], likeness[rows, best, None]
        gains -= worth[rows] @ (np.clip(likeness[rows], old, new) - old)
        gains[best], covered[rows] = -np.inf, new[:, 0]
    return chosen


def alike(lines: Sequence[Words], head: int, first: np.ndarray) -> list[int]:
    """That line, then those on the same subject, or close to it with the same `first` guess."""
    likeness = features_of(lines).likeness(np.array([head]), len(lines))[:, 0]
    about = subject(lines[head])
    same = np.array([bool(about) and subject(line) == about for line in lines])
    rows = np.flatnonzero(same | ((likeness >= ALIKE) & (first == first[head])))
    return [head, *(row for row in rows[np.argsort(-likeness[rows])].tolist() if row != head)]
