"""The rings of array codes: a finite field or Z/N, whose elements are known by their indices."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd
from typing import Any

import numpy as np
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from .._sage import element_of_index, index_of_element
from ..binary.incidence import Array
from ..support.arguments import LENGTH_LIMIT, check_limit, describe, integer, is_integer, sequence
from .fields import add_indices, field_element, finite_field, logarithm_tables


def finite_ring(R: Any) -> Any:
    """Return the ring that an argument names: a finite field, its order, or ``Zmod(N)``."""
    if isinstance(R, IntegerModRing_generic) and not isinstance(R, FiniteField):
        check_limit(
            "the order of the ring", integer(R.order(), "the order of the ring", 2), LENGTH_LIMIT
        )
        return R
    if not (is_integer(R) or isinstance(R, FiniteField)):
        raise TypeError(f"expected a finite field, its order, or Zmod(N), not {describe(R)}")
    if is_integer(R) and 1 < R <= LENGTH_LIMIT and not ZZ(R).is_prime_power():
        raise ValueError(f"{R} is no prime power, so no field has that order; pass Zmod({R})")
    return finite_field(R)


def ring_name(R: Any) -> str:
    return f"{'GF' if isinstance(R, FiniteField) else 'Zmod'}({R.order()})"


def ring_elements(R: Any, indices: Sequence[int]) -> tuple[Any, ...]:
    return tuple(element_of_index(R, index) for index in indices)


def distinct_indices(R: Any, values: Any, name: str) -> tuple[int, ...]:
    """Read points or slopes: a list of elements, or a count for the first ones."""
    if is_integer(values):
        if integer(values, f"the number of {name}", 1) > R.order():
            raise ValueError(f"too many {name}: {ring_name(R)} has {R.order()}, so not {values}")
        return tuple(range(int(values)))
    listed = sequence(values, f"the {name}")
    integer(len(listed), f"the number of {name}", 1)
    if any(value is Infinity for value in listed):
        raise ValueError(
            "Infinity gives no permutation blocks; for that point use KautzSingletonCode"
        )
    indices: dict[int, None] = {}
    for element in (field_element(R, value) for value in listed):
        if (index := index_of_element(element)) in indices:
            raise ValueError(f"the {name} must be distinct, but {element} is repeated")
        indices[index] = None
    return tuple(indices)


@dataclass(frozen=True, eq=False)
class RingTables:
    """Arithmetic on indices, without Sage. An index has ``digits`` digits in base ``radix``."""

    radix: int
    digits: int
    # Empty with one digit, where products are taken modulo the radix.
    powers: Array
    logarithms: Array

    @classmethod
    def of(cls, R: Any) -> "RingTables":
        if R.degree() == 1:
            return cls(int(R.order()), 1, np.zeros(0, np.int64), np.zeros(0, np.int64))
        return cls(int(R.characteristic()), int(R.degree()), *logarithm_tables(R))

    @property
    def order(self) -> int:
        return self.radix**self.digits

    @property
    def degrees(self) -> tuple[int, ...]:
        return (self.radix,) * self.digits

    def times(self, a: Any, b: Any) -> Array:
        a, b = np.asarray(a, np.int64), np.asarray(b, np.int64)
        if self.digits == 1:
            return a * b % self.radix
        exponents = (self.logarithms[a] + self.logarithms[b]) % (self.order - 1)
        return self.powers[exponents] * (a * b != 0)

    def minus(self, a: Any, b: Any) -> Array:
        return add_indices(self.radix, self.digits, a, b, -1)

    def inverses(self) -> Array:
        """Return the inverse of each element, or 0 if it has none."""
        if self.digits > 1:
            return np.append(0, self.powers[-self.logarithms[1:] % (self.order - 1)])
        return np.array(
            [pow(a, -1, self.radix) if gcd(a, self.radix) == 1 else 0 for a in range(self.radix)]
        )
