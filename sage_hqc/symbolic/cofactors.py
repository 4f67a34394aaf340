"""Codewords whose entries are minors. A ring element is an integer, with a bit for each shift."""

import operator
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import prod

import numpy as np

from ..binary import bit_rows
from ..binary.incidence import Array, Incidence
from .permanents import MOST_STATES, row_order
from .terms import Degrees, Terms, strides


@lru_cache(maxsize=1024)
def _staying(degrees: Degrees, level: int, steps: int) -> int:
    """Return the shifts that do not wrap around when a level moves on."""
    digits = np.arange(prod(degrees)) // strides(degrees)[level] % degrees[level]
    return bit_rows.packed(digits < degrees[level] - steps)


def _multiplier(degrees: Degrees, shift: int) -> Callable[[int], int]:
    moves = [
        (_staying(degrees, level, steps), steps * stride, (t - steps) * stride)
        for level, (t, stride) in enumerate(zip(degrees, strides(degrees)))
        if (steps := shift // stride % t)
    ]

    def times(element: int) -> int:
        for mask, up, down in moves:
            kept = element & mask
            element = kept << up | (element ^ kept) >> down
        return element

    return times


def rows_met(terms: Terms, columns: Sequence[int]) -> list[int]:
    return np.unique(terms.rows[np.isin(terms.columns, columns)]).tolist()


def _minors(terms: Terms, columns: Sequence[int], add: Callable[[int, int], int]) -> Array:
    """Expand the minors on the rows that the columns meet, which must be one fewer."""
    bits = {column: 1 << place for place, column in enumerate(columns)}
    entries: dict[int, list[tuple[int, Callable[[int], int]]]] = {}
    for i, j, shift in zip(terms.rows.tolist(), terms.columns.tolist(), terms.shifts.tolist()):
        if j in bits:
            entries.setdefault(i, []).append((bits[j], _multiplier(terms.degrees, shift)))
    rows = list(entries.values())
    minors = {2 ** len(columns) - 1: 1}
    for i, later in row_order([sum({bit for bit, _ in row}) for row in rows]):
        following: dict[int, int] = {}
        for unused, minor in minors.items():
            for bit, times in rows[i]:
                if unused & bit and ((unused ^ bit) & ~later).bit_count() < 2:
                    following[unused ^ bit] = add(following.get(unused ^ bit, 0), times(minor))
        if len(minors := following) > MOST_STATES:
            raise ValueError(
                f"the minors of {len(rows)} rows this dense have more than 2^18 partial sums; "
                "take a row of polynomial_generator_matrix() instead"
            )
    word = np.zeros((terms.shape[1], terms.block_size), bool)
    for column, bit in bits.items():
        word[column] = bit_rows.unpacked(minors.get(bit, 0), terms.block_size)
    return word.ravel()


def cofactor_bits(terms: Terms, columns: Sequence[int]) -> Array:
    return _minors(terms, columns, operator.xor)


def word_on_circuit(terms: Terms, by_column: Incidence, circuit: Sequence[int]) -> list[int]:
    """Return the cofactor word, or if its terms all cancel, a word among those terms."""
    if len(support := np.flatnonzero(cofactor_bits(terms, circuit))):
        return support.tolist()
    support = np.flatnonzero(_minors(terms, circuit, operator.or_))
    lightest = min(bit_rows.dependencies(by_column, support.tolist()), key=int.bit_count)
    return support[bit_rows.unpacked(lightest, len(support))].tolist()
