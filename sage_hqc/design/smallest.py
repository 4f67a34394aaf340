"""Search all small rings for the shortest array code with a given girth and distance."""

import math
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing
from sage.rings.integer_ring import ZZ

from ..construction.array import ArrayCode
from ..qary.rings import RingTables, ring_elements, ring_name
from ..support.arguments import integer, real, thread_count
from ..support.progress import StatusLine, run_keeping
from .candidate import Candidate, Catch, hunt
from .choices import Choice, classes, cyclic_points, random_points
from .demands import Demands, read_demands
from .workers import IsWanted, Job, keep_busy

# The seconds of a first look at some points, and of the longest single hunt.
_GLANCE, _LONGEST_HUNT = 3e-4, 0.2
# A job makes hunts for about this long.
_JOB = 0.02
# Until a first code is found, the order grows by this factor, with this many looks at each.
_GROWTH, _FIRST_LOOKS = 1.07, 12
# A ring with more classes of points than this gets as many new random ones in each round.
_MOST_CLASSES = 100
# Points with a cyclic symmetry have fewer kinds of cycle, so they get a longer look first.
_CYCLIC_LOOK, _MOST_CYCLIC_POINTS = 0.02, 8


@dataclass
class _Lead:
    """A ring with points, and how near its hunts have come."""

    ring: Any
    tables: RingTables
    points: Choice
    seconds: float = 0
    nearest: tuple[int, int] = (0, 0)
    hits: int = 0
    exhausted: bool = False

    def promise(self) -> tuple[Any, ...]:
        return self.nearest, self.hits / max(self.seconds, _GLANCE), self.tables.order

    def note(self, found: Catch, seconds: float) -> None:
        self.seconds, self.exhausted = self.seconds + seconds, found.exhausted
        if (nearest := (found.deepest, found.heaviest)) > self.nearest:
            self.nearest, self.hits = nearest, 0
        self.hits += found.hits * (nearest == self.nearest)


def _try(
    hunts: list[tuple[RingTables, Choice, float, int]],
    demands: Demands,
    seconds_left: float,
    is_wanted: IsWanted,
) -> list[Catch]:
    """Return the outcome of each hunt, with slopes only if the distance is proven."""
    outcomes = []
    for tables, points, seconds, seed in hunts:
        found = hunt(tables, points, (0, 1), demands, seconds, seed, is_wanted)
        if found.slopes and demands.distance:
            candidate = Candidate.of(tables, points, found)
            candidate.prove(demands.distance, demands.distance, seconds_left, is_wanted)
            found = (
                found if candidate.bounds.lower >= demands.distance else found._replace(slopes=[])
            )
        outcomes.append(found)
        if found.slopes or not is_wanted():
            break
    return outcomes


class _Shortener:
    """Climbs until it has a code, and then shares ever more time among the smaller rings."""

    def __init__(self, demands: Demands, seed: int, deadline: float) -> None:
        self._demands, self._chance, self._deadline = demands, random.Random(seed), deadline
        self.best: tuple[_Lead, Choice] | None = None
        self._rings: dict[int, list[tuple[Any, RingTables]]] = {}
        self._classes: dict[Any, list[Choice] | None] = {}
        self._leads: dict[tuple[Any, Choice], _Lead] = {}
        self._plan = self._hunts()

    def _limit(self) -> int:
        return self.best[0].tables.order if self.best else self._demands.largest_order() + 1

    def _rings_of(self, order: int) -> list[tuple[Any, RingTables]]:
        if order not in self._rings:
            rings = [GF(order)] if ZZ(order).is_prime_power() else []
            if not ZZ(order).is_prime():
                rings.append(IntegerModRing(order))
            self._rings[order] = [
                (R, RingTables.of(R))
                for R in rings
                if not self._demands.obstacle(order, int(R.characteristic()))
            ]
        return self._rings[order]

    def _lead(self, R: Any, tables: RingTables, points: Choice) -> _Lead:
        return self._leads.setdefault((R, points), _Lead(R, tables, points))

    def _leads_of(self, order: int) -> list[_Lead]:
        size, leads = self._demands.points, []
        for R, tables in self._rings_of(order):
            if R not in self._classes:
                self._classes[R] = classes(tables, size)
            listed = self._classes[R]
            if listed is None or (size > 3 and len(listed) > _MOST_CLASSES):
                listed = [random_points(tables, size, self._chance) for _ in range(_MOST_CLASSES)]
            leads += [self._lead(R, tables, points) for points in listed]
        return leads

    def _climb(self) -> Iterator[tuple[_Lead, float]]:
        order = self._demands.least_order()
        while order < self._limit():
            leads = self._leads_of(order)
            for lead in self._chance.sample(leads, min(len(leads), _FIRST_LOOKS)):
                yield lead, _GLANCE
            order = math.ceil(order * _GROWTH)

    def _cyclic_hunts(self) -> Iterator[tuple[_Lead, float]]:
        order, size = self._limit(), self._demands.points
        while (order := min(order, self._limit()) - 1) >= self._demands.least_order():
            for R, tables in self._rings_of(order):
                for points in cyclic_points(tables, size):
                    yield self._lead(R, tables, points), _CYCLIC_LOOK

    def _hunts(self) -> Iterator[tuple[_Lead, float]]:
        least = self._demands.least_order()
        yield from self._climb()
        if self.best and self._demands.points <= _MOST_CYCLIC_POINTS:
            yield from self._cyclic_hunts()
        # Lead number i of a round gets 1 / i of what the first gets, and that doubles.
        budget, order, is_whole = _JOB, self._limit(), False
        while True:
            # Each round also takes a first look at further orders, downwards.
            looks = 0
            while (
                looks * _GLANCE < 2 * budget and (order := min(order, self._limit()) - 1) >= least
            ):
                for lead in self._leads_of(order):
                    if not (lead.seconds or lead.exhausted):
                        looks += 1
                        yield lead, _GLANCE
            if order < least:
                order, is_whole = self._limit(), not looks
            live = [
                lead
                for lead in self._leads.values()
                if lead.tables.order < self._limit() and not lead.exhausted
            ]
            if is_whole and not live:
                return
            for rank, lead in enumerate(sorted(live, key=_Lead.promise, reverse=True), 1):
                if (share := budget / rank) < 2 * _GLANCE:
                    break
                for _ in range(math.ceil(share / _LONGEST_HUNT)):
                    if lead.exhausted or lead.tables.order >= self._limit():
                        break
                    yield lead, min(share, _LONGEST_HUNT)
            budget = min(2 * budget, 5 * _LONGEST_HUNT)

    def next_job(self) -> Job | None:
        batch: list[tuple[_Lead, float]] = []
        enough = _JOB if self.best else _GLANCE * _FIRST_LOOKS
        for lead, seconds in self._plan:
            if lead.tables.order < self._limit():
                batch.append((lead, seconds))
            if sum(seconds for _, seconds in batch) >= enough:
                break
        if not batch:
            return None

        def finish(outcomes: list[Catch]) -> None:
            for (lead, seconds), found in zip(batch, outcomes):
                lead.note(found, seconds)
                if found.slopes and lead.tables.order < self._limit():
                    self.best = lead, tuple(found.slopes)

        hunts = [
            (lead.tables, lead.points, seconds, self._chance.getrandbits(60))
            for lead, seconds in batch
        ]
        work = partial(_try, hunts, self._demands, self._deadline - time.monotonic())
        return work, math.inf, finish

    def code(self) -> ArrayCode | None:
        if self.best is None:
            return None
        lead, slopes = self.best
        return ArrayCode(lead.ring, *(ring_elements(lead.ring, x) for x in (lead.points, slopes)))

    def status(self) -> str:
        return (
            f"shortest so far over {ring_name(self.best[0].ring)}" if self.best else "no code yet"
        )


def smallest_array_code(
    n: Any,
    L: Any,
    seconds: Any = 60,
    *,
    girth: Any = 6,
    distance: Any = 0,
    seed: Any = 0,
    threads: Any = None,
    progress: bool | None = None,
) -> ArrayCode:
    r"""
    Return the shortest array code found with ``n`` points and ``L`` slopes, over any ring.

    It tries fields and ``Zmod(N)``, and ends early if it has nothing left to try. A shorter code
    may exist. If none is found in the time, a ``RuntimeError`` says so. After Ctrl-C, the
    shortest so far is ``sys.last_value.code``.

    INPUT:

    - ``n``, ``L`` -- the numbers of block rows and block columns
    - ``seconds`` -- (default: 60) how long to search
    - ``girth``, ``distance`` -- (default: 6 and 0) the least that the code is proven to have
    - ``seed``, ``threads``, ``progress`` -- as for :func:`design_array_codes`

    EXAMPLES::

        sage: from sage_hqc import smallest_array_code
        sage: B = smallest_array_code(3, 4, girth=10)
        sage: B.lifting_degrees(), B.girth()
        ((37,), 10)
    """
    demands, seconds = read_demands(n, L, girth, distance), real(seconds, "seconds", 0)
    deadline, slots = time.monotonic() + seconds, thread_count(threads)
    if demands.least_order() > demands.largest_order():
        raise ValueError(
            f"this needs a block size of at least {demands.least_order()}, past the limit of "
            f"{demands.largest_order()}"
        )
    shortener = _Shortener(demands, integer(seed, "the seed"), deadline)
    with StatusLine(progress) as status:
        show = partial(status.show, shortener.status)
        work = partial(keep_busy, shortener.next_job, slots, deadline, None, show)
        code = run_keeping(work, "code", shortener.code)
    if code is None:
        raise RuntimeError(
            f"no such code was found in {seconds:g} s; allow more seconds, or ask for less"
        )
    return code
