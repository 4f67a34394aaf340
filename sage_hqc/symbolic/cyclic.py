"""
Modules over GF(2)[x] / (x^t - 1), in triangular form.

Several levels are first written with one: the largest cyclic group among the shifts stays
symbolic, and the rest is expanded.
"""

from collections.abc import Iterable
from functools import cached_property
from math import lcm, prod
from typing import Any

import numpy as np
from sage.arith.misc import factor
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..binary.incidence import Array
from ..binary.matrices import GF2
from .terms import Degrees, Terms, strides

# The nonzero entries of a vector, as Sage's polynomials in one variable.
Vector = dict[int, Any]

_RING = PolynomialRing(GF2, "x")
# Below this many terms, adding powers is quicker than reading every coefficient.
_FEW_TERMS = 16


def polynomial(bits: Array) -> Any:
    return _of_exponents(np.flatnonzero(bits).tolist())


def _of_exponents(exponents: list[int]) -> Any:
    if len(exponents) < _FEW_TERMS:
        return sum((_RING.gen() ** e for e in exponents), _RING.zero())
    return _RING(dict.fromkeys(exponents, GF2.one()))


def coefficients(f: Any, count: int) -> Array:
    bits = np.zeros(count, bool)
    bits[: f.degree() + 1] = np.fromiter(map(bool, f.list()), bool)
    return bits


class OneLevel:
    """The shifts of all levels as a cyclic group of order ``degree``, times ``outer`` levels."""

    def __init__(self, degrees: Degrees) -> None:
        self.degrees, self.degree = degrees, lcm(*degrees)
        inner = [1] * len(degrees)
        for p, e in factor(self.degree):
            inner[next(i for i, t in enumerate(degrees) if t % p**e == 0)] *= int(p**e)
        self._inner = inner
        self.outer = tuple(t // part for t, part in zip(degrees, inner))

    @cached_property
    def places(self) -> Array:
        """Where each shift goes, by the Chinese remainder theorem."""
        shifts = np.arange(prod(self.degrees))
        digits = [shifts // stride % t for stride, t in zip(strides(self.degrees), self.degrees)]
        low = sum(e % part * (self.degree // part) for e, part in zip(digits, self._inner))
        high = sum(e % t * stride for e, t, stride in zip(digits, self.outer, strides(self.outer)))
        return np.asarray(low % self.degree + self.degree * high)

    def columns(self, terms: Terms) -> tuple[int, list[Vector]]:
        """Return the height and the columns of a matrix with one variable."""
        degrees = (self.degree, *self.outer)
        flat = Terms(
            terms.shape, degrees, terms.rows, terms.columns, self.places[terms.shifts]
        ).lowered(1)
        exponents: list[dict[int, list[int]]] = [{} for _ in range(flat.shape[1])]
        for i, j, s in zip(flat.rows.tolist(), flat.columns.tolist(), flat.shifts.tolist()):
            exponents[j].setdefault(i, []).append(s)
        return flat.shape[0], [{i: _of_exponents(es) for i, es in c.items()} for c in exponents]

    def vector(self, word: Array) -> Vector:
        blocks = word.reshape(-1, len(self.places))
        moved = np.empty_like(blocks)
        moved[:, self.places] = blocks
        rows = moved.reshape(-1, self.degree)
        return {i: polynomial(rows[i]) for i in np.flatnonzero(rows.any(axis=1)).tolist()}

    def word(self, vector: Vector, length: int) -> Array:
        rows = np.zeros((length // self.degree, self.degree), bool)
        for i, f in vector.items():
            rows[i] = coefficients(f, self.degree)
        return rows.reshape(-1, len(self.places))[:, self.places].ravel()


class Triangle:
    """
    A submodule, by one vector for each place at which a member can start.

    The leading entry g of that vector divides x^t - 1, and its multiples by polynomials of degree
    below t - deg g, over all places, are each member once.
    """

    def __init__(self, degree: int) -> None:
        self.degree, self._modulus = degree, _RING.gen() ** degree + 1
        self.pivots: dict[int, Vector] = {}

    def copy(self) -> "Triangle":
        other = Triangle(self.degree)
        other.pivots = dict(self.pivots)
        return other

    def freedom(self, place: int) -> int:
        return self.degree - int(self.pivots[place][place].degree())

    def dimension(self) -> int:
        return sum(map(self.freedom, self.pivots))

    def plus(self, vector: Vector, scalar: Any, other: Vector) -> Vector:
        """Return ``vector + scalar * other``."""
        total, modulus = dict(vector), self._modulus
        for place, f in other.items() if scalar else ():
            product = scalar * f % modulus
            if entry := (total.pop(place) + product if place in total else product):
                total[place] = entry
        return total

    def add(self, vector: Vector) -> bool:
        """Take in a vector, and return whether that enlarges the module."""
        grew = False
        while vector:
            place = min(vector)
            # Where nothing starts yet, x^t - 1 does.
            pivot = self.pivots.get(place, {})
            a, b = pivot.get(place, self._modulus), vector[place]
            quotient, remainder = b.quo_rem(a)
            if not remainder:
                vector = self.plus(vector, quotient, pivot)
                continue
            g, u, v = a.xgcd(b)
            self.pivots[place], grew = self.plus(self.plus({}, u, pivot), v, vector), True
            vector = self.plus(self.plus({}, b // g, pivot), a // g, vector)
        return grew

    def quotients(self, vector: Vector) -> dict[int, Any]:
        """Write a member in terms of the pivots."""
        found = {}
        for place, pivot in sorted(self.pivots.items()):
            found[place] = vector.get(place, _RING.zero()) // pivot[place]
            vector = self.plus(vector, found[place], pivot)
        return found


def triangle_of(degree: int, vectors: Iterable[Vector]) -> Triangle:
    triangle = Triangle(degree)
    for vector in vectors:
        triangle.add(vector)
    return triangle


def sparse_order(height: int, columns: list[Vector]) -> list[Vector]:
    """Renumber the rows, lightest first, which keeps the elimination sparse for longer."""
    weights = np.bincount([i for column in columns for i in column] or [0], minlength=height)
    number = np.argsort(np.argsort(weights, kind="stable")).tolist()
    return [{number[i]: f for i, f in column.items()} for column in columns]


def image_dimension(terms: Terms) -> int:
    """Return the rank of the binary matrix."""
    level = OneLevel(terms.degrees)
    height, columns = level.columns(terms)
    triangle = Triangle(level.degree)
    for column in sorted(sparse_order(height, columns), key=len):
        if triangle.add(column) and triangle.dimension() == height * level.degree:
            break
    return triangle.dimension()


def kernel_triangle(terms: Terms) -> Triangle:
    """Return the kernel: the pairs (H v, v) that start in their second part."""
    level = OneLevel(terms.degrees)
    height, columns = level.columns(terms)
    pairs = [c | {height + j: _RING.one()} for j, c in enumerate(sparse_order(height, columns))]
    kernel = Triangle(level.degree)
    # Parity columns come last in most codes, and a pair then starts at its own column.
    for place, pivot in triangle_of(level.degree, reversed(pairs)).pivots.items():
        if place >= height:
            kernel.pivots[place - height] = {i - height: f for i, f in pivot.items()}
    return kernel
