"""
Finite fields in the paper's p-ary order.

Inside the package an element is its *index* in that order, so that NumPy can carry the bulk.
"""

import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.finite_field_pari_ffelt import FiniteField_pari_ffelt
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from .._sage import element_of_index, index_of_element
from ..binary.incidence import Array
from ..support.arguments import LENGTH_LIMIT, check_limit, describe, integer, is_integer, sequence


def finite_field(F: Any) -> Any:
    """Return the field that an argument names: a Sage finite field, or its order."""
    if not isinstance(F, FiniteField) and not is_integer(F):
        raise TypeError(f"expected a finite field such as GF(4), or its order, not {describe(F)}")
    order = int(F) if is_integer(F) else int(F.order())
    check_limit("the order of the field", order, LENGTH_LIMIT)
    if not is_integer(F):
        if order % 2 == 0 and order <= 2**16 and isinstance(F, FiniteField_pari_ffelt):
            raise ValueError(f"Sage's matrices fail over PARI's GF({order}); leave out impl=")
        return F
    if order < 2 or not Integer(order).is_prime_power():
        raise ValueError(f"the order of a finite field is a prime power, and {order} is not")
    return GF(order)


def field_elements(F: Any) -> list[Any]:
    r"""
    Return the elements of a finite field in `p`-ary order.

    Element `i` is `\sum_j d_j a^j`, where the `d_j` are the base-`p` digits of `i` and `a` is
    ``F.gen()``. The generator need not be primitive.

    INPUT:

    - ``F`` -- a finite field, or its order

    EXAMPLES::

        sage: from sage_hqc import field_elements
        sage: F.<a> = GF(9)
        sage: field_elements(F)
        [0, 1, 2, a, a + 1, a + 2, 2*a, 2*a + 1, 2*a + 2]
        sage: field_elements(F) == list(F)
        False
    """
    F = finite_field(F)
    return [element_of_index(F, index) for index in range(F.order())]


def field_element(F: Any, value: Any) -> Any:
    """Convert a user's value, refusing an integer that was probably meant as an index."""
    if is_integer(value):
        p = F.characteristic()
        if F.degree() > 1 and abs(value) >= p:
            raise ValueError(
                f"the integer {value} would be reduced modulo {p} in GF({F.order()}); "
                f"for the element with that index write field_elements(F)[{value}]"
            )
        return F(int(value))
    try:
        return F.coerce(value)
    except TypeError:
        raise TypeError(f"{value!r} is not an element of {F}") from None


def check_point_count(q: int, n: int) -> None:
    if n > q + 1:
        raise ValueError(f"too many points: GF({q}) has {q}, or {q + 1} with Infinity, so not {n}")


def evaluation_points(F: Any, points: Any) -> list[Any]:
    """Return distinct points of the projective line over F, from a list or a count."""
    given = None if is_integer(points) else sequence(points, "the points")
    count = integer(points if given is None else len(given), "the number of points", 1)
    check_point_count(int(F.order()), count)
    if given is None:
        return points_of_indices(F, range(count))
    wraps = any(is_integer(point) and point == F.order() for point in given)
    given = [point if point is Infinity else field_element(F, point) for point in given]
    seen = set()
    for point, index in zip(given, indices_of_points(F, given)):
        if index in seen:
            raise ValueError(f"the points must be distinct, but {point} is repeated")
        seen.add(index)
    if wraps:
        warnings.warn(
            f"the point {F.order()} is 0 in GF({F.order()}); for the point at infinity, which "
            "has that index at the shell, write Infinity",
            stacklevel=3,
        )
    return given


def points_of_indices(F: Any, indices: Any) -> list[Any]:
    """Return the points with these indices; the index q is the point at infinity."""
    return [Infinity if i == F.order() else element_of_index(F, int(i)) for i in indices]


def indices_of_points(F: Any, points: Any) -> list[int]:
    """Invert :func:`points_of_indices`."""
    return [int(F.order()) if point is Infinity else index_of_element(point) for point in points]


def index_table(M: Any) -> Array:
    """Return the indices of the entries of a Sage matrix."""
    return np.array([index_of_element(x) for x in M.list()], np.int64).reshape(M.dimensions())


def matrix_of_indices(F: Any, table: Array) -> Any:
    """Invert :func:`index_table`."""
    indices, which = np.unique(table.ravel(), return_inverse=True)
    elements = points_of_indices(F, indices.tolist())
    return matrix(F, *table.shape, [elements[i] for i in which.tolist()])


def span_table(F: Any, vectors: Sequence[Any], length: int) -> Array:
    """
    Return a table of indices whose column i is the sum of ``m_j * vectors[j]``.

    Here ``m_j`` is the element whose index is digit j of i in base q. So the base-p digits of i
    are the coefficients of the vectors ``a^e * vectors[j]``, and each digit of the result is an
    outer sum modulo p.
    """
    p, r = int(F.characteristic()), int(F.degree())
    powers = [element_of_index(F, p**e) for e in range(r)]
    generators = [
        np.array([index_of_element(power * x) for x in vector], np.int64)
        for vector in vectors
        for power in powers
    ]
    table = np.zeros((length, p ** len(generators)), np.min_scalar_type(F.order() - 1))
    small = np.min_scalar_type(2 * p)
    for place in (p**e for e in range(r)):
        digits = np.zeros((length, 1), small)
        for generator in generators:
            multiples = (np.outer(generator // place % p, np.arange(p)) % p).astype(small)
            digits = (multiples[:, :, None] + digits[:, None, :]).reshape(length, -1) % p
        table += digits.astype(table.dtype) * table.dtype.type(place)
    return table


def add_indices(p: int, digits: int, a: Any, b: Any, sign: int = 1) -> Array:
    """Return ``a + sign * b`` for vectors over GF(p) that are written as numbers in base p."""
    a, b = np.asarray(a, np.int64), np.asarray(b, np.int64)
    if p == 2:
        return a ^ b
    total = np.zeros(np.broadcast_shapes(a.shape, b.shape), np.int64)
    for place in (p**e for e in range(digits)):
        total += (a // place + sign * (b // place)) % p * place
    return total


def multiplication_map(F: Any, factor: Any) -> Array:
    """Return the index of ``factor * x`` for each index x."""
    return span_table(F, [[factor]], 1)[0].astype(np.int64)


@lru_cache(maxsize=64)
def primitive_element(F: Any) -> Any:
    """Return the first primitive element in p-ary order, which is the same in every Sage."""
    elements = (element_of_index(F, index) for index in range(1, F.order()))
    return next(x for x in elements if x.multiplicative_order() == F.order() - 1)


def logarithm_tables(F: Any) -> tuple[Array, Array]:
    """Return the powers of the primitive element, and the logarithms, with -1 for zero."""
    times = multiplication_map(F, primitive_element(F)).tolist()
    powers = [1]
    while len(powers) < len(times) - 1:
        powers.append(times[powers[-1]])
    logarithms = np.full(len(times), -1, np.int64)
    logarithms[powers] = np.arange(len(powers))
    return np.array(powers, np.int64), logarithms


def has_own_modulus(F: Any) -> bool:
    """Tell whether the indices of a field's elements differ from those in ``GF(q)``."""
    return bool(F.degree() > 1 and F.modulus() != GF(F.order()).modulus())


def modulus_text(F: Any) -> str:
    return " ".join(map(str, F.modulus().list())) if F.degree() > 1 else ""
