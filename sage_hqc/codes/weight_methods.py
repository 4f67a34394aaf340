"""A code's numbers of words, by weight."""

import math
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ

from ..distance.search import Run
from ..support.arguments import (
    LENGTH_LIMIT,
    check_limit,
    integer,
    thread_count,
)
from ..support.progress import StatusLine
from ..theory.weights import LARGEST_FAST_DIMENSION, listed_distribution, macwilliams
from .distance_methods import DistanceMethods


class WeightMethods(DistanceMethods):
    """The methods that count words."""

    def _weights_up_to(self, weight: int) -> list[int]:
        if self.dimension() <= self._facts.rank:
            return listed_distribution(self.generator_matrix())[: weight + 1]
        return macwilliams(listed_distribution(self.parity_check_matrix()), weight)

    def _light_word_counts(self, weight: int, threads: Any, progress: Any) -> list[int]:
        """Return A_0, ..., A_weight, for a weight up to the length."""
        facts, threads = self._facts, thread_count(threads)
        length, dimension = facts.length, facts.dimension
        with StatusLine(progress) as status:
            if dimension == 0 or weight < facts.bounds.lower:
                return [1] + [0] * weight
            smaller = min(dimension, length - dimension)
            # The search holds the light words in memory, so listing is better if they are many.
            many = math.comb(length, min(weight, length // 2)) >> (length - dimension) > 10**5
            if length << smaller <= 2**24 or (many and smaller <= LARGEST_FAST_DIMENSION):
                return self._weights_up_to(weight)
            counts = facts.search(Run(threads, show=status.show)).count(
                weight - weight % facts.bounds.step
            )
        return counts + [0] * (weight + 1 - len(counts))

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
        counts = self._light_word_counts(min(w, int(self.length())), threads, progress)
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
