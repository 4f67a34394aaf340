"""What is known about a parity-check matrix, apart from the Sage code that shows it."""

from functools import cached_property
from typing import Any

import numpy as np

from ..binary.incidence import Incidence
from ..binary.matrices import binary_rank
from ..distance.engine import Engine, KeepGoing, find_block_rows
from ..distance.guessing import Guesser, Way
from ..distance.search import Run, Search
from ..distance.subcode import Subcode
from ..graphs.overlap import largest_overlap
from ..support.arguments import (
    DENSE_LIMIT,
    LENGTH_LIMIT,
    check_limit,
    integer,
    thread_count,
)
from ..symbolic.conversions import NO_CIRCULANTS
from ..symbolic.cyclic import image_dimension
from ..symbolic.kernel import BitKernel, PolynomialKernel, kernel_module
from ..symbolic.permanents import best_circuit
from ..symbolic.rank import dense_seconds, prefers_gcds, rank_of_terms
from ..symbolic.terms import Degrees, Terms, find_degrees, shift_symmetries
from ..theory.bounds import apply_disjunct_bound, singleton_bound
from ..theory.cofactor_bounds import apply_circuit, lightest_cofactor_word
from ..theory.proven import ProvenBounds

# Finding the circulants of a bare matrix takes about this many seconds.
_NOT_WORTH_A_LOOK = 0.005
# The permanent bound is tried unasked on polynomial matrices with up to this many entries.
_MOST_BLOCKS = 2**14


# With shorter circulants than this, the random search finds all that minors would.
_SHORT_BLOCK = 32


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
    def by_column(self) -> Incidence:
        return self.checks.transposed()

    def _uses_gcds(self) -> bool:
        is_quick = dense_seconds(self.height, self.length, 0) < _NOT_WORTH_A_LOOK
        return not is_quick and bool(self.degrees) and prefers_gcds(self.terms)

    @cached_property
    def rank(self) -> int:
        return rank_of_terms(self.terms) if self._uses_gcds() else binary_rank(self.checks)

    def rank_with(self, other: "Facts") -> int:
        """Return the rank of the two matrices together."""
        if self._uses_gcds() and self.degrees == other.degrees:
            return rank_of_terms(self.terms.stacked(other.terms))
        return binary_rank(self.checks.stacked(other.checks))

    def is_even(self) -> bool:
        """Tell whether all words have even weight, so that the all-ones row adds nothing to H."""
        if np.all(self.checks.column_weights() % 2):
            return True
        everything = np.arange(self.length)
        if not self._uses_gcds():
            row = Incidence.from_ones((1, self.length), 0 * everything, everything)
            return binary_rank(self.checks.stacked(row)) == self.rank
        shape, size = (1, self.terms.shape[1]), self.block_size
        ones = Terms.summed(shape, self.degrees, everything // size, everything % size)
        return image_dimension(self.terms.stacked(ones)) == self.rank

    @cached_property
    def module(self) -> PolynomialKernel | BitKernel:
        return kernel_module(self.terms)

    @cached_property
    def best_circuit(self) -> tuple[int, tuple[int, ...]] | None:
        return best_circuit(self.terms.weights())

    def has_few_blocks(self) -> bool:
        return bool(self.degrees) and self.height * self.length <= _MOST_BLOCKS * self.block_size**2

    def apply_permanent_bound(self) -> None:
        if not self.bounds.is_settled() and self.has_few_blocks() and self.best_circuit:
            apply_circuit(self.bounds, self.terms, lambda: self.by_column, *self.best_circuit)

    def has_same_words(self, other: "Facts") -> bool:
        return self.checks.has_same_ones(other.checks) or (
            self.rank == other.rank == self.rank_with(other)
        )

    def rank_is_in_reach(self) -> bool:
        return self.height * self.length <= DENSE_LIMIT or self._uses_gcds()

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
        weights = self.checks.column_weights()
        bounds = singleton_bound(self.length, self.dimension, self.is_even())
        bounds.record_word(np.flatnonzero(weights == 0)[:1].tolist(), "a column of H is zero")
        apply_disjunct_bound(bounds, int(weights.min()), self.overlap)
        return bounds

    def guessing_ways(self) -> list[Way]:
        """Return the ways to guess light words that need more than H."""
        return (
            [self._cofactor_word]
            if self.has_few_blocks() and self.block_size > _SHORT_BLOCK
            else []
        )

    def _cofactor_word(
        self, seed: int, seconds: float, keep_going: KeepGoing
    ) -> tuple[list[int], str]:
        return lightest_cofactor_word(self.terms, self.by_column, self.bounds.upper, seed, seconds)

    @cached_property
    def guesser(self) -> Guesser:
        return Guesser(self.engine, self.guessing_ways())

    def search(self, run: Run) -> Search:
        return Search(self.engine, self.dimension, self.bounds, run, self.guesser)

    def narrow(self, run: Run, with_word: bool) -> None:
        """Tighten the bounds of a nonzero code. H is built only if theorems leave a gap."""
        if run.checkpoint or not self.bounds.is_settled(with_word):
            self.search(run).narrow(with_word)

    def has_words(self) -> bool:
        return self.dimension > 0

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


class OutsideFacts(Facts):
    """The words of a code that are not in a subcode."""

    def __init__(self, whole: Facts, generators: Incidence) -> None:
        super().__init__(whole.height, whole.length)
        self.checks, self.rank, self._whole = whole.checks, whole.rank, whole
        self.subcode = Subcode.inside(whole.checks, generators)

    def has_words(self) -> bool:
        return self.subcode.codimension > 0

    def guessing_ways(self) -> list[Way]:
        return []

    def apply_permanent_bound(self) -> None:
        """A cofactor word may lie in the subcode."""

    @cached_property
    def engine(self) -> Engine:
        whole = self._whole.engine
        return Engine(self.checks, whole.block_rows, whole.symmetries, True, self.subcode)

    @cached_property
    def bounds(self) -> ProvenBounds:
        known = self._whole.bounds
        bounds = ProvenBounds(self.length + 1, "nothing", even=known.even)
        # Not all rows of a systematic generator matrix lie in the subcode.
        bounds.prove_at_most(self.rank + 1, "the Singleton bound")
        bounds.prove_at_least(known.lower, known.lower_reason)
        return bounds
