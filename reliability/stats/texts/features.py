"""TF-IDF over the character n-grams within words, and over pairs of word beginnings."""

from collections.abc import Sequence, Sized
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, pairwise
from zlib import crc32

import numpy as np
from scipy import sparse

from reliability.stats.texts.words import Words

GRAMS = (3, 4, 5)
BEGINNING = 4


@dataclass(frozen=True)
class Vocabulary:
    """The hashes of the known features, ascending, with their inverse document frequencies."""

    hashes: np.ndarray
    idf: np.ndarray

    @cached_property
    def usual_idf(self) -> float:
        return float(np.median(self.idf)) if len(self.idf) else 1.0


@dataclass(frozen=True)
class Features:
    """Lines × features with rows of length 1, as `terms @ grams`.

    A line has a few terms, words and pairs, but dozens of n-grams: a product that goes through
    the two factors takes a fraction of the time.
    """

    terms: sparse.csr_array
    grams: sparse.csr_array
    vocabulary: Vocabulary

    @cached_property
    def _transposed(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        return self.grams.T.tocsr(), self.terms.T.tocsr()

    def times(self, weights: np.ndarray) -> np.ndarray:
        return self.terms @ (self.grams @ weights)

    def transposed_times(self, values: np.ndarray) -> np.ndarray:
        grams, terms = self._transposed
        return grams @ (terms @ values)

    def likeness(self, rows: np.ndarray, first: int) -> np.ndarray:
        """The cosine between each of the `first` lines and each of these."""
        return self.terms[:first] @ (self.grams @ (self.terms[rows] @ self.grams).T).toarray()


def features_of(lines: Sequence[Words], known: Vocabulary | None = None) -> Features:
    """Without `known`, the lines give the vocabulary.

    A feature that is not known still counts in a line's length, so strange words weaken it.
    """
    numbers: dict[str, int] = {}
    rows = [[numbers.setdefault(term, len(numbers)) for term in _terms(line)] for line in lines]
    terms = _ones(np.fromiter(chain.from_iterable(rows), np.int32), rows, len(numbers))
    hashed = [_hashes(term) for term in numbers]
    flat = np.fromiter(chain.from_iterable(hashed), np.uint32)
    hashes, column = np.unique(flat, return_inverse=True)
    grams = _ones(column, hashed, len(hashes))
    counts = terms @ grams
    if known is None:
        lines_with = np.bincount(counts.indices, minlength=len(hashes))
        idf = 1 + np.log((1 + len(lines)) / (1 + lines_with))
        known = Vocabulary(hashes, idf.astype(np.float32))
    place = known.hashes.searchsorted(hashes)
    found = np.flatnonzero(known.hashes.searchsorted(hashes, "right") > place)
    place = place[found]
    idf = np.full(len(hashes), known.usual_idf, np.float32)
    idf[found] = known.idf[place]
    length = np.sqrt(counts.power(2) @ idf**2)
    terms.data /= np.repeat(length, np.diff(terms.indptr))
    to_known = sparse.csr_array((idf[found], (found, place)), (len(hashes), len(known.hashes)))
    return Features(terms, grams @ to_known, known)


def _terms(line: Words) -> list[str]:
    pairs = [f"{one[:BEGINNING]} {other[:BEGINNING]}" for one, other in pairwise(line)]
    return list(dict.fromkeys([*line, *pairs]))


@lru_cache(100_000)
def _hashes(term: str) -> tuple[int, ...]:
    if " " in term:
        return (crc32(term.encode()),)
    word = f"<{term}>"
    grams = {word[at : at + size] for size in GRAMS for at in range(len(word) - size + 1)}
    return tuple(sorted(crc32(gram.encode()) for gram in grams))


def _ones(columns: np.ndarray, rows: Sequence[Sized], width: int) -> sparse.csr_array:
    ends = np.cumsum([0, *map(len, rows)])
    return sparse.csr_array((np.ones(len(columns), np.float32), columns, ends), (len(rows), width))
