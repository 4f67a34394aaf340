"""What every topic of a code builds on."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ
from sage.structure.element import Vector

from ..binary.matrices import GF2, binary_vector, immutable, sage_matrix, word_bits
from ..support.arguments import (
    DENSE_LIMIT,
    check_entries,
)
from .facts import Facts


class CodeBase(LinearCode):
    """A Sage code that is given by H. Its methods live in a file for each topic."""

    def __init__(self, facts: Facts) -> None:
        # LinearCode's own constructor would ask for a generator matrix.
        AbstractLinearCode.__init__(self, GF2, ZZ(facts.length), "GeneratorMatrix", "Syndrome")
        self._facts = facts

    @cached_property
    def _generator_matrix(self) -> Any:
        """Sage's ``generator_matrix`` reads this."""
        check_entries("generator matrix", self.dimension(), self.length(), DENSE_LIMIT)
        return immutable(self.parity_check_matrix().right_kernel_matrix(basis="echelon"))

    def _kind(self) -> str:
        return f"binary code with {self._facts.height} check{'s' * (self._facts.height != 1)}"

    def _repr_(self) -> str:
        return f"{parameters_text(self._facts)} {self._kind()}"

    def _latex_(self) -> str:
        return rf"{parameters_text(self._facts)}\textnormal{{ {self._kind()}}}"

    def __hash__(self) -> int:
        # Equal codes may have different matrices, and anything finer would cost an elimination.
        return hash(self.length())

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, CodeBase) or self.length() != other.length():
            return bool(LinearCode.__eq__(self, other))
        return self._facts.has_same_words(other._facts)

    def __contains__(self, word: Any) -> bool:
        space = self.ambient_space()
        return word in space and self._facts.checks.annihilates(space(word).support())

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
        return self.length() - self._facts.rank

    def syndrome(self, r: Any) -> Any:
        r"""
        Return `Hr`, with an entry for each check. It needs no dense matrix.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = CheckMatrixCode([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
            sage: B.syndrome(vector(GF(2), [1, 0, 0]))
            (1, 0, 1)
        """
        if not (isinstance(r, Vector) and r.base_ring() is GF2 and len(r) == self.length()):
            return super().syndrome(r)
        bits = self._facts.checks.syndrome(word_bits(r, self._facts.length))
        return binary_vector(len(bits), np.flatnonzero(bits))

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
            check_entries("dense matrix", self._facts.height, self.length(), DENSE_LIMIT)
        return immutable(sage_matrix(self._facts.checks, sparse))


def facts_of(code: CodeBase) -> Facts:
    """Hand the package's other parts what a code knows, which users do not see."""
    return code._facts


def parameters_text(facts: Facts) -> str:
    return f"[{facts.length}, {facts.dimension if facts.rank_is_in_reach() else '?'}]"
