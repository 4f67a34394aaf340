"""The code of a polynomial matrix as a module: its generators, and a numbering of its words."""

from collections.abc import Iterator
from itertools import accumulate
from math import lcm, prod
from typing import Any, Generic, TypeVar

import numpy as np

from ..binary import bit_rows
from ..binary.incidence import Array
from ..support.arguments import DENSE_LIMIT, check_entries
from .cyclic import OneLevel, Triangle, Vector, coefficients, kernel_triangle, polynomial
from .terms import Degrees, Terms, add_shifts

# A shorter polynomial costs more as a Python object than its shifts do as bits.
_SHORTEST_POLYNOMIAL = 32

Span = TypeVar("Span", Triangle, dict[int, int])


def _shifted(word: Array, degrees: Degrees, shifts: Any) -> Iterator[Array]:
    blocks = word.reshape(-1, size := prod(degrees))
    for shift in shifts:
        yield blocks[:, add_shifts(degrees, np.arange(size), np.array(shift), -1)].ravel()


class KernelModule(Generic[Span]):
    """Words are Boolean arrays. A span is a submodule that grows."""

    def __init__(self, terms: Terms) -> None:
        self._degrees, self._size = terms.degrees, terms.block_size
        self._length, self.dimension = terms.binary_shape()[1], 0

    def encode(self, message: Array) -> Array:
        raise NotImplementedError

    def unencode(self, word: Array) -> Array:
        raise NotImplementedError

    def _spanning_words(self) -> Iterator[Array]:
        raise NotImplementedError

    def _empty_span(self) -> Span:
        raise NotImplementedError

    def _extend(self, span: Span, word: Array) -> bool:
        """Add all shifts of a word, and return whether it was new."""
        raise NotImplementedError

    def generators(self) -> list[Array]:
        """Return words whose shifts span the code, none of which can be left out."""
        span = self._empty_span()
        words = [word for word in self._spanning_words() if self._extend(span, word)]
        if self.dimension > (len(words) - 1) * self._size:
            return words
        return self._needed(self._empty_span(), words)

    def _needed(self, others: Span, words: list[Array]) -> list[Array]:
        """Drop each word that the rest span. Halving adds each word only log n times."""
        if len(words) <= 1:
            return [word for word in words if self._extend(others, word)]
        first, second = words[: len(words) // 2], words[len(words) // 2 :]
        with_second = others.copy()
        for word in second:
            self._extend(with_second, word)
        first = self._needed(with_second, first)
        for word in first:
            self._extend(others, word)
        return first + self._needed(others, second)


class PolynomialKernel(KernelModule[Triangle]):
    """For long circulants. A message is the coefficients of a multiplier for each pivot."""

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        self._level, self._triangle = OneLevel(terms.degrees), kernel_triangle(terms)
        self._places = sorted(self._triangle.pivots)
        self.dimension = self._triangle.dimension()

    def encode(self, message: Array) -> Array:
        triangle = self._triangle
        total: Vector = {}
        parts = np.split(message, list(accumulate(map(triangle.freedom, self._places))))
        for place, part in zip(self._places, parts):
            total = triangle.plus(total, polynomial(part), triangle.pivots[place])
        return self._level.word(total, self._length)

    def unencode(self, word: Array) -> Array:
        quotients = self._triangle.quotients(self._level.vector(word))
        parts = (coefficients(quotients[p], self._triangle.freedom(p)) for p in self._places)
        return np.concatenate([np.zeros(0, bool), *parts])

    def _spanning_words(self) -> Iterator[Array]:
        return (self._level.word(self._triangle.pivots[p], self._length) for p in self._places)

    def _empty_span(self) -> Triangle:
        return Triangle(self._level.degree)

    def _extend(self, span: Triangle, word: Array) -> bool:
        if not span.add(self._level.vector(word)):
            return False
        outer = np.flatnonzero(self._level.places % self._level.degree == 0)[1:]
        for image in _shifted(word, self._degrees, outer):
            span.add(self._level.vector(image))
        return True


class BitKernel(KernelModule[dict[int, int]]):
    """For short circulants, whose words are Python integers. A message is the free columns."""

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        check_entries("basis of words", self._length, self._length, DENSE_LIMIT)
        self._basis = bit_rows.dependencies(terms.expanded().transposed(), range(self._length))
        self.dimension = len(self._basis)

    def encode(self, message: Array) -> Array:
        total = 0
        for index in np.flatnonzero(message).tolist():
            total ^= self._basis[index]
        return bit_rows.unpacked(total, self._length)

    def unencode(self, word: Array) -> Array:
        return word[[vector.bit_length() - 1 for vector in self._basis]]

    def _spanning_words(self) -> Iterator[Array]:
        # The last words reach furthest, and so have the most independent shifts.
        return (bit_rows.unpacked(vector, self._length) for vector in reversed(self._basis))

    def _empty_span(self) -> dict[int, int]:
        return {}

    def _extend(self, span: dict[int, int], word: Array) -> bool:
        if not bit_rows.reduced(span, bit_rows.packed(word)):
            return False
        for image in _shifted(word, self._degrees, range(self._size)):
            bit_rows.insert(span, bit_rows.packed(image))
        return True


def kernel_module(terms: Terms) -> PolynomialKernel | BitKernel:
    is_long = len(terms.degrees) == 1 and terms.shape[1] <= terms.block_size
    if is_long or lcm(*terms.degrees) >= _SHORTEST_POLYNOMIAL:
        return PolynomialKernel(terms)
    return BitKernel(terms)
