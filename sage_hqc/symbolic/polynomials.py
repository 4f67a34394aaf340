"""Convert between Sage's matrices of polynomials and arrays of terms."""

from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Matrix

from ..binary.incidence import odd_ones_out
from ..binary.matrices import GF2
from ..support.arguments import STORED_LIMIT, check_entries, check_shape, describe, is_integer
from .terms import Degrees, Terms, strides


def polynomial_ring(levels: int) -> Any:
    return PolynomialRing(GF2, levels, [f"x_{level + 1}" for level in range(levels)])


def matrix_of_terms(terms: Terms) -> Any:
    """Return a new matrix over GF(2)[x_1, ..., x_K]."""
    check_entries("polynomial matrix", *terms.shape, STORED_LIMIT)
    ring = polynomial_ring(len(terms.degrees))
    # Entries share their monomials, so a large matrix costs one pointer per entry.
    shifts, which = np.unique(terms.shifts, return_inverse=True)
    exponents = shifts[:, None] // strides(terms.degrees) % terms.degrees
    monomials = [ring({tuple(e): 1}) for e in exponents.tolist()]
    zero = ring.zero()
    entries = [zero] * prod(terms.shape)
    places = terms.rows * terms.shape[1] + terms.columns
    for place, index in zip(places.tolist(), which.tolist()):
        entries[place] = (
            monomials[index] if entries[place] is zero else entries[place] + monomials[index]
        )
    return MatrixSpace(ring, *terms.shape)(entries)


def as_polynomial_matrix(P: Any) -> tuple[Any, list[Any]]:
    """Return P over a ring of polynomials or constants, and the relations of P's own ring."""
    if isinstance(P, list | tuple):
        P = matrix(P)
    if not isinstance(P, Matrix):
        raise TypeError(f"expected a Sage matrix of polynomials, not {describe(P)}")
    ring, relations = P.base_ring(), []
    if isinstance(ring, FiniteField) and ring.cardinality() > 2:
        raise ValueError(f"the matrix is not binary: it is over {ring}")
    if ring is not ring.base_ring():
        if hasattr(ring, "polynomial_ring") and hasattr(ring, "modulus"):
            ring, relations = ring.polynomial_ring(), [ring.modulus()]
        elif hasattr(ring, "defining_ideal"):
            ring, relations = ring.cover_ring(), list(ring.defining_ideal().gens())
    if relations:
        P = matrix(ring, *P.dimensions(), [entry.lift() for entry in P.list()])
    scalars = ring.base_ring()
    if ring is not scalars and not hasattr(ring.one(), "dict"):
        raise TypeError(f"expected a matrix of polynomials, not one over {ring}")
    if scalars.characteristic() != 0 and scalars.cardinality() != 2:
        raise ValueError(f"the matrix is not binary: its coefficients lie in {scalars}")
    return P, relations


def exponents_of(entry: Any) -> Iterator[tuple[int, ...]]:
    """Yield the exponents of each term of a polynomial whose coefficients are 0 and 1."""
    is_constant = entry.parent() is entry.parent().base_ring()
    terms: dict[Any, Any] = {(): entry} if is_constant else entry.dict()
    for exponents, coefficient in terms.items():
        if coefficient == 1:
            yield (int(exponents),) if is_integer(exponents) else tuple(map(int, exponents))
        elif coefficient != 0:
            raise ValueError(f"the matrix is not binary: it has the entry {entry}")


def terms_of_matrix(P: Any, degrees: Degrees) -> Terms:
    """Read a polynomial matrix, wrapping each exponent around its lifting degree."""
    P, relations = as_polynomial_matrix(P)
    ring, size, width = P.base_ring(), prod(degrees), P.ncols()
    if ring is not ring.base_ring() and ring.ngens() != len(degrees):
        raise ValueError(
            f"expected one lifting degree for each of the variables {ring.gens()}, not {degrees}"
        )
    check_shape(P.nrows() * size, width * size)
    steps = list(zip(degrees, strides(degrees)))

    def shifts(entry: Any) -> list[int]:
        return [sum(e % t * step for e, (t, step) in zip(es, steps)) for es in exponents_of(entry)]

    for relation in relations:
        if len(odd_ones_out(np.array(shifts(relation.change_ring(GF2)), np.int64))):
            raise ValueError(
                f"the ring's relation {relation} = 0 fails for the lifting degrees {degrees}"
            )
    listed = [(i * width + j, s) for (i, j), f in P.dict().items() for s in shifts(f)]
    return Terms.summed((P.nrows(), width), degrees, *np.array(listed, np.int64).reshape(-1, 2).T)
