"""Whether two codes differ only in the order of their columns."""

from functools import partial
from typing import Any

from sage.coding.linear_code import AbstractLinearCode
from sage.rings.integer_ring import ZZ

from ..binary.matrices import GF2, as_incidence
from ..support.arguments import describe
from ..support.executors import interruptibly
from .base import facts_of
from .facts import MatrixFacts
from .weight_methods import WeightMethods

# Sage's test lists the words of both codes; 2^20 of them take seconds.
LARGEST_LISTED_DIMENSION = 20


def _listed_isomorphism(ours: Any, theirs: Any) -> list[int] | None:
    from sage.groups.perm_gps.partn_ref.refinement_binary import LinearBinaryCodeStruct

    images = LinearBinaryCodeStruct(ours).is_isomorphic(LinearBinaryCodeStruct(theirs))
    return None if images is False else [int(image) for image in images]


class EquivalenceMethods(WeightMethods):
    """The methods that compare two codes."""

    def _matrix_permutation(self, other: Any) -> list[Any] | None:
        """Return a permutation that takes H to the other's, if a theorem finds one."""
        return None

    def _permutation(self, other: Any) -> list[Any] | None:
        length, dimension = self.length(), self.dimension()
        if (other.base_ring(), other.length(), other.dimension()) != (GF2, length, dimension):
            return None
        if (found := self._matrix_permutation(other)) is not None:
            return found
        if not isinstance(other, WeightMethods):
            other = WeightMethods(MatrixFacts(as_incidence(other.parity_check_matrix())))
        ours, theirs = self._facts, facts_of(other)
        if ours.has_same_words(theirs):
            return list(range(length))
        distance = self.minimum_distance()
        if self.low_weight_distribution(distance) != other.low_weight_distribution(distance):
            return None
        if min(dimension, ours.rank) > LARGEST_LISTED_DIMENSION:
            raise ValueError(
                "the codes have the same numbers of lightest words, and to compare all words the "
                f"dimension or the rank must be at most {LARGEST_LISTED_DIMENSION}, not "
                f"{min(dimension, ours.rank)}; to compare the matrices, use tanner_graph()"
            )
        bases = [
            B.generator_matrix()
            if dimension <= ours.rank
            else B.parity_check_matrix().echelon_form()[: ours.rank]
            for B in (self, other)
        ]
        return interruptibly(partial(_listed_isomorphism, *bases))

    def is_permutation_equivalent(self, other: Any, algorithm: str | None = None) -> Any:
        r"""
        Return whether a permutation of the columns takes this code to ``other``.

        The theorem behind ``permutation_to`` and the numbers of lightest words are tried first.
        If they do not decide, the dimension or the rank must be at most 20.

        INPUT:

        - ``other`` -- a linear code
        - ``algorithm`` -- with ``"verbose"``, return ``(True, permutation)`` instead of ``True``

        EXAMPLES::

            sage: from sage_hqc import *
            sage: A, B, C = (KautzSingletonCode(reed_solomon_code(7, points, 2))
            ....:            for points in ([0, 1, 2, 3], [1, 3, 5, 0], [0, 1, 2, 4]))
            sage: A.is_permutation_equivalent(B), A.is_permutation_equivalent(C)
            (True, False)
        """
        if not isinstance(other, AbstractLinearCode):
            raise TypeError(f"expected a linear code, not {describe(other)}")
        images = self._permutation(other)
        if images is None or algorithm != "verbose":
            return images is not None
        from sage.groups.perm_gps.permgroup_named import SymmetricGroup

        return True, ~SymmetricGroup(self.length())([ZZ(i + 1) for i in images])
