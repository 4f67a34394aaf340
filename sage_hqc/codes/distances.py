"""Answers a code's questions about distance in Sage's terms, from the kernel or from Sage."""

import math
import time
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from .._sage import plain_code
from ..distance.engine import SEARCHES
from ..distance.search import Search
from ..support.arguments import real, thread_count
from ..support.progress import StatusLine
from ..theory.weights import LARGEST_FAST_DIMENSION

SAGE_ALGORITHMS = ("gap", "guava")


class DistanceBounds(tuple[Any, Any]):
    r"""
    The pair ``(lower, upper)``, with the attributes ``lower_reason`` and ``upper_reason``.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: bounds = KautzSingletonCode(reed_solomon_code(7, 5, 2)).minimum_distance_bounds()
        sage: bounds, bounds.lower_reason
        ((6, 14), 'Proposition 2.11, as H is 4-disjunct')
    """

    lower_reason: str
    upper_reason: str

    def __new__(
        cls, lower: Any, upper: Any, lower_reason: str, upper_reason: str
    ) -> "DistanceBounds":
        bounds = super().__new__(cls, (lower, upper))
        bounds.lower_reason, bounds.upper_reason = lower_reason, upper_reason
        return bounds

    def __reduce__(self) -> tuple[Any, ...]:
        return DistanceBounds, (*self, self.lower_reason, self.upper_reason)


def _search(code: Any, threads: int, status: StatusLine, deadline: float = math.inf) -> Search:
    return Search(code._engine, int(code.dimension()), code._bounds, threads, deadline, status.show)


def narrow(code: Any, threads: int, status: StatusLine, deadline: float, with_word: bool) -> None:
    """Tighten the bounds of a nonzero code. H is built only if theorems leave a gap."""
    if not code._bounds.is_settled(with_word):
        _search(code, threads, status, deadline).narrow(with_word)


def minimum_distance(code: Any, algorithm: Any, threads: Any, progress: Any) -> Any:
    if algorithm not in (None, *SEARCHES, *SAGE_ALGORITHMS):
        names = ", ".join(f'"{name}"' for name in (*SEARCHES, *SAGE_ALGORITHMS))
        raise ValueError(f"the algorithm must be None or one of {names}, not {algorithm!r}")
    threads = thread_count(threads)
    with StatusLine(progress) as status:
        if code.dimension() == 0:
            return Infinity
        if algorithm is None:
            code._narrow(threads, status, math.inf, False)
        elif algorithm in SEARCHES:
            _search(code, threads, status).confirm(algorithm)
        else:
            # A new code, since Sage caches the answer.
            distance = int(
                plain_code(code.generator_matrix()).minimum_distance(algorithm=algorithm)
            )
            code._bounds.prove_at_least(distance, f'Sage\'s algorithm "{algorithm}"')
            code._bounds.prove_at_most(distance, f'Sage\'s algorithm "{algorithm}"')
    return ZZ(code._bounds.lower)


def lightest_support(code: Any, threads: Any, progress: Any) -> list[int]:
    threads = thread_count(threads)
    if code.dimension() == 0:
        raise ValueError("the code is {0}, so it has no nonzero word")
    with StatusLine(progress) as status:
        code._narrow(threads, status, math.inf, True)
    return code._engine.verified(list(code._bounds.word))


def distance_bounds(code: Any, seconds: Any, threads: Any, progress: Any) -> DistanceBounds:
    seconds, threads = real(seconds, "seconds", 0), thread_count(threads)
    deadline = time.monotonic() + seconds
    with StatusLine(progress) as status:
        if code.dimension() == 0:
            return DistanceBounds(Infinity, Infinity, "the code is {0}", "the code is {0}")
        if seconds:
            code._narrow(threads, status, deadline, False)
    known = code._bounds
    return DistanceBounds(ZZ(known.lower), ZZ(known.upper), known.lower_reason, known.upper_reason)


def light_word_counts(code: Any, weight: int, threads: Any, progress: Any) -> list[int]:
    """Return A_0, ..., A_weight, for a weight up to the length."""
    threads = thread_count(threads)
    length, dimension = int(code.length()), int(code.dimension())
    with StatusLine(progress) as status:
        if dimension == 0 or weight < code._bounds.lower:
            return [1] + [0] * weight
        smaller = min(dimension, length - dimension)
        # The search holds the light words in memory, so listing is better if they are many.
        many = math.comb(length, min(weight, length // 2)) >> (length - dimension) > 10**5
        if length << smaller <= 2**24 or (many and smaller <= LARGEST_FAST_DIMENSION):
            return code._weights_up_to(weight)
        counts = _search(code, threads, status).count(weight - weight % code._bounds.step)
    return counts + [0] * (weight + 1 - len(counts))
