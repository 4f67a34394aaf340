"""Convert between the binary matrices and vectors that users hold and our own arrays."""

from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.modules.free_module import VectorSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.structure.element import Matrix, Vector

from ..support.arguments import DENSE_LIMIT, check_entries, check_shape, describe, sequence
from .incidence import Array, Incidence

GF2 = GF(2)


def as_incidence(H: Any) -> Incidence:
    """Read a Sage, NumPy or SciPy matrix, or nested lists, with entries 0 and 1."""
    if isinstance(H, Incidence):
        return H
    if isinstance(H, Matrix):
        shape, rows, columns, values = _sage_entries(H)
    elif hasattr(H, "tocoo"):
        shape, rows, columns, values = _scipy_entries(H)
    else:
        shape, rows, columns, values = _array_entries(H)
    for at in np.flatnonzero(values != 1)[:1]:
        raise ValueError(
            f"the matrix is not binary: entry ({rows[at]}, {columns[at]}) is {values[at]}"
        )
    return Incidence.from_ones(shape, rows, columns)


_Entries = tuple[tuple[int, int], Array, Array, Array]


def _sage_entries(H: Any) -> _Entries:
    check_shape(*H.dimensions())
    ring = H.base_ring()
    if ring.characteristic() != 0 and ring.is_finite() and ring.cardinality() > 2:
        raise ValueError(f"the matrix is not binary: it is over {ring}; use change_ring(GF(2))")
    places = H.nonzero_positions(copy=False)
    rows, columns = np.array(places, np.int64).reshape(-1, 2).T
    values = np.ones(len(places), np.int8 if ring is GF2 else object)
    if ring is not GF2:
        values[:] = [H[place] for place in places]
    return H.dimensions(), rows, columns, values


def _scipy_entries(H: Any) -> _Entries:
    if len(H.shape) != 2:
        raise ValueError(f"a matrix has 2 dimensions, not {len(H.shape)}")
    check_shape(*H.shape)
    entries = H.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return entries.shape, entries.row, entries.col, entries.data


def _array_entries(H: Any) -> _Entries:
    if isinstance(H, list | tuple):
        if not all(hasattr(row, "__len__") and not isinstance(row, str) for row in H):
            raise TypeError("the matrix must be a list of rows, each a list of zeros and ones")
        if len({len(row) for row in H}) > 1:
            raise ValueError("the rows of the matrix have different lengths")
        H = np.array([list(row) for row in H], object)
    elif not isinstance(H, np.ndarray):
        raise TypeError(
            f"expected a Sage, NumPy or SciPy matrix or a list of rows, not {describe(H)}"
        )
    if H.ndim != 2:
        raise ValueError(f"a matrix has 2 dimensions, not {H.ndim}")
    if H.dtype.kind not in "biufO":
        raise TypeError(f"the matrix must hold numbers, not entries of type {H.dtype}")
    check_shape(*H.shape)
    rows, columns = np.nonzero(np.asarray(H) != 0)
    return H.shape, rows, columns, np.asarray(H)[rows, columns]


def sage_matrix(ones: Incidence, sparse: bool = False) -> Any:
    """Return a new matrix over GF(2)."""
    one = GF2.one()
    if sparse:
        places = zip(ones.rows().tolist(), ones.columns.tolist())
        return matrix(GF2, *ones.shape, dict.fromkeys(places, one), sparse=True)
    check_entries("dense matrix", *ones.shape, DENSE_LIMIT)
    result = matrix(GF2, *ones.shape)
    for row in range(ones.height):
        for column in ones.row(row).tolist():
            result[row, column] = one
    return result


def binary_rank(ones: Incidence) -> int:
    """Return the rank over GF(2)."""
    return int(sage_matrix(ones).rank())


def binary_vector(length: int, support: Any) -> Any:
    """Return the vector over GF(2) with ones at ``support``."""
    word = VectorSpace(GF2, length)(0).__copy__()
    for place in np.asarray(support).tolist():
        word[place] = 1
    return word


def immutable(value: Any) -> Any:
    """Freeze a Sage matrix or vector, and return it."""
    value.set_immutable()
    return value


def word_bits(word: Any, length: int, name: str = "the word") -> Array:
    """Read a vector over GF(2), or any sequence of zeros and ones, as a Boolean array."""
    is_vector = isinstance(word, Vector) and word.base_ring() is GF2
    entries = word if is_vector else sequence(word, name)
    if len(entries) != length:
        raise ValueError(f"{name} has length {len(entries)}, but it must have length {length}")
    if is_vector:
        bits = np.zeros(length, bool)
        bits[word.support()] = True
        return bits
    characteristics = {x.parent().characteristic() for x in entries if hasattr(x, "parent")}
    if characteristics - {0, 2} or not all(x == 0 or x == 1 for x in entries):
        raise ValueError(f"{name} must be over GF(2)")
    return np.array([x == 1 for x in entries], bool)
