"""What is known about a parity-check matrix, apart from the Sage code that shows it."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ..binary.incidence import Incidence
from ..binary.matrices import binary_rank
from ..distance.block_rows import find_block_rows
from ..distance.engine import Engine
from ..distance.search import Search
from ..graphs.overlap import largest_overlap
from ..support.arguments import (
    DENSE_LIMIT,
    LENGTH_LIMIT,
    check_limit,
    integer,
    thread_count,
)
from ..support.progress import StatusLine
from ..symbolic.conversions import NO_CIRCULANTS
from ..symbolic.terms import Degrees, Terms, find_degrees, shift_symmetries
from ..theory.bounds import apply_disjunct_bound, singleton_bound
from ..theory.proven import ProvenBounds


class Facts:
    """Everything is worked out from H on first use. Subclasses know shortcuts."""

    def __init__(self, height: int, length: int) -> None:
        if length == 0:
            raise ValueError("the matrix has no columns, and a code needs at least one")
        check_limit("the length", length, LENGTH_LIMIT)
        self.height, self.length = int(height), int(length)

    @property
    def dimension(self) -> int:
        return self.length - self.rank

    @cached_property
    def checks(self) -> Incidence:
        raise NotImplementedError

    @cached_property
    def rank(self) -> int:
        return binary_rank(self.checks)

    def has_same_words(self, other: "Facts") -> bool:
        return self.checks.has_same_ones(other.checks) or (
            self.rank == other.rank == binary_rank(self.checks.stacked(other.checks))
        )

    def rank_is_in_reach(self) -> bool:
        return self.height * self.length <= DENSE_LIMIT

    @cached_property
    def degrees(self) -> Degrees:
        return find_degrees(self.checks)

    @cached_property
    def terms(self) -> Terms:
        if not self.degrees:
            raise ValueError(NO_CIRCULANTS)
        return Terms.from_binary(self.checks, self.degrees)

    @cached_property
    def block_size(self) -> int:
        return int(np.prod(self.degrees))

    @cached_property
    def overlap(self) -> int:
        """No two columns share more checks than this."""
        return largest_overlap(self.checks, self.block_size)

    @cached_property
    def engine(self) -> Engine:
        symmetries = shift_symmetries(self.checks.length, self.degrees)
        return Engine(self.checks, self.block_rows(), symmetries, seeks_symmetry=True)

    def block_rows(self) -> list[list[int]]:
        return find_block_rows(self.checks)

    @cached_property
    def bounds(self) -> ProvenBounds:
        """What is proven about the distance, if the code is not zero. Searches add to it."""
        checks, weights = self.checks, self.checks.column_weights()
        all_ones = Incidence.from_ones(
            (1, checks.length), np.zeros(checks.length), np.arange(checks.length)
        )
        even = bool(np.all(weights % 2)) or binary_rank(checks.stacked(all_ones)) == self.rank
        bounds = singleton_bound(checks.length, checks.length - self.rank, even)
        bounds.record_word(np.flatnonzero(weights == 0)[:1].tolist(), "a column of H is zero")
        apply_disjunct_bound(bounds, int(weights.min()), self.overlap)
        return bounds

    def search(self, threads: int, status: StatusLine, deadline: float = math.inf) -> Search:
        return Search(self.engine, self.dimension, self.bounds, threads, deadline, status.show)

    def narrow(self, threads: int, status: StatusLine, deadline: float, with_word: bool) -> None:
        """Tighten the bounds of a nonzero code. H is built only if theorems leave a gap."""
        if not self.bounds.is_settled(with_word):
            self.search(threads, status, deadline).narrow(with_word)

    def terms_at(self, levels: Any) -> Terms:
        terms = self.terms
        if levels is None:
            return terms
        if (levels := integer(levels, "levels", 1)) > len(terms.degrees):
            raise ValueError(
                f"levels must be at most {len(terms.degrees)} for this code, not {levels}"
            )
        return terms.lowered(levels)

    def girth(self) -> int:
        return self.engine.girth()

    def cycle_count(self, length: int) -> int:
        return self.engine.cycle_count(length, thread_count(None))


class MatrixFacts(Facts):
    """The facts of a given binary matrix."""

    def __init__(self, checks: Incidence) -> None:
        super().__init__(*checks.shape)
        self.checks = checks


class PolynomialFacts(Facts):
    """The facts of a polynomial matrix, which is given or comes from a subclass."""

    @classmethod
    def of(cls, terms: Terms) -> "PolynomialFacts":
        facts = cls(*terms.binary_shape())
        facts.terms, facts.degrees = terms, terms.degrees
        return facts

    @cached_property
    def checks(self) -> Incidence:
        return self.terms.expanded()
