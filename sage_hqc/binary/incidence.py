"""Sparse binary matrices as NumPy arrays: the form in which H travels inside the package."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support.arguments import check_shape

Array = NDArray[Any]


def odd_ones_out(keys: Array) -> Array:
    """Return, sorted, the values that occur an odd number of times."""
    keys = np.sort(keys)
    if np.any(keys[1:] == keys[:-1]):
        keys, counts = np.unique(keys, return_counts=True)
        keys = keys[counts % 2 == 1]
    return keys


@dataclass(frozen=True, eq=False)
class Incidence:
    """A binary matrix whose row ``i`` has its ones in ``columns[starts[i]:starts[i + 1]]``."""

    length: int
    starts: Array
    columns: Array

    @classmethod
    def from_ones(cls, shape: tuple[int, int], rows: Any, columns: Any) -> "Incidence":
        """Add up ones at the given places, modulo 2."""
        height, length = map(int, shape)
        check_shape(height, length, np.size(rows))
        keys = np.asarray(rows, np.int64) * length + np.asarray(columns, np.int64)
        keys = odd_ones_out(keys.ravel())
        starts = np.searchsorted(keys, np.arange(height + 1, dtype=np.int64) * length)
        return cls(length, starts.astype(np.int32), (keys % max(length, 1)).astype(np.int32))

    @classmethod
    def from_lists(cls, length: int, rows: Sequence[Collection[int]]) -> "Incidence":
        """Take the columns of each row."""
        owners = np.repeat(np.arange(len(rows)), [len(row) for row in rows] or 0)
        columns = np.fromiter(chain.from_iterable(rows), np.int64, len(owners))
        return cls.from_ones((len(rows), length), owners, columns)

    @property
    def height(self) -> int:
        return len(self.starts) - 1

    @property
    def shape(self) -> tuple[int, int]:
        return self.height, self.length

    def rows(self) -> Array:
        """Return the row of each entry of ``columns``."""
        return np.repeat(np.arange(self.height, dtype=np.int64), self.row_weights())

    def row(self, index: int) -> Array:
        return self.columns[self.starts[index] : self.starts[index + 1]]

    def row_weights(self) -> Array:
        return np.diff(self.starts)

    def column_weights(self) -> Array:
        return np.bincount(self.columns, minlength=self.length)

    def transposed(self) -> "Incidence":
        return Incidence.from_ones((self.length, self.height), self.columns, self.rows())

    def stacked(self, other: "Incidence") -> "Incidence":
        starts = np.concatenate([self.starts, other.starts[1:] + self.starts[-1]])
        return Incidence(self.length, starts, np.concatenate([self.columns, other.columns]))

    def has_same_ones(self, other: "Incidence") -> bool:
        return (
            self.length == other.length
            and np.array_equal(self.starts, other.starts)
            and np.array_equal(self.columns, other.columns)
        )

    def syndrome(self, word: Array) -> Array:
        """Multiply by a Boolean array."""
        parity = np.concatenate([[False], np.logical_xor.accumulate(word[self.columns])])
        return parity[self.starts[1:]] ^ parity[self.starts[:-1]]

    def annihilates(self, support: Any) -> bool:
        """Tell whether every row meets the set of columns an even number of times."""
        word = np.zeros(self.length, bool)
        word[np.asarray(support, np.int64)] = True
        return not self.syndrome(word).any()

    def to_scipy(self, dtype: Any = np.int32) -> Any:
        from scipy.sparse import csr_matrix

        ones = np.ones(len(self.columns), dtype)
        return csr_matrix((ones, self.columns, self.starts), shape=self.shape, copy=True)


def rotate(indices: Array, stride: int, degree: int) -> Array:
    """Move rows or columns one step on within their blocks at one level."""
    return indices + np.where(indices // stride % degree == degree - 1, 1 - degree, 1) * stride
