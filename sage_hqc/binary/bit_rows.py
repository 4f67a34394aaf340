"""Linear algebra on binary vectors that are held as Python integers."""

from collections.abc import Iterable

import numpy as np

from .incidence import Array, Incidence


def packed(bits: Array) -> int:
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")


def unpacked(vector: int, length: int) -> Array:
    data = np.frombuffer(vector.to_bytes(-(-length // 8), "little"), np.uint8)
    return np.unpackbits(data, count=length, bitorder="little").astype(bool)


def reduced(basis: dict[int, int], vector: int) -> int:
    """Reduce a vector by a basis that is keyed by the length of its members."""
    while (other := basis.get(vector.bit_length())) is not None:
        vector ^= other
    return vector


def insert(basis: dict[int, int], vector: int) -> int:
    """Add a vector to a basis, and return what was new in it."""
    if vector := reduced(basis, vector):
        basis[vector.bit_length()] = vector
    return vector


def dependencies(by_column: Incidence, columns: Iterable[int]) -> list[int]:
    """Return a basis of the sums of these columns that vanish; bit i stands for the i-th."""
    listed = list(columns)
    basis: dict[int, int] = {}
    # Rows are numbered as they are met, so that a few columns of a tall matrix stay short.
    numbers: dict[int, int] = {}
    found = []
    for place, column in enumerate(listed):
        rows = (numbers.setdefault(row, len(numbers)) for row in by_column.row(column).tolist())
        vector = reduced(basis, sum(1 << row for row in rows) << len(listed) | 1 << place)
        if vector >> len(listed):
            basis[vector.bit_length()] = vector
        else:
            found.append(vector)
    return found
