"""The light words, stopping sets or absorbing sets of a code, as one member of each orbit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..binary.incidence import Array, Incidence
from ..binary.matrices import binary_vector
from ..graphs.small_sets import degrees_of_checks, odd_check_counts, orbit_of
from ..support.arguments import check_limit, column_set, integer, is_integer
from ..support.tabular import Tabular

WORDS, STOPPING, ABSORBING = "words", "stopping sets", "absorbing sets"
_MOST_DRAWN = 2**7


class _Counts(Tabular):
    def __init__(self, rows: list[tuple[Any, ...]], headings: tuple[str, ...]) -> None:
        super().__init__(rows)
        self._headings = headings

    def _cells(self, row: Any) -> tuple[str, ...]:
        return tuple(map(str, row))


class Listing(SageObject):
    r"""
    All small sets of one kind. It prints as a table, and iterating gives each member once.

    A member is a vector if it is a word, and otherwise a sorted tuple of columns. Only one member
    of each orbit is stored.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: L = KautzSingletonCode(reed_solomon_code(3, 2, 2)).stopping_sets(4); L
        size  orbits  stopping sets
        ----  ------  -------------
        4     1       9
        sage: len(L), sorted(L)[:2]
        (9, [(0, 1, 3, 7), (0, 2, 5, 6)])
        sage: loads(dumps(L)) == L
        True
    """

    def __init__(
        self,
        kind: str,
        checks: Incidence,
        symmetries: Sequence[Array],
        firsts: Incidence,
        sizes: Array,
    ) -> None:
        self._kind, self._checks, self._symmetries = kind, checks, list(symmetries)
        self._firsts, self._sizes = firsts, sizes

    def _state(self) -> tuple[Any, ...]:
        # Bytes, since arrays that NumPy 2 has saved do not open in NumPy 1.
        matrices = [
            part for ones in (self._checks, self._firsts) for part in (ones.starts, ones.columns)
        ]
        numbers = [np.asarray(array, "<i4").tobytes() for array in (*matrices, *self._symmetries)]
        return self._kind, self._checks.length, self._sizes.astype("<i8").tobytes(), *numbers

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_listing, self._state()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Listing) or self._state()[:2] != other._state()[:2]:
            return False
        return self._state() == other._state() or (
            self.counts() == other.counts() and set(self._supports()) == set(other._supports())
        )

    def __hash__(self) -> int:
        return hash((self._kind, len(self)))

    def __len__(self) -> int:
        return int(self._sizes.sum())

    def _supports(self) -> Iterator[tuple[int, ...]]:
        for orbit in range(self._firsts.height):
            yield from orbit_of(self._firsts.row(orbit), self._symmetries)

    def _member(self, support: Sequence[int]) -> Any:
        return (
            binary_vector(self._checks.length, support)
            if self._kind == WORDS
            else tuple(map(ZZ, support))
        )

    def __iter__(self) -> Iterator[Any]:
        return map(self._member, self._supports())

    @cached_property
    def _table(self) -> _Counts:
        keys = [self._firsts.row_weights().tolist()]
        if self._kind == ABSORBING:
            keys.append(odd_check_counts(self._checks, self._firsts).tolist())
        orbits = Counter(zip(*keys))
        members = dict.fromkeys(orbits, 0)
        for key, size in zip(zip(*keys), self._sizes.tolist()):
            members[key] += size
        names = {WORDS: ("weight",), STOPPING: ("size",), ABSORBING: ("size", "odd checks")}
        rows = [(*key, orbits[key], members[key]) for key in sorted(orbits)]
        return _Counts(rows, (*names[self._kind], "orbits", self._kind))

    def _repr_(self) -> str:
        return repr(self._table) if len(self) else f"no {self._kind} that small"

    def _repr_html_(self) -> str | None:
        return self._table._repr_html_() if len(self) else None

    def _latex_(self) -> str:
        return self._table._latex_()

    def counts(self) -> dict[Any, Any]:
        r"""
        Return the nonzero numbers of members: by size, or for absorbing sets by (size, odd checks).

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(4, 3, 2)).light_words(6).counts()
            {4: 12, 6: 64}
        """
        return {
            tuple(map(ZZ, key)) if len(key) > 1 else ZZ(key[0]): ZZ(members)
            for *key, _, members in self._table
        }

    def representatives(self) -> list[tuple[Any, Any]]:
        r"""
        Return the first member and the size of each orbit, under the symmetries that were used.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(3, 2, 2)).stopping_sets(4).representatives()
            [((0, 1, 3, 7), 9)]
        """
        sizes = self._sizes.tolist()
        return [
            (self._member(self._firsts.row(i).tolist()), ZZ(size)) for i, size in enumerate(sizes)
        ]

    def plot(self, member: Any = 0, **options: Any) -> Any:
        r"""
        Return a picture of a member and its checks. Columns are circles, and odd checks are filled.

        INPUT:

        - ``member`` -- (default: 0) a place in :meth:`representatives`, or a member
        - ``options`` -- options of ``show``, such as ``figsize`` and ``title``

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(11, 3, 2)).absorbing_sets(4, 2).plot()
            Graphics object consisting of 19 graphics primitives
        """
        checks = self._checks
        if is_integer(member):
            if integer(member, "the number of the orbit") >= self._firsts.height:
                raise ValueError(
                    f"there is no orbit {member}: the listing has {self._firsts.height}"
                )
            columns = self._firsts.row(int(member)).tolist()
        else:
            support = member.support() if hasattr(member, "support") else member
            columns = sorted(column_set(support, checks.length, "the member"))
        if not columns:
            raise ValueError("the member is empty")
        check_limit("the number of columns to draw", len(columns), _MOST_DRAWN)
        from ..plotting.subgraph import subgraph_picture

        rows = np.flatnonzero(degrees_of_checks(checks, columns))
        meets = checks.to_scipy()[rows][:, columns].toarray() > 0
        return subgraph_picture(meets, columns, **options)


def saved_listing(kind: str, length: int, sizes: bytes, *numbers: bytes) -> Listing:
    """Rebuild a listing that was saved. This name and its arguments have to stay."""
    arrays = [np.frombuffer(data, "<i4") for data in numbers]
    checks, firsts = Incidence(length, *arrays[:2]), Incidence(length, *arrays[2:4])
    return Listing(kind, checks, arrays[4:], firsts, np.frombuffer(sizes, "<i8"))
