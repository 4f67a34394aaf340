"""Answers a code's questions about distance in Sage's terms, from the kernel or from Sage."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from .._sage import plain_code
from ..binary.matrices import sage_matrix
from ..distance.engine import SEARCHES
from ..distance.search import Run
from ..support.arguments import thread_count
from ..support.executors import as_executor
from ..support.files import as_path
from ..support.progress import StatusLine
from .facts import Facts, OutsideFacts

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


@contextmanager
def running(
    threads: Any,
    progress: Any,
    executor: Any = None,
    checkpoint: Any = None,
    seconds: float = math.inf,
) -> Iterator[Run]:
    """Check the arguments of a long computation, and show its status while it runs."""
    count, path = thread_count(threads), None if checkpoint is None else as_path(checkpoint)
    executor, deadline = as_executor(executor), time.monotonic() + seconds
    with StatusLine(progress) as status:
        yield Run(count, deadline, status.show, executor, 1 if threads is None else count, path)


def minimum_distance(facts: Facts, algorithm: Any, run: Run) -> Any:
    if algorithm not in (None, *SEARCHES, *SAGE_ALGORITHMS):
        names = ", ".join(f'"{name}"' for name in (*SEARCHES, *SAGE_ALGORITHMS))
        raise ValueError(f"the algorithm must be None or one of {names}, not {algorithm!r}")
    if algorithm in SAGE_ALGORITHMS and (
        isinstance(facts, OutsideFacts) or run.executor or run.checkpoint
    ):
        raise ValueError(f'the algorithm "{algorithm}" takes no subcode, executor or checkpoint')
    if not facts.has_words():
        return Infinity
    if algorithm is None:
        facts.narrow(run, False)
    elif algorithm in SEARCHES:
        facts.search(run).confirm(algorithm)
    else:
        # A new code, since Sage caches the answer.
        code = plain_code(sage_matrix(facts.checks).right_kernel_matrix())
        distance = int(code.minimum_distance(algorithm=algorithm))
        facts.bounds.prove_at_least(distance, f'Sage\'s algorithm "{algorithm}"')
        facts.bounds.prove_at_most(distance, f'Sage\'s algorithm "{algorithm}"')
    return ZZ(facts.bounds.lower)


def _why_no_words(facts: Facts) -> str:
    return "the subcode is the whole code" if facts.dimension else "the code is {0}"


def lightest_support(facts: Facts, run: Run) -> list[int]:
    if not facts.has_words():
        raise ValueError(f"{_why_no_words(facts)}, so it has no nonzero word to return")
    facts.narrow(run, True)
    return facts.engine.verified(list(facts.bounds.word))


def distance_bounds(facts: Facts, seconds: float, run: Run) -> DistanceBounds:
    if not facts.has_words():
        return DistanceBounds(Infinity, Infinity, _why_no_words(facts), _why_no_words(facts))
    # The permanent bound may take seconds. A search tries the likely choices by itself.
    if not seconds:
        facts.apply_permanent_bound()
    if seconds or run.checkpoint:
        facts.narrow(run, False)
    known = facts.bounds
    return DistanceBounds(ZZ(known.lower), ZZ(known.upper), known.lower_reason, known.upper_reason)
