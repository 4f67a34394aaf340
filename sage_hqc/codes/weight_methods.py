"""A code's numbers of words, by weight."""

from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ

from ..support.arguments import (
    LENGTH_LIMIT,
    check_limit,
    integer,
)
from ..theory.weights import listed_distribution, macwilliams
from . import distances
from .base import CodeBase


class WeightMethods(CodeBase):
    """The methods that count words."""

    def _weights_up_to(self, weight: int) -> list[int]:
        if self.dimension() <= self._rank:
            return listed_distribution(self.generator_matrix())[: weight + 1]
        return macwilliams(listed_distribution(self.parity_check_matrix()), weight)

    def low_weight_distribution(
        self, w: Any, threads: Any = None, progress: bool | None = None
    ) -> list[Any]:
        r"""
        Return `[A_0, \dots, A_w]`, the exact numbers of words of each weight up to ``w``.

        INPUT:

        - ``w`` -- the largest weight
        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(13, 2, 2))
            sage: B.low_weight_distribution(5), binomial(13, 2)^2
            ([1, 0, 0, 0, 6084, 0], 6084)
        """
        w = integer(w, "the weight")
        check_limit("the weight", w, LENGTH_LIMIT)
        counts = distances.light_word_counts(self, min(w, int(self.length())), threads, progress)
        return [ZZ(count) for count in counts] + [ZZ(0)] * (w + 1 - len(counts))

    @cached_method
    def weight_distribution(self, algorithm: str | None = None) -> list[Any]:
        r"""
        Return the number of words of each weight, by listing the code or its smaller dual.

        INPUT:

        - ``algorithm`` -- (default: ``None``) one of Sage's algorithms, to list the code itself

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(4, 3, 2)).weight_distribution()
            [1, 0, 0, 0, 12, 0, 64, 0, 102, 0, 64, 0, 12, 0, 0, 0, 1]
        """
        if algorithm is None:
            return [ZZ(count) for count in self._weights_up_to(int(self.length()))]
        return [ZZ(count) for count in listed_distribution(self.generator_matrix(), algorithm)]

    spectrum = weight_distribution
