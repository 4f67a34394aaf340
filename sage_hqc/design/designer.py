"""Decide which job a design runs next, and keep its candidates."""

import math
import random
import time
from collections.abc import Iterator
from functools import partial
from itertools import count, product
from typing import Any

from ..qary.rings import RingTables
from ..tables.table import range_text
from .candidate import Candidate
from .checkpoint import DesignCheckpoint
from .choices import Choice, classes
from .demands import Demands
from .jobs import count_words, examine, hunt_randomly, prove
from .workers import Job

_ROWS = 10
# A proof reports back after this many seconds.
_PROOF = 2.0
# All codes are listed if there are at most this many, in batches of this many.
_MOST_LISTED, _BATCH = 2**13, 16
# One count of lightest words may take this share of the time that is left.
_COUNTING_SHARE = 0.25


def _merit(candidate: Candidate) -> tuple[Any, ...]:
    bounds = candidate.bounds
    return (
        -bounds.lower,
        candidate.count or math.inf,
        -bounds.upper,
        candidate.points,
        candidate.slopes,
    )


def _promise(candidate: Candidate) -> tuple[int, int, int]:
    return candidate.bounds.upper, candidate.symmetry, candidate.bounds.lower


class Designer:
    """Shares the time between hunting for candidates and proving the leaders."""

    def __init__(
        self,
        ring: RingTables,
        demands: Demands,
        seed: int,
        saved: DesignCheckpoint,
        deadline: float,
    ) -> None:
        self._ring, self._demands, self._seed = ring, demands, seed
        self._saved, self._deadline = saved, deadline
        self._pool = {(each.points, each.slopes): each for each in saved.candidates}
        self._busy: set[tuple[Choice, Choice]] = set()
        self._batches = self._all_codes()
        self._numbers: Iterator[int] = iter(range(len(self._batches))) if self._batches else count()
        # The seconds spent on hunts and on proofs, with those that are running.
        self._spent = [0.0, 0.0]

    def _all_codes(self) -> list[list[tuple[Choice, Choice]]]:
        # Only in a field can any two elements be moved to 0 and 1.
        start = (0, 1) if self._ring.inverses()[1:].all() else (0,)
        points, slopes = (classes(self._ring, size, start) for size in self._demands[:2])
        if not points or not slopes or len(points) * len(slopes) > _MOST_LISTED:
            return []
        pairs = list(product(points, slopes))
        random.Random(self._seed).shuffle(pairs)
        return [pairs[first : first + _BATCH] for first in range(0, len(pairs), _BATCH)]

    def leaders(self) -> list[Candidate]:
        return sorted(self._pool.values(), key=_merit)[:_ROWS]

    def _best_lower(self) -> int:
        return max((each.bounds.lower for each in self._pool.values()), default=0)

    def is_exhaustive(self) -> bool:
        is_listed = self._batches and self._saved.hunts >= set(range(len(self._batches)))
        return bool(is_listed) and all(
            each.bounds.upper <= self._best_lower() for each in self._pool.values()
        )

    def next_job(self) -> Job | None:
        if self._spent[0] < self._spent[1]:
            return self._hunting_job() or self._proving_job()
        return self._proving_job() or self._hunting_job()

    def _timed(self, kind: int, job: Job) -> Job:
        work, seconds, finish = job
        start = time.monotonic()
        self._spent[kind] += _PROOF

        def finish_timed(result: Any) -> None:
            self._spent[kind] += time.monotonic() - start - _PROOF
            finish(result)

        return work, seconds, finish_timed

    def _hunting_job(self) -> Job | None:
        number = next((n for n in self._numbers if n not in self._saved.hunts), None)
        if number is None:
            return None
        best = self._best_lower()
        if self._batches:
            work = partial(
                examine,
                self._ring,
                self._demands._replace(distance=max(best, 1)),
                self._batches[number],
            )
        else:
            # Aim above all that looks possible, or at a tie while ties are few or can be broken.
            hope = max((each.bounds.upper for each in self._pool.values()), default=0)
            rivals = [each for each in self._pool.values() if each.bounds.upper >= hope]
            waiting = [each.symmetry for each in rivals if each.count is None]
            seeks_tie = number % 4 > 0 and sum(order > 1 for order in waiting) < _ROWS
            is_crowded = len(waiting) >= _ROWS
            seeks_tie &= not is_crowded or best < hope
            demands = self._demands._replace(distance=max(1, hope + 2 * (not seeks_tie)))
            seed = f"{self._seed} {number}"
            work = partial(hunt_randomly, self._ring, demands, seeks_tie and is_crowded, seed)

        def finish(result: tuple[list[Candidate], bool]) -> None:
            for candidate in result[0]:
                if (candidate.points, candidate.slopes) not in self._pool:
                    self._keep(candidate)
            if result[1]:
                self._saved.save_hunt(number)

        return self._timed(0, (work, math.inf, finish))

    def _proving_job(self) -> Job | None:
        best, left = self._best_lower(), self._deadline - time.monotonic()
        idle = [each for key, each in self._pool.items() if key not in self._busy]
        unsettled = [each for each in idle if not each.bounds.is_settled()]
        ties = [
            each
            for each in idle
            if each.bounds.lower == best == each.bounds.upper and not each.count
        ]
        ties = [each for each in ties if each.counting_seconds < _COUNTING_SHARE * left]
        # A code that may beat the best comes first, and one that merely fills the table last.
        shown = {id(each) for each in self.leaders()}
        if hopeful := [each for each in unsettled if each.bounds.upper > best]:
            candidate = max(hopeful, key=_promise)
            job = partial(prove, candidate, best, left), _PROOF
        elif ties:
            candidate = ties[0]
            job = (
                partial(count_words, candidate, _COUNTING_SHARE * left),
                2 * _COUNTING_SHARE * left,
            )
        elif rest := [each for each in unsettled if each.bounds.upper == best or id(each) in shown]:
            candidate = max(rest, key=_promise)
            job = partial(prove, candidate, 0, left), _PROOF
        else:
            return None
        self._busy.add((candidate.points, candidate.slopes))
        return self._timed(1, (*job, self._keep))

    def _keep(self, candidate: Candidate) -> None:
        self._busy.discard(key := (candidate.points, candidate.slopes))
        self._pool[key] = candidate
        self._saved.save(candidate)
        # What can no longer be shown is forgotten.
        if len(self._pool) > 20 * _ROWS:
            shown, best = {id(each) for each in self.leaders()}, self._best_lower()
            self._pool = {
                key: each
                for key, each in self._pool.items()
                if id(each) in shown or (each.bounds.upper >= best and not each.count)
            }

    def status(self) -> str:
        best = [range_text(each.bounds.lower, each.bounds.upper) for each in self.leaders()[:1]]
        return (
            f"best d = {best[0]}, after {len(self._saved.hunts)} rounds" if best else "no code yet"
        )
