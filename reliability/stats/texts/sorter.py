"""Ridge regression from a line's features to its component."""

import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from hashlib import blake2b

import numpy as np
from scipy import sparse

from reliability.stats.texts.features import Features, Vocabulary, features_of
from reliability.stats.texts.words import Words, subject

# Where a line has no such suggestion.
NOTHING = -1
SUGGESTIONS = 3
# Scores are near 1 for a line's own component, and near 0 for the others.
SURE_LEAD = 0.5
WEAKEST = 0.001
PENALTY = 0.5
TOLERANCE = 0.01
MOST_ITERATIONS = 60
CHUNK = 20_000
MOST_PACKED_WEIGHTS = 200_000

# How often each line went with each label.
Examples = Mapping[tuple[Words, int], float]


@dataclass(frozen=True)
class Suggestions:
    """For each line three labels, the best first, and whether the first can be relied on."""

    labels: np.ndarray
    sure: np.ndarray


@dataclass(frozen=True)
class Sorter:
    labels: np.ndarray
    vocabulary: Vocabulary
    # Features × labels.
    weights: np.ndarray | sparse.csr_array
    # The claims of the names that no card has given to another label.
    named: np.ndarray

    def suggest(self, lines: Sequence[Words]) -> Suggestions:
        """A label is sure if it leads by far, or if the line names it and nothing else."""
        labels = np.full((len(lines), SUGGESTIONS), NOTHING, np.int64)
        sure = np.zeros(len(lines), bool)
        padded = np.r_[self.labels, [NOTHING] * SUGGESTIONS]
        for start in range(0, len(lines), CHUNK):
            rows = slice(start, start + CHUNK)
            scores = features_of(lines[rows], self.vocabulary).times(self.weights)
            scores = scores if isinstance(scores, np.ndarray) else scores.toarray()
            scores = np.pad(scores, ((0, 0), (0, SUGGESTIONS)), constant_values=-np.inf)
            best = np.argsort(-scores, axis=1)[:, :SUGGESTIONS]
            top = np.take_along_axis(scores, best, axis=1)
            labels[rows] = np.where(top[:, :1] > WEAKEST, padded[best], NOTHING)
            sure[rows] = top[:, 0] - np.maximum(top[:, 1], 0) >= SURE_LEAD
        claims = [_claim(line, label) for line, label in zip(lines, labels[:, 0], strict=True)]
        return Suggestions(labels, sure | np.isin(np.array(claims, np.uint64), self.named))

    def pack(self) -> bytes:
        """With its largest weights alone, so that it is quick to load."""
        weights = sparse.csr_array(self.weights)
        sizes = np.abs(weights.data)
        if len(sizes) > MOST_PACKED_WEIGHTS:
            least = np.partition(sizes, -MOST_PACKED_WEIGHTS)[-MOST_PACKED_WEIGHTS]
            weights.data[sizes < least] = 0
            weights.eliminate_zeros()
        arrays = (self.labels, self.named, self.vocabulary.hashes, self.vocabulary.idf)
        np.savez(file := io.BytesIO(), *arrays, weights.data, weights.indices, weights.indptr)
        return file.getvalue()

    @classmethod
    def unpack(cls, packed: bytes) -> "Sorter":
        labels, named, hashes, idf, *parts = np.load(io.BytesIO(packed)).values()
        weights = sparse.csr_array(tuple(parts), (len(hashes), len(labels)))
        return cls(labels, Vocabulary(hashes, idf), weights, named)


def learn(names: Examples, cards: Examples | None = None) -> Sorter:
    """From the labels' names and from cards. A line that went with several labels is split."""
    cards = cards or {}
    examples = {key: names.get(key, 0) + cards.get(key, 0) for key in (*names, *cards) if key[0]}
    totals: dict[Words, float] = defaultdict(float)
    for (line, _label), count in examples.items():
        totals[line] += count
    rows = {line: row for row, line in enumerate(totals)}
    labels = np.unique(np.array([label for _line, label in examples], np.int64))
    targets = np.zeros((len(rows), len(labels)), np.float32)
    for (line, label), count in examples.items():
        targets[rows[line], labels.searchsorted(label)] = count / totals[line]
    features = features_of(list(rows))
    # A line that is repeated weighs more, but must not drown all that are like it.
    counts = np.array(list(totals.values()), np.float32)
    penalties = PENALTY / np.minimum(counts, 1 + np.log(np.maximum(counts, 1)))
    dual = _solve(features, penalties[:, None], targets)
    return Sorter(
        labels, features.vocabulary, features.transposed_times(dual), _undisputed(names, examples)
    )


def _undisputed(names: Examples, examples: Examples) -> np.ndarray:
    labels: dict[frozenset[str], set[int]] = defaultdict(set)
    for line, label in examples:
        labels[subject(line)].add(label)
    labels.pop(frozenset(), None)
    claims = [_claim(line, label) for line, label in names if labels[subject(line)] == {label}]
    return np.array(claims, np.uint64)


def _claim(line: Words, label: int) -> int:
    """A hash of "this subject is that label"."""
    said = " ".join([str(label), *sorted(subject(line))])
    return int.from_bytes(blake2b(said.encode(), digest_size=8).digest())


def _solve(features: Features, penalties: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """(X Xᵀ + diag(penalties)) A = targets, by conjugate gradients on all columns at once."""

    def dot(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return np.einsum("ij,ij->j", one, other) + np.float32(1e-20)

    solution, residual, direction = np.zeros_like(targets), targets.copy(), targets.copy()
    size = dot(residual, residual)
    enough = size * TOLERANCE**2
    for _ in range(MOST_ITERATIONS):
        if (size <= enough).all():
            break
        image = features.times(features.transposed_times(direction)) + penalties * direction
        step = size / dot(direction, image)
        solution += step * direction
        residual -= step * image
        size, before = dot(residual, residual), size
        direction = residual + size / before * direction
    return solution
