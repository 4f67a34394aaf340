"""The encoder that works with polynomials, in Sage's framework."""

from typing import Any

import numpy as np
from sage.coding.encoder import Encoder
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method

from ..binary.matrices import GF2, binary_vector, immutable, word_bits
from ..support.arguments import DENSE_LIMIT, check_entries
from .base import facts_of


class PolynomialEncoder(Encoder):
    r"""
    The encoder ``"Polynomial"``: multiply generators of the code by polynomials.

    A message is a binary vector, as for any encoder. It needs no dense matrix, and is the default
    for a code past the dense limit.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: B = HierarchicalQuasiCyclicCode.from_shifts([[0, 1, 2, 4], [0, 5, 9, 3]], 1000)
        sage: message = random_vector(GF(2), B.dimension())
        sage: word = B.encode(message, "Polynomial")
        sage: word in B, B.unencode(word, "Polynomial") == message
        (True, True)
    """

    def __init__(self, code: Any) -> None:
        super().__init__(code)
        self._module = facts_of(code).module

    def __reduce__(self) -> tuple[Any, ...]:
        return PolynomialEncoder, (self.code(),)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PolynomialEncoder):
            return False
        ours, theirs = facts_of(self.code()), facts_of(other.code())
        return ours.degrees == theirs.degrees and ours.checks.has_same_ones(theirs.checks)

    def __hash__(self) -> int:
        return hash(self.code())

    def _repr_(self) -> str:
        return f"Polynomial encoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{Polynomial encoder for }}{self.code()._latex_()}"

    def encode(self, word: Any) -> Any:
        r"""
        Return the codeword of a message.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = HierarchicalQuasiCyclicCode.from_shifts([[0, 1]], 3)
            sage: B.encoder("Polynomial").encode([1, 0, 0])
            (1, 0, 0, 0, 1, 0)
        """
        bits = self._module.encode(word_bits(word, self._module.dimension, "the message"))
        return binary_vector(len(bits), np.flatnonzero(bits))

    def unencode_nocheck(self, c: Any) -> Any:
        r"""
        Return the message of a codeword.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = HierarchicalQuasiCyclicCode.from_shifts([[0, 1]], 3)
            sage: B.encoder("Polynomial").unencode_nocheck([1, 0, 0, 0, 1, 0])
            (1, 0, 0)
        """
        bits = self._module.unencode(word_bits(c, int(self.code().length())))
        return binary_vector(len(bits), np.flatnonzero(bits))

    @cached_method
    def generator_matrix(self) -> Any:
        r"""
        Return the dense binary matrix of this encoder.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = HierarchicalQuasiCyclicCode.from_shifts([[0, 1]], 2)
            sage: B.encoder("Polynomial").generator_matrix()
            [1 0 0 1]
            [0 1 1 0]
        """
        shape = (self._module.dimension, self.code().length())
        check_entries("generator matrix", *shape, DENSE_LIMIT)
        return immutable(matrix(GF2, *shape, list(map(self.encode, self.message_space().basis()))))
