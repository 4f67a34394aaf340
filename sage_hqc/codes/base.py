"""What every topic of a code builds on."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ

from ..binary.incidence import Incidence
from ..binary.matrices import GF2, binary_rank, immutable, sage_matrix
from ..distance.block_rows import find_block_rows
from ..distance.engine import Engine
from ..graphs.overlap import largest_overlap
from ..support.arguments import (
    DENSE_LIMIT,
    LENGTH_LIMIT,
    check_entries,
    check_limit,
    integer,
    thread_count,
)
from ..support.progress import StatusLine
from ..symbolic.conversions import NO_CIRCULANTS
from ..symbolic.terms import Degrees, Terms, find_degrees, shift_symmetries
from ..theory.bounds import apply_disjunct_bound, singleton_bound
from ..theory.proven import ProvenBounds
from . import distances
from .decoders import DECODERS


class CodeBase(LinearCode):
    """A Sage code that is given by H. Its methods live in a file for each topic."""

    _registered_encoders: ClassVar[dict[str, Any]] = dict(LinearCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, Any]] = dict(DECODERS)

    def _init_lazily(self, height: int, length: int) -> None:
        """Become a Sage code without the generator matrix that ``LinearCode`` asks for."""
        if length == 0:
            raise ValueError("the matrix has no columns, and a code needs at least one")
        check_limit("the length", length, LENGTH_LIMIT)
        self._height = height
        AbstractLinearCode.__init__(self, GF2, ZZ(length), "GeneratorMatrix", "BitFlipping")

    @cached_property
    def _checks(self) -> Incidence:
        return self._given

    @cached_property
    def _rank(self) -> int:
        return binary_rank(self._checks)

    def _rank_is_in_reach(self) -> bool:
        return self._height * self.length() <= DENSE_LIMIT

    @cached_property
    def _generator_matrix(self) -> Any:
        """Sage's ``generator_matrix`` reads this."""
        check_entries("generator matrix", self.dimension(), self.length(), DENSE_LIMIT)
        return immutable(self.parity_check_matrix().right_kernel_matrix(basis="echelon"))

    @cached_property
    def _degrees(self) -> Degrees:
        return find_degrees(self._checks)

    @cached_property
    def _terms(self) -> Terms:
        if not self._degrees:
            raise ValueError(NO_CIRCULANTS)
        return Terms.from_binary(self._checks, self._degrees)

    @cached_property
    def _block_size(self) -> int:
        return int(np.prod(self._degrees))

    @cached_property
    def _overlap(self) -> int:
        """No two columns share more checks than this."""
        return largest_overlap(self._checks, self._block_size)

    @cached_property
    def _engine(self) -> Engine:
        symmetries = shift_symmetries(self._checks.length, self._degrees)
        return Engine(self._checks, self._block_rows(), symmetries, seeks_symmetry=True)

    def _block_rows(self) -> list[list[int]]:
        return find_block_rows(self._checks)

    @cached_property
    def _bounds(self) -> ProvenBounds:
        """What is proven about the distance, if the code is not zero. Searches add to it."""
        checks, weights = self._checks, self._checks.column_weights()
        all_ones = Incidence.from_ones(
            (1, checks.length), np.zeros(checks.length), np.arange(checks.length)
        )
        even = bool(np.all(weights % 2)) or binary_rank(checks.stacked(all_ones)) == self._rank
        bounds = singleton_bound(checks.length, checks.length - self._rank, even)
        bounds.record_word(np.flatnonzero(weights == 0)[:1].tolist(), "a column of H is zero")
        apply_disjunct_bound(bounds, int(weights.min()), self._overlap)
        return bounds

    def _narrow(self, threads: int, status: StatusLine, deadline: float, with_word: bool) -> None:
        distances.narrow(self, threads, status, deadline, with_word)

    def _terms_at(self, levels: Any) -> Terms:
        terms = self._terms
        if levels is None:
            return terms
        if (levels := integer(levels, "levels", 1)) > len(terms.degrees):
            raise ValueError(
                f"levels must be at most {len(terms.degrees)} for this code, not {levels}"
            )
        return terms.lowered(levels)

    def _girth(self) -> int:
        return self._engine.girth()

    def _cycle_count(self, length: int) -> int:
        return self._engine.cycle_count(length, thread_count(None))

    def _parameters(self) -> str:
        return f"[{self.length()}, {self.dimension() if self._rank_is_in_reach() else '?'}]"

    def _kind(self) -> str:
        return f"binary code with {self._height} check{'s' * (self._height != 1)}"

    def _repr_(self) -> str:
        return f"{self._parameters()} {self._kind()}"

    def _latex_(self) -> str:
        return rf"{self._parameters()}\textnormal{{ {self._kind()}}}"

    def __hash__(self) -> int:
        # Equal codes may have different matrices, and anything finer would cost an elimination.
        return hash(self.length())

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, CodeBase) or self.length() != other.length():
            return bool(LinearCode.__eq__(self, other))
        return self._checks.has_same_ones(other._checks) or (
            self._rank == other._rank == binary_rank(self._checks.stacked(other._checks))
        )

    def __contains__(self, word: Any) -> bool:
        space = self.ambient_space()
        return word in space and self._checks.annihilates(space(word).support())

    def __iter__(self) -> Iterator[Any]:
        # Sage's iterator needs a generator.
        return LinearCode.__iter__(self) if self.dimension() else iter([self.zero()])

    def _an_element_(self) -> Any:
        return self.gens()[0] if self.dimension() else self.zero()

    def dimension(self) -> Any:
        r"""
        Return the length less the rank of H.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(64, 64, 2)).dimension()
            3367
        """
        return self.length() - self._rank

    def parity_check_matrix(self, sparse: bool = False) -> Any:
        r"""
        Return H as it was given or constructed, with its redundant rows.

        INPUT:

        - ``sparse`` -- (default: ``False``) whether to return a sparse matrix

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(2, 2, 2)).parity_check_matrix()
            [1 0 1 0]
            [0 1 0 1]
            [1 0 0 1]
            [0 1 1 0]
        """
        return self._sage_matrix(bool(sparse))

    @cached_method
    def _sage_matrix(self, sparse: bool) -> Any:
        if not sparse:
            check_entries("dense matrix", self._height, self.length(), DENSE_LIMIT)
        return immutable(sage_matrix(self._checks, sparse))
