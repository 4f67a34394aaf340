"""A code as a module over its ring of circulants."""

from typing import Any

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.cachefunc import cached_method
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from ..binary.matrices import binary_vector, immutable, word_bits
from ..support.arguments import DENSE_LIMIT, integer, sequence
from ..symbolic.cofactors import cofactor_bits, rows_met
from ..symbolic.ring import circulant_ring, ring_entries, ring_vector, support_of_polynomials
from .base import CodeBase


class AlgebraMethods(CodeBase):
    """The methods that compute with the polynomial matrix. Without one, each raises its error."""

    def circulant_ring(self) -> Any:
        r"""
        Return `GF(2)[x_1, \dots, x_r] / (x_i^{t_i} - 1)`, the ring of the blocks of H.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: R = KautzSingletonCode(reed_solomon_code(9, 3, 2)).circulant_ring()
            sage: x_1, x_2 = R.gens()
            sage: (x_1 + x_2)^4
            x_1 + x_2
        """
        return circulant_ring(self._facts.degrees or self._facts.terms.degrees)

    def polynomial_word(self, v: Any) -> Any:
        r"""
        Return a binary vector over :meth:`circulant_ring`, with an entry for each block column.

        Position `s` of a block is the monomial whose exponents are the digits of `s`, so
        multiplying by `x_i` shifts level `i`. The product with H is zero exactly for codewords.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(4, 3, 2))
            sage: p = B.polynomial_word([1, 1, 0, 0] + [0] * 8 + [0, 0, 0, 1]); p
            (x_1 + 1, 0, 0, x_1*x_2)
            sage: P = B.polynomial_parity_check_matrix().change_ring(B.circulant_ring())
            sage: P * B.polynomial_word(B.minimum_weight_word())
            (0, 0, 0)
        """
        degrees = self._facts.terms.degrees
        return ring_vector(word_bits(v, self._facts.length), degrees)

    def binary_word(self, p: Any) -> Any:
        r"""
        Return the binary vector of a vector of polynomials; the inverse of :meth:`polynomial_word`.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = HierarchicalQuasiCyclicCode.from_shifts([[0, 1]], 3)
            sage: x = B.circulant_ring().gen()
            sage: B.binary_word([1 + x^2, x^4])
            (1, 0, 1, 0, 1, 0)
        """
        terms = self._facts.terms
        return binary_vector(
            self.length(), support_of_polynomials(p, terms.degrees, terms.shape[1])
        )

    @cached_method
    def polynomial_generator_matrix(self) -> Any:
        r"""
        Return G over :meth:`circulant_ring`, whose rows and their shifts span the code.

        No row can be left out. With one level there are at most as many rows as block columns.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = HierarchicalQuasiCyclicCode.from_shifts([[0, 0, 0], [0, 1, 3]], 5, "left")
            sage: G = B.polynomial_generator_matrix()
            sage: G.dimensions(), B.dimension()
            ((2, 3), 6)
            sage: B.polynomial_parity_check_matrix().change_ring(G.base_ring()) * G.T
            [0 0]
            [0 0]
        """
        terms, words = self._facts.terms, self._facts.module.generators()
        entries = [entry for word in words for entry in ring_entries(word, terms.degrees)]
        return immutable(MatrixSpace(self.circulant_ring(), len(words), terms.shape[1])(entries))

    def cofactor_word(self, block_columns: Any) -> Any:
        r"""
        Return the codeword, over the ring, whose entries are the minors of `J + 1` block columns.

        Each of them gets the minor of the others, and the rest get 0. The word may be zero.

        INPUT:

        - ``block_columns`` -- one more than there are block rows, or than the block rows that are
          not empty on them

        EXAMPLES::

            sage: from sage_hqc import *
            sage: table = [[0, 0, 0, 0], [0, 1, 3, 7]]
            sage: B = HierarchicalQuasiCyclicCode.from_shifts(table, 9, "left")
            sage: p = B.cofactor_word([0, 1, 2]); p
            (x_1^3 + x_1, x_1^3 + 1, x_1 + 1, 0)
            sage: B.binary_word(p) in B
            True
        """
        terms = self._facts.terms
        columns = [
            integer(j, "a block column") for j in sequence(block_columns, "the block columns")
        ]
        if len(set(columns)) < len(columns) or max(columns, default=0) >= terms.shape[1]:
            raise ValueError(f"the block columns must be distinct, and below {terms.shape[1]}")
        met = len(rows_met(terms, columns))
        if len(columns) == met + 1:
            return ring_vector(cofactor_bits(terms, columns), terms.degrees)
        if len(columns) == terms.shape[0] + 1:
            return ring_vector(np.zeros(self._facts.length, bool), terms.degrees)
        raise ValueError(
            f"{len(columns)} block columns that meet {met} of the {terms.shape[0]} block rows have "
            "no minors; take one more column than rows"
        )

    def permanent_bound(self) -> Any:
        r"""
        Return the upper bound on the distance that holds whatever the shifts are.

        It is the least nonzero sum of permanents of the weight matrix, over the choices of
        :meth:`cofactor_word`, or ``+Infinity`` if there is none. Beyond 24 block columns, apart
        from repeated ones, it is the least sum that a seeded search meets, which is still a bound.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(101, 3, 2)).permanent_bound()
            24
        """
        best = self._facts.best_circuit
        return ZZ(best[0]) if best else Infinity

    def encoder(self, encoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return an encoder: by default Sage's, or ``"Polynomial"`` past the dense limit.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: HierarchicalQuasiCyclicCode.from_shifts([[0, 1, 5]], 60000).encoder()
            Polynomial encoder for [180000, 120000] quasi-cyclic code with lifting degree 60000
        """
        facts = self._facts
        if encoder_name is None:
            is_long = max(facts.height, facts.dimension) * facts.length > DENSE_LIMIT
            encoder_name = "Polynomial" if is_long and facts.degrees else "GeneratorMatrix"
        return self._named_encoder(encoder_name, *args, **kwargs)

    @cached_method
    def _named_encoder(self, name: str, *args: Any, **kwargs: Any) -> Any:
        if name not in self._registered_encoders:
            raise ValueError(
                f"there is no encoder {name!r}; choose from {self.encoders_available()}"
            )
        try:
            return self._registered_encoders[name](self, *args, **kwargs)
        except TypeError as error:
            # As in Sage.
            raise ValueError(
                f"the encoder {name!r} does not take these arguments: {error}"
            ) from None
