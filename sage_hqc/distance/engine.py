"""The kernel's view of one code."""

import math
import struct
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..binary.incidence import Array, Incidence
from ..kernel import _kernel
from .subcode import Subcode

SEARCHES = ("brouwer-zimmermann", "shortening", "clusters")

# Below this many seconds, a second opinion on the cost takes longer than the search.
NEGLIGIBLE = 3e-4
# The same for the clusters search, whose cost is sampled.
_WORTH_SAMPLING = 2e-3
# Past this length, planning the other searches outlasts a short clusters search.
_QUICKLY_PLANNED = 512
# Symmetries are sought for this share of a search's time, within these seconds.
_SYMMETRY_SHARE, _LEAST_FOR_SYMMETRY, _MOST_FOR_SYMMETRY = 0.2, 0.002, 2.0

# Comes after every task.
NO_TASK = 2**63 - 1

KeepGoing = Callable[[], bool | None] | None


class Query(NamedTuple):
    """A search for the words or sets of at most this weight."""

    search: str
    weight: int
    dimension: int = 0
    odd: int = 0


class Part(NamedTuple):
    """The tasks ``first``, ``first + stride`` and so on, up to ``last``."""

    first: int = 0
    stride: int = 1
    last: int = NO_TASK


class Outcome(NamedTuple):
    """The part's tasks before ``done`` hold no word. A word comes with its task."""

    done: int
    word: list[int]
    task: int

    @property
    def ended(self) -> bool:
        return self.done == self.task


def _buffer(integers: Any) -> bytes:
    return np.asarray(integers, np.int32).tobytes()


def find_block_rows(checks: Incidence) -> list[list[int]]:
    starts, members = _kernel.block_rows(Engine(checks).handle)
    return [members[start:end] for start, end in pairwise(starts)]


class Engine:
    """
    The checks of a code with its block rows and symmetries, which the kernel verifies.

    With ``seeks_symmetry``, the kernel looks for more symmetries before a long search. With
    ``outside``, only the words that are not in that subcode count.
    """

    def __init__(
        self,
        checks: Incidence,
        block_rows: Sequence[Sequence[int]] = (),
        symmetries: Sequence[Array] = (),
        seeks_symmetry: bool = False,
        outside: Subcode | None = None,
    ) -> None:
        self.checks, self.block_rows, self.outside = checks, list(block_rows), outside
        self.symmetries: list[Array] = []
        self._add_symmetries(symmetries)
        self._seconds_sought = 0.0 if seeks_symmetry else _MOST_FOR_SYMMETRY
        # Where each search that was stopped goes on.
        self.resumed: dict[Query, int] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "handle"}

    @cached_property
    def handle(self) -> "_kernel.Code":
        return _kernel.make_code(
            self.checks.length,
            _buffer(self.checks.starts),
            _buffer(self.checks.columns),
            [_buffer(row) for row in self.block_rows],
            [_buffer(symmetry) for symmetry in self.symmetries],
            [_buffer(word) for word in self.ignored_words()],
        )

    def ignored_words(self) -> list[Array]:
        return self.outside.light_generators() if self.outside else []

    def _arguments(self, query: Query) -> tuple["_kernel.Code", int, str, int, int]:
        return self.handle, query.dimension, query.search, query.weight, query.odd

    def _tests(self) -> bytes | None:
        return self.outside.tests.tobytes() if self.outside else None

    def fits_densely(self) -> bool:
        """Tell whether a generator matrix fits in memory, as all searches but clusters need."""
        return _kernel.fits_densely(self.handle)

    def _add_symmetries(self, symmetries: Sequence[Array]) -> bool:
        known = {_buffer(symmetry) for symmetry in self.symmetries}
        fresh = [s for key, s in {_buffer(s): s for s in symmetries}.items() if key not in known]
        fresh = [s for s in fresh if not self.outside or self.outside.is_kept_by(s)]
        self.symmetries += fresh
        return bool(fresh)

    def seek_symmetry(self, search_seconds: float = 2.5, keep_going: KeepGoing = None) -> bool:
        """Look for symmetries if a search this long is worth it. Return whether any were new."""
        seconds = min(_SYMMETRY_SHARE * search_seconds, _MOST_FOR_SYMMETRY)
        enough = min(max(8 * self._seconds_sought, _LEAST_FOR_SYMMETRY), _MOST_FOR_SYMMETRY)
        if seconds < enough or self._seconds_sought == _MOST_FOR_SYMMETRY:
            return False
        found, is_complete = _kernel.symmetries(self.handle, seconds, keep_going)
        if keep_going is None or keep_going():
            self._seconds_sought = _MOST_FOR_SYMMETRY if is_complete else seconds
        if not self._add_symmetries(
            list(np.frombuffer(found, np.int32).reshape(-1, self.checks.length))
        ):
            return False
        del self.handle
        self.resumed.clear()
        return True

    def estimate(
        self,
        query: Query,
        lists_all: bool = False,
        rival: float = math.inf,
        keep_going: KeepGoing = None,
    ) -> float:
        """Predict the seconds on one thread; infinite if the search cannot run."""
        return _kernel.estimate(self._arguments(query), lists_all, rival, keep_going)

    def cheapest(
        self,
        dimension: int,
        weight: int,
        among: Sequence[str] = SEARCHES,
        lists_all: bool = False,
        keep_going: KeepGoing = None,
    ) -> tuple[str, float]:
        """Return the search that should cover the words up to a weight soonest, and its seconds."""

        def cost(search: str, rival: float) -> float:
            return self.estimate(Query(search, weight, dimension), lists_all, rival, keep_going)

        is_long = self.checks.length > _QUICKLY_PLANNED and "clusters" in among[1:]
        if is_long and (seconds := cost("clusters", NEGLIGIBLE)) < _WORTH_SAMPLING:
            return "clusters", seconds
        best = (among[0], math.inf)
        for search in among:
            if best[1] > (_WORTH_SAMPLING if search == "clusters" else NEGLIGIBLE):
                best = min(best, (search, cost(search, best[1])), key=lambda choice: choice[1])
        return best

    def find(
        self, query: Query, threads: int, keep_going: KeepGoing = None, part: Part | None = None
    ) -> Outcome:
        """Look for the first word of a part; by default, of what is left of the whole search."""
        tasks = part or Part(self.resumed.get(query, 0))
        reached = bytearray(struct.pack("qq", tasks.first, NO_TASK))
        try:
            word = _kernel.find(
                self._arguments(query), self._tests(), tasks, reached, threads, keep_going
            )
        finally:
            done, task = struct.unpack("qq", reached)
            if part is None:
                self.resumed[query] = 0 if done == NO_TASK else done
        return Outcome(done, word if query.search == "stopping" else self.verified(word), task)

    def orbits(
        self, query: Query, threads: int, keep_going: KeepGoing = None
    ) -> tuple[Incidence, Array]:
        """Return the first member of each orbit, as the rows of a matrix, and the orbits' sizes."""
        starts, columns, sizes = _kernel.list_orbits(self._arguments(query), threads, keep_going)
        firsts = Incidence(
            self.checks.length, np.frombuffer(starts, np.int32), np.frombuffer(columns, np.int32)
        )
        return firsts, np.frombuffer(sizes, np.int64)

    def count(
        self, dimension: int, search: str, weight: int, threads: int, keep_going: KeepGoing = None
    ) -> list[int]:
        """Return the number of words of each weight up to ``weight``."""
        firsts, sizes = self.orbits(Query(search, weight, dimension), threads, keep_going)
        counts = np.zeros(weight + 1, np.int64)
        np.add.at(counts, firsts.row_weights(), sizes)
        return [1, *counts[1:].tolist()]

    def guess(
        self,
        weight: int,
        seconds: float,
        seed: int,
        threads: int,
        keep_going: KeepGoing = None,
        decodes: bool = False,
    ) -> list[int]:
        """Return a light word by chance. ``seconds`` counts work, so the result is repeatable."""
        arguments = (self._tests(), weight, seconds, seed, threads, keep_going)
        return self.verified(_kernel.guess(self.handle, decodes, *arguments))

    def girth(self) -> int:
        """Return 0 if the Tanner graph has no cycle."""
        return _kernel.girth(self.handle)

    def cycle_count(self, length: int, threads: int) -> int:
        numbers = _kernel.cycles(self.handle, length, threads)
        # Each cycle is met in two directions from each of its `share` columns in an orbit.
        totals: dict[int, int] = {}
        for size, share, walks in zip(numbers[::3], numbers[1::3], numbers[2::3]):
            totals[share] = totals.get(share, 0) + size * walks
        return sum(total // (2 * share) for share, total in totals.items())

    def verified(self, support: list[int]) -> list[int]:
        if support and not (len(set(support)) == len(support) and self.checks.annihilates(support)):
            raise RuntimeError("a word that was found is not in the code; please report this bug")
        return support

    def wanted(self, support: list[int]) -> list[int]:
        """Return a verified word, or none if it is in the subcode."""
        return [] if self.outside and self.outside.holds(support) else self.verified(support)
