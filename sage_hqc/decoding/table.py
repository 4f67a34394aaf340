"""A table of the lightest error for each syndrome, for as many errors as is cheap."""

from math import comb

import numpy as np

from ..binary.incidence import Array, Incidence
from .algorithms import Algorithm

# A million errors are tabled in about 0.1 s and 30 MB.
MOST_ERRORS = 2**20
# Up to this rank the table may take what it needs to hold every syndrome.
COMPLETE_RANK = 16


def affordable_radius(length: int) -> int:
    """Return the largest weight up to which all errors fit in the table; at least 1."""
    radius, size = 1, 1 + length
    while radius < length and (size := size + comb(length, radius + 1)) <= MOST_ERRORS:
        radius += 1
    return radius


class ErrorTable:
    """
    Errors by a 64-bit linear hash of their syndrome. Each is an earlier one and one more column.

    ``radius`` is the largest weight up to which no two errors share a hash. So it is proven, and
    it is (d - 1) / 2 if the table reaches that far.
    """

    def __init__(self, checks: Incidence, complete: bool) -> None:
        by_column = checks.transposed()
        salts = np.random.default_rng(0).integers(2**63, size=checks.height)
        sums = np.concatenate([[0], np.bitwise_xor.accumulate(salts[by_column.columns])])
        self._hashes = sums[by_column.starts[1:]] ^ sums[by_column.starts[:-1]]
        keys, self._parents, self._columns = np.zeros(1, np.int64), np.zeros(1, int), np.full(1, -1)
        self.radius, first, collided = 0, 0, False
        while first < len(keys) and (complete or not collided):
            choices = checks.length - 1 - self._columns[first:]
            if first and choices.sum() > (
                16 * MOST_ERRORS if complete else MOST_ERRORS - len(keys)
            ):
                break
            parents = np.repeat(np.arange(first, len(keys)), choices)
            columns = (
                np.arange(len(parents)) - np.repeat(np.cumsum(choices), choices) + checks.length
            )
            first, keys = len(keys), np.concatenate([keys, keys[parents] ^ self._hashes[columns]])
            # The first error of each syndrome is a lightest one, and so is what it was made from.
            kept = np.sort(np.unique(keys, return_index=True)[1])
            collided |= len(kept) < len(keys)
            self.radius += len(kept) > first and not collided
            keys, fresh = keys[kept], kept[first:] - first
            self._parents = np.concatenate([self._parents, parents[fresh]])
            self._columns = np.concatenate([self._columns, columns[fresh]])
        self._order = np.argsort(keys)
        self._keys = keys[self._order]

    def correct(self, words: Array) -> tuple[Array, Array]:
        """Return the words less their tabled errors, and which of them had none."""
        keys = np.bitwise_xor.reduce(np.where(words, self._hashes[:, None], 0), axis=0)
        places = np.searchsorted(self._keys, keys) % len(self._keys)
        missing = self._keys[places] != keys
        errors, words = np.where(missing, 0, self._order[places]), words.copy()
        while len(frames := np.flatnonzero(errors)):
            words[self._columns[errors[frames]], frames] ^= True
            errors = self._parents[errors]
        return words, missing


class TableLookup(Algorithm):
    """Looks a word up, and hands those that are not in the table to another algorithm."""

    def __init__(self, checks: Incidence, table: ErrorTable, otherwise: Algorithm) -> None:
        super().__init__(checks)
        self._table, self._otherwise = table, otherwise

    def decode(self, words: Array) -> Array:
        words, missing = self._table.correct(words)
        if missing.any():
            words[:, missing] = self._otherwise.decode(words[:, missing])
        return words
