"""
A polynomial matrix as arrays of terms.

The exponents of a term are the digits of one number, its *shift*, in the mixed radix of the
lifting degrees, with x_1 lowest. The term's block has the 1 of its first column in that row.
"""

from dataclasses import dataclass
from math import gcd, prod
from typing import Any

import numpy as np
from sage.arith.misc import divisors

from ..binary.incidence import Array, Incidence, odd_ones_out, rotate
from ..support.arguments import (
    STORED_LIMIT,
    check_entries,
    check_shape,
    integer,
    is_integer,
    sequence,
)

Degrees = tuple[int, ...]


def as_degrees(degrees: Any) -> Degrees:
    """Read lifting degrees ``(t_1, ..., t_K)``, or a single one."""
    listed = [degrees] if is_integer(degrees) else sequence(degrees, "the lifting degrees")
    if not listed:
        raise ValueError("expected at least one lifting degree")
    return tuple(integer(t, "a lifting degree", 1) for t in listed)


def strides(degrees: Degrees) -> list[int]:
    """Return the size of the blocks that each level shifts."""
    return [prod(degrees[:level]) for level in range(len(degrees))]


def add_shifts(degrees: Degrees, a: Array, b: Array, sign: int = 1) -> Array:
    """Multiply monomials, or with ``sign=-1`` divide them."""
    total = np.zeros(np.broadcast_shapes(a.shape, b.shape), np.int64)
    for stride, t in zip(strides(degrees), degrees):
        total += (a // stride + sign * (b // stride)) % t * stride
    return total


@dataclass(frozen=True, eq=False)
class Terms:
    """Term i lies in entry ``(rows[i], columns[i])`` and has shift ``shifts[i]``. None repeats."""

    shape: tuple[int, int]
    degrees: Degrees
    rows: Array
    columns: Array
    shifts: Array

    @classmethod
    def from_table(cls, shifts: Array, degrees: Degrees) -> "Terms":
        """Make a matrix of monomials; a negative shift stands for a zero entry."""
        rows, columns = np.nonzero(shifts >= 0)
        height, width = shifts.shape
        return cls((height, width), degrees, rows, columns, shifts[rows, columns].astype(np.int64))

    @classmethod
    def summed(cls, shape: tuple[int, int], degrees: Degrees, places: Any, shifts: Any) -> "Terms":
        """Add up terms, whose ``places`` count the entries row by row."""
        size = prod(degrees)
        keys = odd_ones_out(np.asarray(places, np.int64) * size + np.asarray(shifts, np.int64))
        rows, columns = divmod(keys // size, max(shape[1], 1))
        return cls(shape, degrees, rows, columns, keys % size)

    @classmethod
    def from_binary(cls, ones: Incidence, degrees: Degrees) -> "Terms":
        """Read the first column of every block, and check the other columns against it."""
        size = prod(degrees)
        if ones.height % size or ones.length % size:
            raise ValueError(
                f"a {ones.height} x {ones.length} matrix does not split into blocks of size "
                f"{size}, the product of the lifting degrees"
            )
        shape = (ones.height // size, ones.length // size)
        (rows, row), (columns, column) = divmod(ones.rows(), size), divmod(ones.columns, size)
        blocks = rows * shape[1] + columns
        keys, counts = np.unique(
            blocks * size + add_shifts(degrees, row, column, -1), return_counts=True
        )
        for key in keys[counts != size][:1]:
            j, ell = divmod(int(key) // size, shape[1])
            raise ValueError(
                f"block ({j}, {ell}), of size {size} at row {j * size} and column {ell * size}, "
                f"is not a sum of shifts with lifting degrees {degrees}"
            )
        return cls(shape, degrees, keys // size // shape[1], keys // size % shape[1], keys % size)

    @property
    def block_size(self) -> int:
        return prod(self.degrees)

    def binary_shape(self) -> tuple[int, int]:
        return self.shape[0] * self.block_size, self.shape[1] * self.block_size

    def expanded(self) -> Incidence:
        size = self.block_size
        check_shape(*self.binary_shape(), len(self.shifts) * size)
        within = np.arange(size)
        rows = self.rows[:, None] * size + add_shifts(self.degrees, self.shifts[:, None], within)
        return Incidence.from_ones(self.binary_shape(), rows, self.columns[:, None] * size + within)

    def transposed(self) -> "Terms":
        """Return the terms of the transposed binary matrix."""
        inverses = add_shifts(self.degrees, np.zeros_like(self.shifts), self.shifts, -1)
        return Terms(self.shape[::-1], self.degrees, self.columns, self.rows, inverses)

    def stacked(self, other: "Terms") -> "Terms":
        rows = np.concatenate([self.rows, other.rows + self.shape[0]])
        rest = (
            np.concatenate(pair)
            for pair in ((self.columns, other.columns), (self.shifts, other.shifts))
        )
        return Terms((self.shape[0] + other.shape[0], self.shape[1]), self.degrees, rows, *rest)

    def weights(self) -> Array:
        """Return the number of terms of each entry."""
        check_entries("weight matrix", *self.shape, STORED_LIMIT)
        places = self.rows * self.shape[1] + self.columns
        return np.bincount(places, minlength=prod(self.shape)).reshape(self.shape)

    def lowered(self, levels: int) -> "Terms":
        """Expand all but the first ``levels`` variables."""
        inner, outer = self.degrees[:levels], self.degrees[levels:]
        if not outer:
            return self
        size = prod(outer)
        check_shape(*self.binary_shape(), len(self.shifts) * size)
        within = np.arange(size)
        high, low = divmod(self.shifts[:, None], prod(inner))
        return Terms(
            (self.shape[0] * size, self.shape[1] * size),
            inner,
            (self.rows[:, None] * size + add_shifts(outer, high, within)).ravel(),
            (self.columns[:, None] * size + within).ravel(),
            np.repeat(low, size),
        )

    def entry_weights(self) -> Array:
        """Return the number of terms of each nonzero entry."""
        return np.unique(self.rows * self.shape[1] + self.columns, return_counts=True)[1]


def find_degrees(ones: Incidence) -> Degrees:
    """Return the lifting degrees with the largest product, on as few levels as possible."""
    if ones.height == 0 or ones.length == 0:
        return ()
    rows, columns = ones.rows(), ones.columns.astype(np.int64)
    keys = rows * ones.length + columns

    def keeps_ones(stride: int, degree: int, sample: slice) -> bool:
        images = rotate(rows[sample], stride, degree) * ones.length
        images += rotate(columns[sample], stride, degree)
        return np.array_equal(keys[np.searchsorted(keys, images) % max(1, len(keys))], images)

    # Each level is a symmetry of its own, so the best way to reach a block size is all we keep.
    sizes = [int(size) for size in divisors(gcd(*ones.shape))]
    few = slice(None, None, 1 + len(keys) // 256)
    best: dict[int, Degrees] = {1: ()}
    for size in sizes[1:]:
        ways = [(*best[s], size // s) for s in best if size % s == 0]
        for way in sorted(ways, key=lambda way: (len(way), [-t for t in way])):
            stride = size // way[-1]
            if keeps_ones(stride, way[-1], few) and keeps_ones(stride, way[-1], slice(None)):
                best[size] = way
                break
    return best[max(best)]


def shift_symmetries(length: int, degrees: Degrees) -> list[Array]:
    """Return the column permutation of each level of a quasi-cyclic matrix."""
    columns = np.arange(length, dtype=np.int32)
    return [rotate(columns, stride, t) for stride, t in zip(strides(degrees), degrees)]
