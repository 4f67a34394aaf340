"""Answers a code's questions about distance in Sage's terms, from the kernel or from Sage."""

import math
import time
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from .._sage import plain_code
from ..binary.matrices import sage_matrix
from ..distance.engine import SEARCHES
from ..support.arguments import real, thread_count
from ..support.progress import StatusLine
from .facts import Facts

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


def minimum_distance(facts: Facts, algorithm: Any, threads: Any, progress: Any) -> Any:
    if algorithm not in (None, *SEARCHES, *SAGE_ALGORITHMS):
        names = ", ".join(f'"{name}"' for name in (*SEARCHES, *SAGE_ALGORITHMS))
        raise ValueError(f"the algorithm must be None or one of {names}, not {algorithm!r}")
    threads = thread_count(threads)
    with StatusLine(progress) as status:
        if facts.dimension == 0:
            return Infinity
        if algorithm is None:
            facts.narrow(threads, status, math.inf, False)
        elif algorithm in SEARCHES:
            facts.search(threads, status).confirm(algorithm)
        else:
            # A new code, since Sage caches the answer.
            distance = int(
                plain_code(sage_matrix(facts.checks).right_kernel_matrix()).minimum_distance(
                    algorithm=algorithm
                )
            )
            facts.bounds.prove_at_least(distance, f'Sage\'s algorithm "{algorithm}"')
            facts.bounds.prove_at_most(distance, f'Sage\'s algorithm "{algorithm}"')
    return ZZ(facts.bounds.lower)


def lightest_support(facts: Facts, threads: Any, progress: Any) -> list[int]:
    threads = thread_count(threads)
    if facts.dimension == 0:
        raise ValueError("the code is {0}, so it has no nonzero word")
    with StatusLine(progress) as status:
        facts.narrow(threads, status, math.inf, True)
    return facts.engine.verified(list(facts.bounds.word))


def distance_bounds(facts: Facts, seconds: Any, threads: Any, progress: Any) -> DistanceBounds:
    seconds, threads = real(seconds, "seconds", 0), thread_count(threads)
    deadline = time.monotonic() + seconds
    with StatusLine(progress) as status:
        if facts.dimension == 0:
            return DistanceBounds(Infinity, Infinity, "the code is {0}", "the code is {0}")
        facts.apply_permanent_bound()
        if seconds:
            facts.narrow(threads, status, deadline, False)
    known = facts.bounds
    return DistanceBounds(ZZ(known.lower), ZZ(known.upper), known.lower_reason, known.upper_reason)
