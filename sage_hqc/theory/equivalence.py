"""
Isomorphisms between Kautz-Singleton matrices.

For linear codes there is one exactly if they are semilinearly equivalent, with a field automorphism
for each direct summand; the manual has the proof. So the search runs on the small q-ary codes.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from itertools import permutations
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix

from .._sage import element_of_index, index_of_element
from ..binary.incidence import Array, Incidence
from ..qary.fields import add_indices, field_elements, index_table, logarithm_tables, span_table
from ..qary.sources import LinearSource

# A column of a generator matrix, as logarithms, with -1 for zero.
Column = tuple[int, ...]


class _Summand:
    """An indecomposable code, on some coordinates of a larger one."""

    def __init__(self, generator: Any, coordinates: list[int]) -> None:
        self.generator, self.coordinates = generator, coordinates
        self.field = generator.base_ring()
        self.units = int(self.field.order()) - 1
        self._powers, self._logarithms = logarithm_tables(self.field)
        self._invariants: dict[frozenset[int], Any] = {}

    def reduced(self, pivots: tuple[int, ...]) -> Any:
        """Return the echelon form with the columns ``pivots`` first; None if they are dependent."""
        others = [j for j in range(len(self.coordinates)) if j not in pivots]
        form = self.generator.matrix_from_columns([*pivots, *others]).echelon_form()
        return form if tuple(form.pivots()[: len(pivots)]) == tuple(range(len(pivots))) else None

    def columns(self, pivots: tuple[int, ...]) -> list[Column]:
        table = self._logarithms[index_table(self.reduced(pivots))]
        return [tuple(column) for column in table.T[len(pivots) :].tolist()]

    def invariant(self, pivots: tuple[int, ...]) -> Any:
        """Describe the code shortened on ``pivots``, in a way that monomial maps keep."""
        key = frozenset(pivots)
        if key not in self._invariants:
            form = self.reduced(pivots)
            self._invariants[key] = None if form is None else self._describe(form[len(pivots) :])
        return self._invariants[key]

    def _describe(self, generator: Any) -> tuple[Any, ...]:
        (k, n), F = generator.dimensions(), self.field
        table = self._logarithms[index_table(generator)]
        points = Counter(_scaled(tuple(column), self.units) for column in table.T.tolist())
        facts: list[Any] = [points.pop((-1,) * k, 0), sorted(points.values())]
        if k == 2 and 4 <= len(points) <= 20:
            facts.append(self._cross_ratios(list(points)))
        elif k > 2 and F.order() ** k <= 2**14:
            weights = np.count_nonzero(span_table(F, generator.rows(), n), axis=0)
            facts.append(np.bincount(weights).tolist())
        return tuple(facts)

    def _cross_ratios(self, points: list[Column]) -> list[int]:
        x, y = np.array(points).T
        xy = np.where((x[:, None] < 0) | (y < 0), 0, self._powers[(x[:, None] + y) % self.units])
        p, r = int(self.field.characteristic()), int(self.field.degree())
        det = self._logarithms[add_indices(p, r, xy, xy.T, -1)]
        a, b, c, d = _quadruples(len(points))
        return np.bincount((det[a, c] + det[b, d] - det[a, d] - det[b, c]) % self.units).tolist()


@cache
def _quadruples(count: int) -> Array:
    return np.array(list(permutations(range(count), 4))).T


def _scaled(column: Column, units: int) -> Column:
    leading = next((e for e in column if e >= 0), 0)
    return tuple(-1 if e < 0 else (e - leading) % units for e in column)


def _summands(source: LinearSource) -> list[_Summand]:
    form = source.basis.echelon_form()
    groups: list[set[int]] = []
    for row in form.rows():
        support = set(row.support())
        joined = support.union(*(group for group in groups if group & support))
        groups = [group for group in groups if not group & support] + [joined]
    summands = []
    for coordinates in map(sorted, groups):
        rows = [row for row in form.matrix_from_columns(coordinates).rows() if row]
        summands.append(_Summand(matrix(rows), coordinates))
    return summands


def _row_scalars(ours: list[Column], theirs: list[Column], k: int, units: int) -> list[int] | None:
    """Find logarithms of row scalars that turn our columns into theirs, as projective points."""
    wanted = Counter(_scaled(column, units) for column in theirs)
    supports = Counter(tuple(e >= 0 for e in column) for column in theirs)
    if supports != Counter(tuple(e >= 0 for e in column) for column in ours):
        return None

    def image(column: Column, scalars: dict[int, int]) -> Column:
        return _scaled(
            tuple(-1 if e < 0 else (e + scalars[i]) % units for i, e in enumerate(column)), units
        )

    def extend(scalars: dict[int, int]) -> list[int] | None:
        link = None
        for column in ours:
            known = [i in scalars for i, e in enumerate(column) if e >= 0]
            if all(known) and image(column, scalars) not in wanted:
                return None
            if link is None and any(known) and not all(known):
                link = column
        # The code is indecomposable, so columns link all rows.
        if link is None:
            matches = Counter(image(column, scalars) for column in ours) == wanted
            return [scalars[i] for i in range(k)] if matches else None
        rows = [i for i, e in enumerate(link) if e >= 0]
        anchor = next(i for i in rows if i in scalars)
        for target in wanted:
            if [i for i, e in enumerate(target) if e >= 0] == rows:
                offset = scalars[anchor] + link[anchor] - target[anchor]
                needed = {i: (target[i] + offset - link[i]) % units for i in rows}
                agrees = all(scalars.get(i, value) == value for i, value in needed.items())
                if agrees and (found := extend(scalars | needed)):
                    return found
        return None

    return extend({0: 0})


def _monomial_map(ours: _Summand, theirs: _Summand) -> list[tuple[int, int, int]] | None:
    """Match an information set: our coordinate, theirs, and the logarithm of the scalar."""
    pivots = tuple(ours.generator.pivots())
    columns = ours.columns(pivots)

    def images(chosen: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if theirs.invariant(chosen) != ours.invariant(pivots[: len(chosen)]):
            return
        if len(chosen) == len(pivots):
            yield chosen
        for j in range(len(theirs.coordinates) if len(chosen) < len(pivots) else 0):
            if j not in chosen:
                yield from images((*chosen, j))

    for chosen in images(()):
        if scalars := _row_scalars(columns, theirs.columns(chosen), len(pivots), ours.units):
            return [
                (ours.coordinates[i], theirs.coordinates[j], -scalar % ours.units)
                for i, j, scalar in zip(pivots, chosen, scalars)
            ]
    return None


def _field_isomorphisms(F: Any, E: Any) -> list[Callable[[Any], Any]]:
    if F.degree() == 1:
        return [lambda x: E(int(x))]
    roots = F.modulus().change_ring(E).roots(multiplicities=False)
    return [F.hom([root]) for root in sorted(roots, key=index_of_element)]


def _symbol_maps(ours: _Summand, theirs: _Summand) -> list[tuple[int, int, Array]] | None:
    """Match an information set: our coordinate, theirs, and what becomes of each symbol."""
    if ours.generator.dimensions() != theirs.generator.dimensions():
        return None
    F, E = ours.field, theirs.field
    powers, _ = logarithm_tables(E)
    for isomorphism in _field_isomorphisms(F, E):
        moved = matrix(
            E, *ours.generator.dimensions(), [isomorphism(x) for x in ours.generator.list()]
        )
        if matches := _monomial_map(_Summand(moved, ours.coordinates), theirs):
            images = [isomorphism(x) for x in field_elements(F)]
            scalars = [element_of_index(E, int(powers[e])) for _, _, e in matches]
            tables = index_table(matrix(E, [[scalar * x for x in images] for scalar in scalars]))
            return [(i, j, table) for (i, j, _), table in zip(matches, tables)]
    return None


def linear_isomorphism(ours: LinearSource, theirs: LinearSource) -> Array | None:
    """Return where each of our words goes under an isometry of the codes, if there is one."""
    if (ours.q, ours.n, ours.k) != (theirs.q, theirs.n, theirs.k):
        return None
    matches, unmatched = [], _summands(theirs)
    for summand in _summands(ours):
        for other in unmatched:
            if maps := _symbol_maps(summand, other):
                matches += maps
                unmatched.remove(other)
                break
        else:
            return None
    # A word is known by its symbols on an information set.
    our_symbols, their_symbols = ours.symbols(), theirs.symbols()
    permutation = np.empty(ours.size, np.int64)
    our_order = np.lexsort([symbol_map[our_symbols[i]] for i, _, symbol_map in matches])
    permutation[our_order] = np.lexsort([their_symbols[j] for _, j, _ in matches])
    return permutation


def carries(ours: Incidence, theirs: Incidence, permutation: Array) -> bool:
    """Tell whether a column permutation takes one matrix to the other, up to row order."""

    def rows(ones: Incidence, moved: Array) -> list[bytes]:
        return sorted(np.sort(moved[ones.row(i)]).tobytes() for i in range(ones.height))

    return rows(ours, permutation) == rows(theirs, np.arange(theirs.length, dtype=np.int64))
