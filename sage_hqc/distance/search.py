"""Tighten the bounds on a minimum distance, weight by weight, until they meet or time is up."""

import math
import time
from collections.abc import Callable, Sequence

from ..theory.proven import ProvenBounds
from .engine import NEGLIGIBLE, SEARCHES, Engine
from .guessing import guess_word

# The random search gets this share of the time that the next exact search is expected to take.
GUESSING_SHARE = 0.04
WORTH_SYMMETRY = 0.05


class Search:
    """One run on a nonzero code. Whatever it proves goes into ``bounds`` at once."""

    def __init__(
        self,
        engine: Engine,
        dimension: int,
        bounds: ProvenBounds,
        threads: int,
        deadline: float = math.inf,
        show: Callable[[Callable[[], str]], None] | None = None,
    ) -> None:
        self._engine, self._dimension, self.bounds = engine, dimension, bounds
        self._threads, self._deadline, self._show = threads, deadline, show
        self._activity = "planning"

    def narrow(self, with_word: bool = False) -> None:
        """Choose the searches by their cost. ``with_word`` goes on until a word shows d."""
        bounds = self.bounds
        while not bounds.is_settled(with_word) and self._keep_going():
            weight = bounds.lower
            search, seconds = self._choose(weight)
            while self._guess(seconds) and not bounds.is_settled(with_word):
                pass
            if bounds.is_settled(with_word) or not self._keep_going():
                return
            if seconds == math.inf and self._deadline < math.inf:
                return
            # Where all weights below the upper bound are cheap, one search covers them.
            last = bounds.upper - bounds.step
            if last > weight:
                other, needed = self._engine.cheapest(self._dimension, last, SEARCHES[:1])
                if needed < max(2 * seconds, NEGLIGIBLE):
                    search, seconds, weight = other, needed, last
            self._find(search, seconds, weight)

    def confirm(self, search: str) -> None:
        """Find the distance by one search alone, from weight 1, trusting no earlier bound."""
        if search == "shortening" and not self._engine.block_rows:
            raise ValueError(
                "shortening needs a block row, a set of checks that hold every column once, and "
                "this matrix has none; leave out the algorithm to have one chosen"
            )
        weight = self.bounds.step
        while not self._find(*self._choose(weight, [search]), weight):
            weight += self.bounds.step

    def count(self, weight: int) -> list[int]:
        """Return the number of words of each weight up to ``weight``."""
        search, seconds = self._choose(weight)
        self._begin(search, seconds, weight)
        return self._engine.count(self._dimension, search, weight, self._threads, self._keep_going)

    def _choose(self, weight: int, among: Sequence[str] = SEARCHES) -> tuple[str, float]:
        choice = self._engine.cheapest(self._dimension, weight, among)
        if self._engine.seeks_symmetry and choice[1] > WORTH_SYMMETRY:
            self._activity = "looking for symmetries"
            self._engine.seek_symmetry(self._keep_going)
            choice = self._engine.cheapest(self._dimension, weight, among)
        return choice

    def _guess(self, search_seconds: float) -> bool:
        """Run one slice of the random search, if it has not had its share."""
        engine = self._engine
        owed = GUESSING_SHARE * min(search_seconds, 1e4) - engine.seconds_guessed
        if owed < NEGLIGIBLE or not engine.fits_densely() or not self._keep_going():
            return False
        self._activity = "random search for light words"
        # A slice must outweigh the elimination with which it may start.
        longest = 0.03 + engine.checks.length**2 * engine.checks.height / 1e11
        seconds = min(longest, max(owed / 4, 2 * NEGLIGIBLE))
        word = guess_word(engine, self.bounds.lower, seconds, self._threads, self._keep_going)
        self.bounds.record_word(word, "a word from the random search")
        return True

    def _begin(self, search: str, seconds: float, weight: int) -> None:
        if seconds == math.inf:
            raise ValueError(
                f"the code is too large for {search} at weight {weight} within the memory limit; "
                "try minimum_distance_bounds"
            )
        self._activity = f"{search} at weight {weight}"

    def _find(self, search: str, seconds: float, weight: int) -> bool:
        self._begin(search, seconds, weight)
        ended, word = self._engine.find(
            self._dimension, search, weight, self._threads, self._keep_going
        )
        if word:
            self.bounds.record_word(word, f"a word from the {search} search")
        elif ended:
            self.bounds.prove_at_least(weight + self.bounds.step, f"the {search} search")
        return bool(word)

    def _keep_going(self) -> bool:
        if self._show:
            self._show(lambda: f"{self.bounds.lower} <= d <= {self.bounds.upper}, {self._activity}")
        return time.monotonic() < self._deadline
