"""A code's light words, and the small sets on which iterative decoders fail."""

from functools import cached_property
from typing import Any

import numpy as np
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from ..binary.incidence import Incidence
from ..decoding.peeling import peel
from ..distance.engine import Query
from ..distance.search import Run
from ..graphs.small_sets import find_stopping_distance, list_orbits
from ..support.arguments import integer
from ..theory.proven import ProvenBounds
from .base import CodeBase
from .distances import running
from .listing import ABSORBING, STOPPING, WORDS, Listing


class ListingMethods(CodeBase):
    """The methods that list small sets of columns, exhaustively."""

    def _listing(self, kind: str, query: Query, run: Run) -> Listing:
        facts = self._facts
        if query.weight < 1:
            nothing = Incidence.from_lists(facts.length, [])
            return Listing(kind, facts.checks, [], nothing, np.zeros(0, np.int64))
        orbits = list_orbits(facts.engine, query, f"{kind} up to size {query.weight}", run)
        return Listing(kind, facts.checks, facts.engine.symmetries, *orbits)

    def light_words(
        self, weight: Any, threads: Any = None, progress: bool | None = None
    ) -> Listing:
        r"""
        Return the listing of all nonzero codewords of at most this weight.

        INPUT:

        - ``weight`` -- the largest weight
        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(7, 4, 2))
            sage: L = B.light_words(12); L
            weight  orbits  words
            ------  ------  -----
            8       1       147
            12      40      7448
            sage: all(word in B for word in L)
            True
        """
        facts = self._facts
        weight = min(integer(weight, "the weight"), facts.length)
        with running(threads, progress) as run:
            if not facts.dimension or weight < facts.bounds.lower:
                return self._listing(WORDS, Query("clusters", 0), run)
            query, _ = facts.search(run).plan_listing(weight - weight % facts.bounds.step)
            return self._listing(WORDS, query, run)

    @cached_property
    def _stopping_bounds(self) -> ProvenBounds | None:
        facts = self._facts
        everything = np.ones(facts.length, bool)
        largest = int(peel(facts.checks, facts.by_column, everything, everything)[1].sum())
        return ProvenBounds(largest, "the largest stopping set") if largest else None

    def stopping_distance(self, threads: Any = None, progress: bool | None = None) -> Any:
        r"""
        Return the least size of a stopping set of H; ``+Infinity`` if it has none.

        It is the fewest erasures on which peeling can fail, and at most the minimum distance.

        INPUT:

        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(7, 5, 2))
            sage: B.stopping_distance(), B.minimum_distance()
            (9, 12)
        """
        with running(threads, progress) as run:
            if (bounds := self._stopping_bounds) is None:
                return Infinity
            find_stopping_distance(self._facts.engine, bounds, run)
        return ZZ(bounds.lower)

    def stopping_sets(
        self, size: Any, threads: Any = None, progress: bool | None = None
    ) -> Listing:
        r"""
        Return the listing of the nonempty sets of columns that meet no check of H exactly once.

        INPUT:

        - ``size`` -- the most columns. Sets that are not minimal are listed too.
        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(7, 5, 2)).stopping_sets(9).counts()
            {9: 294}
        """
        size = min(integer(size, "the size"), self._facts.length)
        with running(threads, progress) as run:
            return self._listing(STOPPING, Query("stopping", size), run)

    def absorbing_sets(
        self, size: Any, odd: Any, threads: Any = None, progress: bool | None = None
    ) -> Listing:
        r"""
        Return the listing of the connected elementary absorbing sets of H.

        Such a set of columns meets no check more than twice, and each of its columns has fewer
        checks that are met once than checks that are met twice.

        INPUT:

        - ``size`` -- the most columns
        - ``odd`` -- the most checks that are met once
        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(11, 3, 2)).absorbing_sets(4, 3).counts()
            {(3, 3): 1210, (4, 2): 1815}
        """
        size = min(integer(size, "the size"), self._facts.length)
        odd = min(integer(odd, "the number of odd checks"), self._facts.height)
        with running(threads, progress) as run:
            return self._listing(ABSORBING, Query("absorbing", size, odd=odd), run)
