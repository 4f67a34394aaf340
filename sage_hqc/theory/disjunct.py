"""Disjunct matrices: no column is covered by a few others."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..binary.incidence import Incidence
from ..binary.matrices import as_incidence
from ..support.arguments import integer


def _overlaps(ones: Incidence, rows: Any, column: int) -> list[int]:
    """Return what the other columns share with this one, as distinct bit masks, largest first."""
    masks = np.zeros(ones.length, np.uint64 if len(rows) <= 64 else object)
    for bit, row in enumerate(rows):
        masks[ones.row(row)] |= masks.dtype.type(1 << bit)
    masks[column] = 0
    return sorted(set(masks[masks != 0].tolist()), key=int.bit_count, reverse=True)


def _can_cover(target: int, masks: list[int], count: int) -> bool:
    if not target:
        return True
    parts = sorted({mask & target for mask in masks} - {0}, key=int.bit_count, reverse=True)
    if sum(part.bit_count() for part in parts[:count]) < target.bit_count():
        return False
    lowest = target & -target
    return any(_can_cover(target & ~part, parts, count - 1) for part in parts if part & lowest)


def largest_disjunct(ones: Incidence, columns: Iterable[int], at_most: int) -> int:
    """Return the largest D <= ``at_most`` such that no D others cover one of ``columns``."""
    by_column = ones.transposed()
    for column in columns:
        rows = by_column.row(column)
        masks, target = _overlaps(ones, rows, column), 2 ** len(rows) - 1
        # A cover needs at most one column per row.
        while at_most >= 0 and _can_cover(target, masks, min(at_most, len(rows))):
            at_most = min(at_most, len(rows)) - 1
    return at_most


def is_disjunct(M: Any, D: Any) -> bool:
    r"""
    Return whether no column of ``M`` is covered by the union of ``D`` others.

    This is the paper's Definition 2.10. The test solves a set cover problem for each column,
    so it can be slow for heavy columns with large overlaps.

    INPUT:

    - ``M`` -- a binary Sage, NumPy or SciPy matrix, or a list of rows
    - ``D`` -- a nonnegative integer, less than the number of columns

    EXAMPLES::

        sage: from sage_hqc import is_disjunct
        sage: M = [[1, 1, 0], [1, 0, 1], [0, 1, 1]]
        sage: is_disjunct(M, 1), is_disjunct(M, 2)
        (True, False)
    """
    ones, D = as_incidence(M), integer(D, "D")
    if ones.length <= D:
        raise ValueError(f"being {D}-disjunct takes {D + 1} columns, but there are {ones.length}")
    return largest_disjunct(ones, range(ones.length), D) == D
