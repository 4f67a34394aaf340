"""Search the array codes of one size for the largest distance."""

import math
import random
import time
from collections.abc import Iterator
from functools import partial
from itertools import count, product
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from ..qary.fields import modulus_text
from ..qary.rings import RingTables, finite_ring, ring_elements, ring_name
from ..support.arguments import integer, real, thread_count
from ..support.executors import as_executor
from ..support.files import as_path
from ..support.progress import StatusLine
from ..tables.table import range_text
from .candidate import Candidate, hunt
from .checkpoint import DesignCheckpoint
from .choices import Choice, classes, random_points, symmetric_slopes
from .demands import Demands, check_ring, read_demands
from .table import DesignRow, DesignTable
from .workers import IsWanted, Job, keep_busy, slots_of

_ROWS = 10
# The seconds of work in one hunt, and after which a proof reports back.
_HUNT, _PROOF = 0.25, 2.0
# A hunt stays with one set of points this long, and tries symmetric slopes this often.
_SECONDS_PER_COLUMN, _SYMMETRIC_SHARE = 2e-5, 0.7
# All codes are listed if there are at most this many, in batches of this many.
_MOST_LISTED, _BATCH = 2**13, 16
# One count of lightest words may take this share of the time that is left.
_COUNTING_SHARE = 0.25


def _hunt_randomly(
    ring: RingTables, demands: Demands, only_symmetric: bool, seed: str, is_wanted: IsWanted
) -> tuple[list[Candidate], bool]:
    chance, end = random.Random(seed), time.monotonic() + _HUNT
    # Short hunts on many sets of points, unless one candidate takes longer than that.
    seconds = min(_HUNT, _SECONDS_PER_COLUMN * ring.order * demands.slopes)
    while is_wanted() and time.monotonic() < end:
        points = random_points(ring, demands.points, chance)
        slopes: Choice = ()
        symmetry = 1
        if only_symmetric or chance.random() < _SYMMETRIC_SHARE:
            slopes, symmetry = symmetric_slopes(ring, demands.slopes, chance)
        if only_symmetric and not slopes:
            continue
        arguments = (demands, seconds, chance.getrandbits(60), is_wanted)
        if (found := hunt(ring, points, slopes or (0,), *arguments)).slopes:
            candidate = Candidate.of(ring, points, found)
            candidate.symmetry = symmetry
            return [candidate], True
    return [], True


def _examine(
    ring: RingTables, demands: Demands, batch: list[tuple[Choice, Choice]], is_wanted: IsWanted
) -> tuple[list[Candidate], bool]:
    found = [
        (points, hunt(ring, points, slopes, demands, math.inf, 0, is_wanted))
        for points, slopes in batch
        if is_wanted()
    ]
    return [Candidate.of(ring, *pair) for pair in found if pair[1].slopes], is_wanted()


def _prove(candidate: Candidate, floor: int, seconds_left: float, is_wanted: IsWanted) -> Candidate:
    candidate.prove(candidate.bounds.upper, floor, seconds_left, is_wanted)
    return candidate


def _count(candidate: Candidate, most_seconds: float, is_wanted: IsWanted) -> Candidate:
    candidate.count_words(most_seconds, is_wanted)
    return candidate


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


class _Designer:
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
                _examine,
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
            work = partial(_hunt_randomly, self._ring, demands, seeks_tie and is_crowded, seed)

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
            job = partial(_prove, candidate, best, left), _PROOF
        elif ties:
            candidate = ties[0]
            job = partial(_count, candidate, _COUNTING_SHARE * left), 2 * _COUNTING_SHARE * left
        elif rest := [each for each in unsettled if each.bounds.upper == best or id(each) in shown]:
            candidate = max(rest, key=_promise)
            job = partial(_prove, candidate, 0, left), _PROOF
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


def design_array_codes(
    R: Any,
    n: Any,
    L: Any,
    seconds: Any = 60,
    *,
    girth: Any = 6,
    dimension: Any = 0,
    seed: Any = 0,
    threads: Any = None,
    executor: Any = None,
    checkpoint: Any = None,
    progress: bool | None = None,
) -> DesignTable:
    r"""
    Return a table of the best array codes found with ``n`` points and ``L`` slopes.

    They are ordered by their proven distance, and then by the fewest lightest words. A small family
    is searched exhaustively, which may end early. Otherwise the result depends on how much gets
    done in the time.

    INPUT:

    - ``R`` -- a finite field, its order, or ``Zmod(N)``
    - ``n``, ``L`` -- the numbers of block rows and block columns
    - ``seconds`` -- (default: 60) how long to search
    - ``girth``, ``dimension`` -- (default: 6 and 0) the least that a code must have
    - ``seed`` -- (default: 0) for the order in which codes are tried
    - ``threads`` -- (default: all cores, or all of a Dask cluster) how many jobs run at once
    - ``executor`` -- a ``concurrent.futures`` executor or a Dask client to run them
    - ``checkpoint`` -- a file that keeps all results, so that the same call goes on from them
    - ``progress`` -- whether to show the best so far; by default, in a terminal and in Jupyter

    OUTPUT: a table of up to ten rows, each with a method ``code``

    EXAMPLES::

        sage: from sage_hqc import design_array_codes
        sage: best = design_array_codes(13, 3, 4, girth=8)[0]
        sage: best.girth, best.lower, best.code().minimum_distance("gap")
        (8, 14, 14)
    """
    R, demands = finite_ring(R), read_demands(n, L, girth, dimension=dimension)
    check_ring(demands, int(R.order()), int(R.characteristic()))
    deadline, seed = time.monotonic() + real(seconds, "seconds", 0), integer(seed, "the seed")
    slots = slots_of(executor if threads is None else None, thread_count(threads))
    executor, status, ring = as_executor(executor), StatusLine(progress), RingTables.of(R)
    path = None if checkpoint is None else as_path(checkpoint)
    saved = DesignCheckpoint(path, ring, f"{ring_name(R)} {modulus_text(R)}".strip(), demands, seed)
    designer = _Designer(ring, demands, seed, saved, deadline)
    with status:
        keep_busy(
            designer.next_job, slots, deadline, executor, lambda: status.show(designer.status)
        )
    leaders = designer.leaders()
    rows = [
        DesignRow(
            ring_elements(R, each.points),
            ring_elements(R, each.slopes),
            ZZ(ring.order * demands.slopes),
            ZZ(each.dimension),
            ZZ(each.engine.girth()) or Infinity,
            ZZ(each.bounds.lower),
            ZZ(each.bounds.upper),
        )
        for each in leaders
    ]
    return DesignTable(rows, [each.count for each in leaders], R, designer.is_exhaustive())
