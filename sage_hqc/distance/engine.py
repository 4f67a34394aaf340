"""The kernel's view of one code."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..binary.incidence import Array, Incidence
from ..kernel import _kernel

SEARCHES = ("brouwer-zimmermann", "shortening", "clusters")

# Below this many seconds, a second opinion on the cost takes longer than the search.
NEGLIGIBLE = 3e-4

KeepGoing = Callable[[], bool] | None


def _buffer(integers: Any) -> bytes:
    return np.asarray(integers, np.int32).tobytes()


class Engine:
    """
    The checks of a code with its block rows and symmetries, which the kernel verifies.

    With ``seeks_symmetry``, the kernel looks for more symmetries before the first long search.
    """

    def __init__(
        self,
        checks: Incidence,
        block_rows: Sequence[Sequence[int]] = (),
        symmetries: Sequence[Array] = (),
        seeks_symmetry: bool = False,
    ) -> None:
        self.checks = checks
        self.block_rows = list(block_rows)
        self.symmetries = list(symmetries)
        self.seeks_symmetry = seeks_symmetry
        # The random search goes on where it stopped, with new seeds.
        self.guesses, self.seconds_guessed = 0, 0.0

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_code"}

    @cached_property
    def _code(self) -> "_kernel.Code":
        return _kernel.make_code(
            self.checks.length,
            _buffer(self.checks.starts),
            _buffer(self.checks.columns),
            [_buffer(row) for row in self.block_rows],
            [_buffer(symmetry) for symmetry in self.symmetries],
        )

    def fits_densely(self) -> bool:
        """Tell whether a generator matrix fits in memory, as all searches but clusters need."""
        return _kernel.fits_densely(self._code)

    def seek_symmetry(self, keep_going: KeepGoing = None) -> None:
        found = _kernel.symmetries(self._code, 0.5, keep_going)
        if keep_going is None or keep_going():
            self.seeks_symmetry = False
        if found:
            self.symmetries += list(np.array(found, np.int32).reshape(-1, self.checks.length))
            del self._code

    def cheapest(
        self, dimension: int, weight: int, among: Sequence[str] = SEARCHES
    ) -> tuple[str, float]:
        """Return the search that should list the words up to a weight soonest, and its seconds."""
        best = (among[0], float("inf"))
        for search in among:
            if best[1] > NEGLIGIBLE:
                seconds = _kernel.estimate(self._code, dimension, search, weight)
                best = min(best, (search, seconds), key=lambda choice: choice[1])
        return best

    def find(
        self, dimension: int, search: str, weight: int, threads: int, keep_going: KeepGoing = None
    ) -> tuple[bool, list[int]]:
        """Return whether the search ended, and a word of at most this weight if it met one."""
        ended, support = _kernel.find(self._code, dimension, search, weight, threads, keep_going)
        return ended, self.verified(support)

    def count(
        self, dimension: int, search: str, weight: int, threads: int, keep_going: KeepGoing = None
    ) -> list[int]:
        return _kernel.count(self._code, dimension, search, weight, threads, keep_going)

    def guess(
        self, weight: int, seconds: float, seed: int, threads: int, keep_going: KeepGoing = None
    ) -> list[int]:
        """Return a light word by chance. ``seconds`` counts work, so the result is repeatable."""
        return self.verified(_kernel.guess(self._code, weight, seconds, seed, threads, keep_going))

    def girth(self) -> int:
        """Return 0 if the Tanner graph has no cycle."""
        return _kernel.girth(self._code)

    def cycle_count(self, length: int, threads: int) -> int:
        numbers = _kernel.cycles(self._code, length, threads)
        # Each cycle is met in two directions from each of its `share` columns in an orbit.
        totals: dict[int, int] = {}
        for size, share, walks in zip(numbers[::3], numbers[1::3], numbers[2::3]):
            totals[share] = totals.get(share, 0) + size * walks
        return sum(total // (2 * share) for share, total in totals.items())

    def verified(self, support: list[int]) -> list[int]:
        if support and not (len(set(support)) == len(support) and self.checks.annihilates(support)):
            raise RuntimeError("a word that was found is not in the code; please report this bug")
        return support
