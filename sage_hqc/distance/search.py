"""Tighten the bounds on a minimum distance, weight by weight, until they meet or time is up."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..theory.proven import ProvenBounds
from .checkpoint import SearchCheckpoint
from .engine import NEGLIGIBLE, SEARCHES, Engine, Query
from .guessing import Guesser
from .parts import PartedSearch

# The random search gets this share of the time that the next exact search is expected to take.
GUESSING_SHARE = 0.05
# With a deadline, it gets this share of what is left before a search that will hardly end in time.
_SHARE_OF_REST = 0.5
# It gets all of it if the search needs this many times what is left.
_OUT_OF_REACH = 10
# It also gets this share of the time so far, for which a search makes way each time that doubles.
_SHARE_OF_PAST, _FIRST_BREAK = 0.15, 0.5
# Above this rate planning is dear and light words abound, so the random search goes first, with
# its share of this many seconds.
_HIGH_RATE, _FIRST_LOOK = 0.9, 0.015
# A weight is skipped if the next one takes at most this many times as long, or this many seconds.
_LARGEST_JUMP, _SHORT_SEARCH = 6, 0.002
# One search of up to this many seconds may stand in for many short ones.
_LONGEST_LEAP = 0.02
# The growth from one weight to the next may be misjudged by this factor.
_DOUBT_OF_GROWTH = 3
# A shorter search is not worth sending to an executor.
WORTH_PARTS = 0.05


@dataclass(frozen=True)
class Run:
    """How one call wants its work done. On an executor, each job has ``job_threads``."""

    threads: int
    deadline: float = math.inf
    show: Callable[[Callable[[], str]], None] | None = None
    executor: Any = None
    job_threads: int = 1
    checkpoint: Path | None = None
    # Ends the run early, for a caller who will go on later with the same deadline.
    is_wanted: Callable[[], bool] = lambda: True


class Search:
    """One run on a nonzero code. Whatever it proves goes into ``bounds`` at once."""

    def __init__(
        self,
        engine: Engine,
        dimension: int,
        bounds: ProvenBounds,
        run: Run,
        guesser: Guesser | None = None,
    ) -> None:
        self._engine, self._dimension, self.bounds, self._run = engine, dimension, bounds, run
        self._guesser = guesser or Guesser(engine)
        self._activity, self._start, self._guessed = "planning", time.monotonic(), 0.0
        self._checkpoint = SearchCheckpoint(run.checkpoint, engine)
        self._interrupted = self._checkpoint.restore(bounds)
        if run.checkpoint:
            # Saved tasks are numbered in a tree, which depends on the symmetries.
            engine.seek_symmetry(math.inf)

    def narrow(self, with_word: bool = False) -> None:
        """Choose the searches by their cost. ``with_word`` goes on until a word shows d."""
        bounds = self.bounds
        if self._dimension > _HIGH_RATE * self._engine.checks.length:
            self._guess(_FIRST_LOOK, with_word)
        while not bounds.is_settled(with_word) and self._keep_going():
            query, seconds = self._next_query()
            if self._guess(seconds, with_word):
                continue
            if not self._keep_going() or (seconds == math.inf and self._run.deadline < math.inf):
                break
            self._find(query, seconds)
        self._checkpoint.save_bounds(bounds)

    def confirm(self, search: str) -> None:
        """Find the distance by one search alone, from weight 1, trusting no earlier bound."""
        if search == "shortening" and not self._engine.block_rows:
            raise ValueError(
                "shortening needs a block row, a set of checks that hold every column once, and "
                "this matrix has none; leave out the algorithm to have one chosen"
            )
        weight = self.bounds.step
        while not self._find(*self._choose(weight, [search])):
            weight += self.bounds.step

    def plan_listing(self, weight: int) -> tuple[Query, float]:
        return self._choose(weight, lists_all=True)

    def count(self, weight: int) -> list[int]:
        """Return the number of words of each weight up to ``weight``."""
        query, seconds = self.plan_listing(weight)
        self._begin(query, seconds)
        return self._engine.count(
            self._dimension, query.search, weight, self._run.threads, self._keep_going
        )

    def _choose(
        self, weight: int, among: Sequence[str] = SEARCHES, lists_all: bool = False
    ) -> tuple[Query, float]:
        self._activity = "planning"
        search, seconds = self._engine.cheapest(
            self._dimension, weight, among, lists_all, self._keep_going
        )
        if self._engine.seek_symmetry(seconds, self._keep_going):
            search, seconds = self._engine.cheapest(
                self._dimension, weight, among, lists_all, self._keep_going
            )
        return Query(search, weight, self._dimension), seconds

    def _next_query(self) -> tuple[Query, float]:
        """Plan the next weight, or a higher one, whose search covers all those below it."""
        bounds, saved = self.bounds, self._interrupted
        last = max(bounds.lower, bounds.upper - bounds.step)
        if saved and bounds.lower <= saved.weight <= last and saved.search in SEARCHES:
            return self._choose(saved.weight, [saved.search])
        query, seconds = self._choose(bounds.lower)
        following = query.weight + bounds.step
        if following > last:
            return query, seconds
        other, needed = self._choose(last, SEARCHES[:1])
        stepwise = (1 + (last - query.weight) / bounds.step) * max(seconds, NEGLIGIBLE)
        if needed < min(max(2 * seconds, min(stepwise, _LONGEST_LEAP)), self._seconds_left() / 2):
            return other, needed
        limit = max(2 * seconds, NEGLIGIBLE)
        if query.search == "clusters":
            limit = max(_LARGEST_JUMP * seconds, _SHORT_SEARCH)
        limit = min(limit, self._seconds_left() / 2)
        # One short of the last weight is a poor place to land.
        if following + bounds.step != last and not self._grows_past(query, seconds, limit):
            other, needed = self._choose(following, [query.search])
            if needed < limit:
                return other, needed
        return query, seconds

    def _grows_past(self, query: Query, seconds: float, limit: float) -> bool:
        """Judge the next weight by the last, since sampling a far larger tree takes long."""
        if query.search != "clusters" or query.weight <= self.bounds.step:
            return False
        before = query._replace(weight=query.weight - self.bounds.step)
        growth = seconds / self._engine.estimate(before, keep_going=self._keep_going)
        return growth * seconds > _DOUBT_OF_GROWTH * limit

    def _seconds_left(self) -> float:
        return (self._run.deadline - time.monotonic()) * self._run.threads

    def _guess(self, search_seconds: float, with_word: bool) -> bool:
        """Give the random search its share. Return whether it lowered the upper bound."""
        bounds, guesser, upper = self.bounds, self._guesser, self.bounds.upper
        due = GUESSING_SHARE * min(search_seconds, 1e4)
        if self._run.deadline < math.inf:
            due = max(due, _SHARE_OF_PAST * (time.monotonic() - self._start) * self._run.threads)
        is_hopeless = search_seconds > self._seconds_left()
        end = time.monotonic() + _SHARE_OF_REST * self._seconds_left() / self._run.threads
        if (
            self._interrupted
            and self._interrupted.weight >= bounds.lower
            and self._run.deadline == math.inf
        ):
            return False
        self._activity = "random search for light words"
        while not bounds.is_settled(with_word) and self._keep_going():
            owed = due - guesser.seconds
            if self._run.deadline < math.inf:
                # Work that was slower than estimated must not eat the time of the exact search.
                owed = min(owed, due - self._guessed * self._run.threads)
            if is_hopeless and (
                search_seconds > _OUT_OF_REACH * self._seconds_left() or time.monotonic() < end
            ):
                owed = max(owed, self._seconds_left())
            if owed < NEGLIGIBLE:
                break
            seconds, start = max(owed / 4, 2 * NEGLIGIBLE), time.monotonic()
            bounds.record_word(
                *guesser.guess(bounds.lower, seconds, self._run.threads, self._keep_going)
            )
            self._guessed += time.monotonic() - start
            self._checkpoint.save_bounds(bounds)
        return bounds.upper < upper or bounds.is_settled(with_word)

    def _begin(self, query: Query, seconds: float) -> None:
        if seconds == math.inf:
            raise ValueError(
                f"the code is too large for {query.search} at weight {query.weight} within the "
                "memory limit; try minimum_distance_bounds"
            )
        self._activity = f"{query.search} at weight {query.weight}"

    def _find(self, query: Query, seconds: float) -> bool:
        self._begin(query, seconds)
        run = self._run
        if seconds > WORTH_PARTS and (run.executor or self._checkpoint.is_kept):
            parted = PartedSearch(self._engine, query, self._checkpoint, run.executor)
            outcome = parted.run(
                run.job_threads if run.executor else run.threads, self._keep_going, run.deadline
            )
        else:
            now = time.monotonic()
            pause = (
                now + max(now - self._start, _FIRST_BREAK) if run.deadline < math.inf else math.inf
            )
            outcome = self._engine.find(
                query, run.threads, lambda: self._keep_going() and time.monotonic() < pause
            )
        if outcome.word:
            self.bounds.record_word(outcome.word, f"a word from the {query.search} search")
        elif outcome.ended:
            self.bounds.prove_at_least(
                query.weight + self.bounds.step, f"the {query.search} search"
            )
        self._checkpoint.save_bounds(self.bounds)
        self._interrupted = None if outcome.ended or outcome.word else query
        return bool(outcome.word)

    def _keep_going(self) -> bool:
        if self._run.show:
            self._run.show(
                lambda: f"{self.bounds.lower} <= d <= {self.bounds.upper}, {self._activity}"
            )
        return time.monotonic() < self._run.deadline and self._run.is_wanted()
