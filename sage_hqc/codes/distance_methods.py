"""A code's minimum distance."""

from typing import Any

from ..binary.matrices import binary_vector
from . import distances
from .base import CodeBase


class DistanceMethods(CodeBase):
    """The methods that find or bound the distance."""

    def minimum_distance(
        self, algorithm: str | None = None, threads: Any = None, progress: bool | None = None
    ) -> Any:
        r"""
        Return the exact minimum distance; ``+Infinity`` for the zero code.

        After Ctrl-C the bounds proven so far are kept, and the next call goes on from there.

        INPUT:

        - ``algorithm`` -- ``None`` (default) uses theorems, earlier results and the cheapest
          searches. ``"shortening"``, ``"clusters"`` and ``"brouwer-zimmermann"`` run that search
          alone; ``"gap"`` and ``"guava"`` run Sage's own. A named algorithm always runs, and
          raises ``RuntimeError`` if it contradicts what is known.
        - ``threads`` -- (default: all cores) the result does not depend on it
        - ``progress`` -- whether to show the bounds during a long run; by default, in a terminal
          and in Jupyter

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(13, 8, 2)).minimum_distance()
            24
            sage: B = KautzSingletonCode(reed_solomon_code(5, 4, 2))
            sage: [B.minimum_distance(name) for name in ["shortening", "clusters", "gap"]]
            [8, 8, 8]
        """
        return distances.minimum_distance(self._facts, algorithm, threads, progress)

    def minimum_weight_word(self, threads: Any = None, progress: bool | None = None) -> Any:
        r"""
        Return a nonzero codeword of least weight, verified against H.

        INPUT:

        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(11, 6, 2))
            sage: word = B.minimum_weight_word()
            sage: word.hamming_weight(), word in B
            (16, True)
        """
        return binary_vector(
            self.length(), distances.lightest_support(self._facts, threads, progress)
        )

    def minimum_distance_bounds(
        self, seconds: Any = 0, threads: Any = None, progress: bool | None = None
    ) -> distances.DistanceBounds:
        r"""
        Return ``(lower, upper)``, both proven, for the minimum distance.

        The attributes ``lower_reason`` and ``upper_reason`` of the pair name the theorem or
        search behind each end. Results of earlier searches on this code are included.

        INPUT:

        - ``seconds`` -- (default: 0, for no search) how long to search
        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(16, 6, 2))
            sage: bounds = B.minimum_distance_bounds(); bounds
            (8, 16)
            sage: bounds.lower_reason
            'Proposition 2.11, as H is 5-disjunct, and all weights are even'
            sage: bounds.upper_reason
            'Theorem 3.14, the word of weight q in characteristic 2'
            sage: KautzSingletonCode(reed_solomon_code(11, 7, 2)).minimum_distance_bounds(60)
            (20, 20)
        """
        return distances.distance_bounds(self._facts, seconds, threads, progress)
