"""Frames made of arrays as they are, in which a column of one value is held only once.

Most columns of most cards are alike from top to bottom. Such a column is an ordinary array to
whoever reads it, and these functions do their work on it without going through its rows.
"""

from typing import Any

import numpy as np
import pandas as pd

Arrays = dict[str, np.ndarray]


def constant(values: np.ndarray, size: int) -> np.ndarray:
    """The first of these values, so many times."""
    return np.broadcast_to(values[:1].copy(), size)


def is_constant(values: np.ndarray) -> bool:
    return len(values) > 0 and values.strides == (0,)


def holds(column: Any, *texts: str) -> np.ndarray:
    """Which rows of a column hold one of these texts."""
    values = np.asarray(column)
    if is_constant(values):
        return np.full(len(values), values[0] in texts)
    found = np.zeros(len(values), dtype=bool)
    for text in texts:
        found |= values == str(text)
    return found


def taken(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    return constant(values, len(rows)) if is_constant(values) else values[rows]


def joined(*columns: np.ndarray) -> np.ndarray:
    filled = [values for values in columns if len(values)]
    if filled and all(is_constant(values) and _alike(values, filled[0]) for values in filled):
        return constant(filled[0], sum(map(len, filled)))
    return np.concatenate(columns)


def _alike(one: np.ndarray, other: np.ndarray) -> bool:
    return bool(one[0] == other[0] or (pd.isna(one[0]) and pd.isna(other[0])))


def frame_of(arrays: Arrays, index: pd.Index) -> pd.DataFrame:
    """The arrays as they are: not copied, and with text left as objects."""
    columns = {
        name: pd.Series(array, index, object, copy=False) if array.dtype == object else array
        for name, array in arrays.items()
    }
    return pd.DataFrame(columns, index=index, copy=False)


def rows_at(frame: pd.DataFrame, rows: np.ndarray) -> pd.DataFrame:
    """As `frame.take(rows)`."""
    arrays = {str(name): taken(np.asarray(column), rows) for name, column in frame.items()}
    return frame_of(arrays, frame.index[rows])
