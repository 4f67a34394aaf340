"""A candidate of a design: finding it, proving its distance, and counting its words."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..construction.array import array_engine, array_terms
from ..distance.engine import Engine
from ..distance.guessing import Guesser
from ..distance.search import Run, Search
from ..kernel import _kernel
from ..qary.rings import RingTables
from ..theory.bounds import singleton_bound
from ..theory.proven import ProvenBounds
from .choices import Choice
from .demands import Demands


class Catch(NamedTuple):
    """What the kernel's hunt returns; ``kernel/design/hunt.hpp`` describes it."""

    slopes: list[int]
    word: list[int]
    dimension: int
    deepest: int
    hits: int
    heaviest: int
    exhausted: bool


def hunt(
    ring: RingTables,
    points: Choice,
    first: Choice,
    demands: Demands,
    seconds: float,
    seed: int,
    is_wanted: Callable[[], bool],
) -> Catch:
    def buffer(numbers: object) -> bytes:
        return np.asarray(numbers, np.int32).tobytes()

    tables = (ring.radix, ring.digits, buffer(ring.powers), buffer(ring.logarithms))
    return Catch(
        *_kernel.hunt(tables, buffer(points), buffer(first), demands[1:], seconds, seed, is_wanted)
    )


@dataclass
class Candidate:
    """An array code with what is proven about it. ``count`` is its number of lightest words."""

    ring: RingTables
    points: Choice
    slopes: Choice
    dimension: int
    bounds: ProvenBounds = field(init=False)
    count: int | None = None
    # The seconds that counting is thought to take, once that is known to be too many.
    counting_seconds: float = 0
    # The order of a group that is known to keep the slopes, and so shortens the proof.
    symmetry: int = 1

    def __post_init__(self) -> None:
        self.bounds = singleton_bound(self.ring.order * len(self.slopes), self.dimension, even=True)
        self.bounds.prove_at_most(2 * self.ring.order, "two block columns")

    @classmethod
    def of(cls, ring: RingTables, points: Choice, found: Catch) -> "Candidate":
        candidate = cls(ring, points, tuple(found.slopes), found.dimension)
        candidate.record_word(found.word)
        return candidate

    def record_word(self, word: Sequence[int]) -> None:
        self.bounds.record_word(self.engine.verified(list(word)), "a word")

    @cached_property
    def engine(self) -> Engine:
        terms = array_terms(self.ring, self.points, self.slopes)
        return array_engine(terms, terms.expanded())

    @cached_property
    def _guesser(self) -> Guesser:
        return Guesser(self.engine)

    def prove(
        self, enough: int, floor: int, seconds_left: float, is_wanted: Callable[[], bool]
    ) -> None:
        """Narrow the bounds, until they are at least ``enough`` or below ``floor``."""
        bounds = self.bounds

        def is_open() -> bool:
            return is_wanted() and bounds.lower < enough and bounds.upper >= floor

        run = Run(1, time.monotonic() + seconds_left, is_wanted=is_open)
        Search(self.engine, self.dimension, bounds, run, self._guesser).narrow()

    def count_words(self, most_seconds: float, is_wanted: Callable[[], bool]) -> None:
        weight = self.bounds.lower
        query, seconds = Search(
            self.engine, self.dimension, self.bounds, Run(1, is_wanted=is_wanted)
        ).plan_listing(weight)
        self.counting_seconds = max(seconds, 2 * most_seconds)
        if seconds < most_seconds:
            # A count that was stopped, or that does not fit in memory, is none.
            with suppress(RuntimeError, ValueError):
                self.count = int(self.engine.orbits(query, 1, is_wanted)[1].sum())
