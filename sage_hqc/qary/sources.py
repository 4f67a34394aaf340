"""The q-ary input of Construction 1, a linear code or a list of words, as a table of symbols."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import AbstractLinearCode
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.structure.element import Matrix, get_coercion_model

from ..binary.incidence import Array
from ..binary.matrices import immutable
from ..support.arguments import (
    LENGTH_LIMIT,
    STORED_LIMIT,
    check_entries,
    check_limit,
    describe,
    is_integer,
    sequence,
)
from .evaluation import ordered_basis
from .fields import (
    add_indices,
    field_element,
    finite_field,
    index_table,
    points_of_indices,
    span_table,
)


class Source:
    """``size`` words of length ``n`` over ``field``, in the order of the columns of H."""

    def __init__(self, given: Any, field: Any, n: int, size: int) -> None:
        check_limit("the length of the binary code", size, LENGTH_LIMIT)
        self.given, self.field, self.n, self.size = given, field, n, size
        self.q, self.p, self.r = (
            int(field.order()),
            int(field.characteristic()),
            int(field.degree()),
        )

    def symbols(self) -> Array:
        """Return the indices of the paper's M_C, whose columns are the words."""
        raise NotImplementedError

    def comes_in_runs(self) -> bool:
        """Tell whether the words come as runs w, w + 1, ..., each through all constants."""
        raise NotImplementedError

    def run_leaders(self) -> Array:
        """Return every q-th column of the symbols."""
        return self.symbols()[:, :: self.q]


class LinearSource(Source):
    """The words of a linear code, in the order of their messages."""

    def __init__(self, C: Any) -> None:
        F = finite_field(C.base_ring())
        self.k = int(C.dimension())
        super().__init__(C, F, int(C.length()), int(F.order()) ** self.k)

    def __str__(self) -> str:
        return str(self.given)

    @cached_property
    def basis(self) -> Any:
        return ordered_basis(self.given)

    @cached_property
    def distinct_coordinates(self) -> list[int]:
        """One coordinate for each projective point among the nonzero columns of the basis."""
        columns = self.basis.columns()
        return sorted({projective_point(c): j for j, c in enumerate(columns) if c}.values())

    @cached_property
    def forms(self) -> Any:
        """The basis on those coordinates, which alone decide the binary code."""
        return self.basis.matrix_from_columns(self.distinct_coordinates)

    def symbols(self) -> Array:
        check_entries("table of symbols", self.n, self.size, STORED_LIMIT)
        return span_table(self.field, self.basis.rows(), self.n)

    def comes_in_runs(self) -> bool:
        return self.k > 0 and all(x == 1 for x in self.basis[0])

    def run_leaders(self) -> Array:
        check_entries("polynomial matrix", self.n, self.size // self.q, STORED_LIMIT)
        return span_table(self.field, self.basis.rows()[1:], self.n)

    def message(self, column: int) -> Any:
        digits = [column // self.q**j % self.q for j in range(self.k)]
        return vector(self.field, points_of_indices(self.field, digits))

    def columns_of(self, messages: list[Any]) -> list[int]:
        return (index_table(matrix(messages)) @ self.q ** np.arange(self.k)).tolist()

    def zero_counts(self, basis: Any) -> Array:
        """Return the number of zeros of every word that some columns of the basis generate."""
        counts = np.zeros(self.size, np.int32)
        for table in self._tables(basis):
            counts += (table == 0).sum(axis=0, dtype=np.int32)
        return counts

    def _tables(self, basis: Any) -> Iterator[Array]:
        step = max(1, 2**22 // self.size)
        for first in range(0, basis.ncols(), step):
            part = basis[:, first : first + step]
            yield span_table(self.field, part.rows(), part.ncols())

    def most_zeros(self, basis: Any) -> int:
        """Return n - d for the code of ``basis``, which is ``self.basis`` or ``self.forms``."""
        if self.k == 0:
            return 0
        is_projective = self.k == 2 and basis.ncols() == len(self.distinct_coordinates)
        if is_projective or isinstance(self.given, GeneralizedReedSolomonCode):
            return self.k - 1
        return int(self.zero_counts(basis)[1:].max())

    @cached_property
    def full_weight_columns(self) -> Array:
        """The columns whose words are nonzero wherever any word is."""
        if self.k == 2:
            # Each form vanishes on one line, so there is no need to list all symbols.
            alive = np.ones(self.size, bool)
            for a, b in self.forms.columns():
                line = span_table(self.field, [[-b, a]], 2).astype(np.int64)
                alive[line[0] + self.q * line[1]] = False
            return np.flatnonzero(alive)
        return np.flatnonzero(self.zero_counts(self.forms) == 0)


def projective_point(column: Any) -> tuple[Any, ...]:
    """Scale a nonzero vector so that it leads with 1."""
    leading = next(x for x in column if x)
    return tuple(x / leading for x in column)


class WordSource(Source):
    """Any distinct words, in the order given."""

    def __init__(self, words: list[Any]) -> None:
        rows = [sequence(word, "a word") for word in words]
        if not rows or not rows[0]:
            raise ValueError("expected at least one word, of length at least 1")
        if len({len(row) for row in rows}) > 1:
            raise ValueError("the words have different lengths")
        F = _field_of_symbols([x for row in rows for x in row])
        vectors = [immutable(vector(F, [field_element(F, x) for x in row])) for row in rows]
        super().__init__(tuple(vectors), F, len(rows[0]), len(rows))
        self._symbols = index_table(matrix(F, vectors)).T
        first_at: dict[bytes, int] = {}
        for at, word in enumerate(self._symbols.T):
            if (first := first_at.setdefault(word.tobytes(), at)) != at:
                raise ValueError(f"the words must be distinct, but numbers {first} and {at} agree")

    def __str__(self) -> str:
        return f"{self.size} word{'s' * (self.size > 1)} of length {self.n} over GF({self.q})"

    def symbols(self) -> Array:
        return self._symbols

    def _runs(self, leaders: Array) -> Array:
        runs = add_indices(self.p, self.r, leaders[:, :, None], np.arange(self.q))
        return runs.reshape(self.n, -1)

    def comes_in_runs(self) -> bool:
        if self.size % self.q:
            return False
        return np.array_equal(self._runs(self.run_leaders()), self._symbols)

    def in_runs(self) -> Array | None:
        """Return the symbols regrouped into runs, if adding a constant keeps the set of words."""
        shifted = add_indices(self.p, self.r, self._symbols, self._symbols[0], -1)
        firsts = np.sort(np.unique(shifted, axis=1, return_index=True)[1])
        return self._runs(self._symbols[:, firsts]) if len(firsts) * self.q == self.size else None


def _field_of_symbols(symbols: list[Any]) -> Any:
    by_parent = {x.parent() if hasattr(x, "parent") else type(x): x for x in symbols}
    samples = [x for x in by_parent.values() if not is_integer(x)]
    try:
        F = get_coercion_model().common_parent(*samples) if samples else None
    except TypeError:
        F = None
    if not isinstance(F, FiniteField):
        raise TypeError("the words must be over one finite field, as in vector(GF(3), [0, 1, 2])")
    return finite_field(F)


def as_source(C: Any) -> LinearSource | WordSource:
    """Read the argument of a construction."""
    if isinstance(C, AbstractLinearCode):
        return LinearSource(C)
    if isinstance(C, Matrix):
        raise TypeError("expected a code, not a matrix: pass LinearCode(G), or a list of words")
    if not isinstance(C, list | tuple | Iterator):
        raise TypeError(f"expected a Sage linear code or a list of words, not {describe(C)}")
    return WordSource(list(C))


def has_field_partition_property(code_or_words: Any) -> bool:
    r"""
    Return whether the words split into classes `\{w + c : c \in F\}` of constant shifts.

    This is the paper's Definition 2.4. A linear code has the property if and only if it holds
    the all-ones word.

    INPUT:

    - ``code_or_words`` -- a linear code over a finite field, or a list of words

    EXAMPLES::

        sage: from sage_hqc import evaluation_words, has_field_partition_property
        sage: R.<x> = GF(5)[]
        sage: words = evaluation_words([f + c for f in [x, x^3] for c in GF(5)], 5)
        sage: has_field_partition_property(words), has_field_partition_property(words[1:])
        (True, False)
        sage: has_field_partition_property(LinearCode(matrix(GF(3), [[1, 1, 2]])))
        False
    """
    if isinstance(code_or_words, AbstractLinearCode):
        basis = ordered_basis(code_or_words)
        return bool(
            basis.stack(matrix(basis.base_ring(), [[1] * basis.ncols()])).rank() == basis.nrows()
        )
    source = as_source(code_or_words)
    assert isinstance(source, WordSource)
    return source.in_runs() is not None
