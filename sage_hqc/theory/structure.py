"""Block rows, symmetries and overlaps of a parity-check matrix."""

from typing import Any

import numpy as np

from ..fields import add_indices, multiplication_map, primitive_element
from ..incidence import Array, Incidence
from ..symbolic.terms import Degrees, rotate, strides


def find_block_rows(checks: Incidence) -> list[list[int]]:
    """Greedily find disjoint sets of checks that each hold every column once."""
    unused = np.flatnonzero(checks.row_weights()).tolist()
    block_rows: list[list[int]] = []
    for _ in range(int(checks.column_weights().min())):
        covered = np.zeros(checks.length, bool)
        taken, missing = [], checks.length
        for check in unused:
            columns = checks.row(check)
            if not covered[columns].any():
                covered[columns] = True
                taken.append(check)
                missing -= len(columns)
                if not missing:
                    break
        if missing:
            break
        block_rows.append(taken)
        unused = np.setdiff1d(unused, taken).tolist()
    return block_rows


def shift_symmetries(length: int, degrees: Degrees) -> list[Array]:
    """Return the column permutation of each level of a quasi-cyclic matrix."""
    columns = np.arange(length, dtype=np.int32)
    return [rotate(columns, stride, t) for stride, t in zip(strides(degrees), degrees)]


def affine_symmetries(F: Any, k: int) -> list[Array]:
    """Return generators of the maps m -> cm + b on the messages of a linear code."""
    p, q = int(F.characteristic()), int(F.order())
    columns = np.arange(q**k, dtype=np.int32)
    # Scaling conjugates these k translations into all the others.
    symmetries = [rotate(columns, q**j, p).astype(np.int32) for j in range(k)]
    times = multiplication_map(F, primitive_element(F))
    scaled = sum((times[columns // q**j % q] * q**j for j in range(k)), np.zeros_like(columns))
    return [*symmetries, scaled.astype(np.int32)]


def translated(F: Any, k: int, columns: Any, origin: int) -> list[int]:
    """Move a set of columns by the translation that takes ``origin`` to 0."""
    return add_indices(int(F.characteristic()), k * int(F.degree()), columns, origin, -1).tolist()


def largest_overlap(checks: Incidence, stride: int = 1) -> int:
    """
    Return the most checks that two columns share, trying one column in every ``stride``.

    On a large matrix where that is too many to be of use, return an upper bound instead.
    """
    H = checks.to_scipy()
    by_column = H.T.tocsr()
    firsts = np.arange(0, checks.length, stride)
    weights = checks.column_weights()
    step = max(1, 2**22 // max(1, int(weights.max()) * int(checks.row_weights().max(initial=0))))
    largest, lightest = 0, int(weights.min())
    for start in range(0, len(firsts), step):
        if 2 * largest > lightest:
            return int(weights.max())
        chosen = firsts[start : start + step]
        shared = (by_column[chosen] @ H).tocoo()
        largest = max(largest, int(shared.data[chosen[shared.row] != shared.col].max(initial=0)))
    return largest
