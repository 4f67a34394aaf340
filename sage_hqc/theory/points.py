"""Classes of evaluation points under the semilinear group of the projective line."""

from collections.abc import Iterator
from math import comb
from typing import Any

import numpy as np

from ..binary.incidence import Array
from ..qary.fields import (
    add_indices,
    check_point_count,
    finite_field,
    logarithm_tables,
    points_of_indices,
)
from ..support.arguments import LENGTH_LIMIT, STORED_LIMIT, check_limit, integer


class _Subsets:
    """Numbers the n-subsets of 0..q-1 that start with 0 and 1, in lexicographic order."""

    def __init__(self, q: int, n: int) -> None:
        self.count = comb(q - 2, n - 2)
        # later[i, x] sets agree with a set up to place i + 2, where it has x, and come after it.
        self._later = np.array(
            [[min(comb(q - 1 - x, n - i), self.count) for x in range(q)] for i in range(2, n)]
        )

    def numbers(self, sets: Array) -> Array:
        return self.count - 1 - self._later[np.arange(len(self._later)), sets[:, 2:]].sum(axis=1)

    def subset(self, number: int) -> list[int]:
        members, rest = [0, 1], self.count - 1 - number
        for later in self._later:
            members.append(next(x for x in range(members[-1] + 1, len(later)) if later[x] <= rest))
            rest -= later[members[-1]]
        return members


def _images(F: Any, powers: Array, logarithms: Array, members: list[int]) -> Iterator[Array]:
    """Yield the images of a set that hold 0 and 1 and avoid infinity, as sorted rows."""
    p, q, r, n = int(F.characteristic()), int(F.order()), int(F.degree()), len(members)
    points = np.array(members)
    within = logarithms[add_indices(p, r, points, points[:, None], -1)]
    outside = np.setdiff1d(np.arange(q), points)
    poles = logarithms[add_indices(p, r, points, outside[:, None], -1)]
    poles = np.vstack([poles, np.zeros(n, np.int64)])
    for zero in range(n):
        # The logarithms of (z - zero) / (z - pole), then scaled to send one member to 1.
        ratios = np.delete(within[zero] - poles, zero, axis=1)
        scaled = (ratios[:, None, :] - ratios[:, :, None]).reshape(-1, n - 1)
        conjugates = np.vstack([scaled * p**e % (q - 1) for e in range(r)])
        yield np.pad(np.sort(powers[conjugates], axis=1), ((0, 0), (1, 0)))


def _is_single_class(q: int, n: int) -> bool:
    # The group is 3-transitive, on the points and so on those left out.
    return min(n, q + 1 - n) <= 3


def check_classifiable(q: int, n: int) -> None:
    """Refuse more points than there are, or more sets than fit in memory."""
    check_point_count(q, n)
    if not _is_single_class(q, n):
        check_limit("the length of the binary code", q**2, LENGTH_LIMIT)
        check_limit(
            f"the number of sets of {n} points to classify", comb(q - 2, n - 2), STORED_LIMIT
        )


def _class_indices(F: Any, n: int) -> list[tuple[int, ...]]:
    q = int(F.order())
    check_classifiable(q, n)
    if _is_single_class(q, n):
        return [tuple(range(n))]
    subsets, tables = _Subsets(q, n), logarithm_tables(F)
    unseen = np.ones(subsets.count, bool)
    classes, number = [], 0
    while unseen[number]:
        members = subsets.subset(number)
        classes.append(tuple(members))
        for images in _images(F, *tables, members):
            unseen[subsets.numbers(images)] = False
        number += int(unseen[number:].argmax())
    return classes


def point_classes(F: Any, n: Any) -> list[tuple[Any, ...]]:
    r"""
    Return one set of ``n`` points from each orbit of `P\Gamma L(2, q)`.

    Sets in one orbit give equivalent binary codes for `k = 2`, so these cover every choice of
    points. Each is the first of its orbit in the order of :func:`field_elements`.

    INPUT:

    - ``F`` -- a finite field, or its order `q`
    - ``n`` -- the number of points, at most `q + 1`

    OUTPUT: a list of tuples of field elements; for `n = q + 1` the last point is ``Infinity``

    EXAMPLES::

        sage: from sage_hqc import point_classes
        sage: point_classes(7, 4)
        [(0, 1, 2, 3), (0, 1, 2, 4)]
        sage: [len(point_classes(11, n)) for n in range(2, 12)]
        [1, 1, 2, 2, 4, 2, 2, 1, 1, 1]
    """
    F = finite_field(F)
    n = integer(n, "the number of points", 1)
    return [tuple(points_of_indices(F, indices)) for indices in _class_indices(F, n)]
