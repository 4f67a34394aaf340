"""Array codes: the paper's matrix for k = 2, with only some of its block columns."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_base import FiniteField

from ..binary.incidence import Array, Incidence
from ..binary.matrices import as_incidence
from ..codes.base import CodeBase
from ..codes.facts import PolynomialFacts
from ..codes.quasi_cyclic import HierarchicalQuasiCyclicCode
from ..distance.engine import Engine
from ..distance.guessing import Way
from ..distance.lifting import LARGEST_SMALL_PRIME, lifted_word
from ..qary.rings import RingTables, distinct_indices, finite_ring, ring_elements, ring_name
from ..qary.symmetries import affine_symmetries
from ..support.arguments import STORED_LIMIT, check_entries, check_shape
from ..symbolic.terms import Degrees, Terms, shift_symmetries
from ..theory.rank import kautz_singleton_rank


def array_terms(
    ring: RingTables, points: Sequence[int], slopes: Sequence[int], mask: Array | None = None
) -> Terms:
    check_entries("polynomial matrix", len(points), len(slopes), STORED_LIMIT)
    table = ring.times(np.array(points)[:, None], slopes)
    return Terms.from_table(table if mask is None else np.where(mask, table, -1), ring.degrees)


def array_engine(terms: Terms, checks: Incidence) -> Engine:
    """The block rows are the full ones. The kernel finds what symmetries the slopes have."""
    size, weights = terms.block_size, np.bincount(terms.rows, minlength=terms.shape[0])
    rows = [range(j * size, (j + 1) * size) for j in np.flatnonzero(weights == terms.shape[1])]
    return Engine(checks, rows, shift_symmetries(checks.length, terms.degrees), seeks_symmetry=True)


class ArrayFacts(PolynomialFacts):
    def __init__(
        self, ring: Any, points: tuple[int, ...], slopes: tuple[int, ...], mask: Array | None
    ) -> None:
        order = int(ring.order())
        check_shape(len(points) * order, len(slopes) * order)
        super().__init__(len(points) * order, len(slopes) * order)
        self.ring, self.points, self.slopes, self.mask = ring, points, slopes, mask
        self._is_whole = (
            mask is None and isinstance(ring, FiniteField) and slopes == tuple(range(order))
        )

    @cached_property
    def degrees(self) -> Degrees:
        return (int(self.ring.characteristic()),) * int(self.ring.degree())

    @cached_property
    def terms(self) -> Terms:
        return array_terms(RingTables.of(self.ring), self.points, self.slopes, self.mask)

    @cached_property
    def rank(self) -> int:
        if not self._is_whole:
            return super().rank
        return kautz_singleton_rank(
            matrix(self.ring, [[1] * len(self.points), ring_elements(self.ring, self.points)])
        )

    def rank_is_in_reach(self) -> bool:
        return self._is_whole or super().rank_is_in_reach()

    def is_even(self) -> bool:
        return self.mask is None or super().is_even()

    @cached_property
    def engine(self) -> Engine:
        engine = array_engine(self.terms, self.checks)
        if self._is_whole:
            return Engine(self.checks, engine.block_rows, affine_symmetries(self.ring, 2))
        return engine

    def guessing_ways(self) -> list[Way]:
        lifts = self._is_whole and len(self.degrees) == 1 and self.block_size > LARGEST_SMALL_PRIME
        return [
            *[partial(lifted_word, self.block_size, self.points)] * lifts,
            *super().guessing_ways(),
        ]


def _read_mask(mask: Any, shape: tuple[int, int]) -> Array | None:
    try:
        ones = None if mask is None else as_incidence(mask)
    except (TypeError, ValueError) as error:
        raise type(error)(f"the mask must be a matrix of zeros and ones: {error}") from None
    if ones is None:
        return None
    if ones.shape != shape:
        raise ValueError(
            f"the mask is {ones.height} x {ones.length}, but it needs a row for each of the "
            f"{shape[0]} points and a column for each of the {shape[1]} slopes"
        )
    return ones.to_scipy().toarray() > 0


class ArrayCode(HierarchicalQuasiCyclicCode):
    r"""
    The code whose columns are the lines `y = mx + b` with some slopes `m`, checked at some points.

    Column `lq + b` has a 1 in row `jq + s` if ``slopes[l] * points[j] + b`` is `s`, where elements
    are numbered as in :func:`field_elements`. With all slopes over a field, H is that of
    :class:`KautzSingletonCode`.

    INPUT:

    - ``R`` -- a finite field, its order, or ``Zmod(N)``
    - ``points`` -- a list of distinct elements, or a count for the first ones
    - ``slopes`` -- (default: all) likewise
    - ``mask`` -- (default: none) zeros and ones; a 0 in ``mask[j][l]`` empties that block

    EXAMPLES:

    Tanner's code::

        sage: from sage_hqc import *
        sage: T = ArrayCode(31, [1, 5, 25], [1, 2, 4, 8, 16]); T
        [155, 64] array code over GF(31) with 3 points and 5 slopes
        sage: T.girth(), T.minimum_distance()
        (8, 20)
        sage: ArrayCode(Zmod(6), 2, 3, mask=[[1, 1, 0], [1, 1, 1]]).polynomial_parity_check_matrix()
        [    1     1     0]
        [    1   x_1 x_1^2]
    """

    _facts: ArrayFacts

    def __init__(self, R: Any, points: Any, slopes: Any = None, mask: Any = None) -> None:
        R = finite_ring(R)
        rows = distinct_indices(R, points, "points")
        columns = distinct_indices(R, R.order() if slopes is None else slopes, "slopes")
        CodeBase.__init__(
            self, ArrayFacts(R, rows, columns, _read_mask(mask, (len(rows), len(columns))))
        )

    def _kind(self) -> str:
        facts = self._facts
        masked = "" if facts.mask is None else "masked "
        n, L = len(facts.points), len(facts.slopes)
        sizes = f"{n} point{'s' * (n > 1)} and {L} slope{'s' * (L > 1)}"
        return f"{masked}array code over {ring_name(facts.ring)} with {sizes}"

    def __reduce__(self) -> tuple[Any, ...]:
        mask = None if self._facts.mask is None else self._facts.mask.astype(int).tolist()
        return ArrayCode, (self._facts.ring, self.points(), self.slopes(), mask)

    def points(self) -> tuple[Any, ...]:
        r"""
        Return the points, one for each block row.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: ArrayCode(4, 3, 2).points()
            (0, 1, z2)
        """
        return ring_elements(self._facts.ring, self._facts.points)

    def slopes(self) -> tuple[Any, ...]:
        r"""
        Return the slopes, one for each block column.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: ArrayCode(Zmod(10), 2, [0, 3, 14]).slopes()
            (0, 3, 4)
        """
        return ring_elements(self._facts.ring, self._facts.slopes)
