"""Table 1 of McMillon and Haymaker, computed afresh beside the printed values."""

from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from ..support.tabular import Tabular
from .sweep import parameter_table
from .table import points_text, range_text

# As printed in the paper: q, n, [N, K, d], and the best known d from Grassl's code tables.
# These are shown for comparison, and never enter a computation.
_PRINTED = (
    (3, 3, (9, 2, 6), "6"),
    (3, 2, (9, 4, 4), "4"),
    (4, 4, (16, 7, 6), "6"),
    (4, 3, (16, 8, 4), "5"),
    (4, 2, (16, 9, 4), "4"),
    (5, 5, (25, 4, 10), "12"),
    (5, 4, (25, 8, 8), "9"),
    (5, 3, (25, 12, 6), "8"),
    (5, 2, (25, 16, 4), "4"),
    (7, 7, (49, 6, 14), "24"),
    (7, 6, (49, 12, 12), "18-19"),
    (7, 5, (49, 18, 12), "14-15"),
    (7, 4, (49, 24, 10), "12"),
    (7, 3, (49, 30, 6), "8"),
    (7, 2, (49, 36, 4), "6"),
    (8, 8, (64, 37, 10), "10-12"),
    (8, 7, (64, 38, 8), "10-12"),
    (8, 6, (64, 39, 8), "10-12"),
    (8, 5, (64, 40, 8), "9-11"),
    (8, 4, (64, 41, 8), "8-10"),
    (9, 8, (81, 16, 16), "31-32"),
    (9, 7, (81, 24, 16), "24-28"),
    (9, 6, (81, 32, 16), "18-24"),
    (9, 5, (81, 40, 10), "16-20"),
    (11, 10, (121, 20, 20), "45-50"),
    (13, 12, (169, 24, 24), "60-70"),
)


class PaperRow(NamedTuple):
    r"""
    A row of Table 1.

    ``points``, ``length``, ``dimension`` and ``distance`` are computed, for the first class with
    the largest distance; ``least_distance`` is that of the worst class. ``printed`` and
    ``best_known`` are the paper's.

    EXAMPLES::

        sage: from sage_hqc import paper_table
        sage: paper_table()[12]
        PaperRow(q=7, n=4, points=(0, 1, 2, 4), length=49, dimension=24, distance=10,
                 least_distance=8, printed=(49, 24, 10), best_known='12')
    """

    q: Any
    n: Any
    points: tuple[Any, ...]
    length: Any
    dimension: Any
    distance: Any
    least_distance: Any
    printed: tuple[Any, ...]
    best_known: str


class PaperTable(Tabular):
    """The rows of Table 1."""

    _headings = ("q", "n", "best points", "computed", "all classes", "printed", "best known")
    _fields = PaperRow._fields

    def __reduce__(self) -> tuple[Any, ...]:
        return PaperTable, (self._rows,)

    def _cells(self, row: Any) -> tuple[str, ...]:
        return (
            str(row.q),
            str(row.n),
            points_text(row.points),
            str([row.length, row.dimension, row.distance]),
            f"d = {range_text(row.least_distance, row.distance)}",
            str(list(row.printed)),
            row.best_known,
        )

    def _record(self, row: Any) -> tuple[Any, ...]:
        printed = " ".join(map(str, row.printed))
        return tuple(row._replace(points=points_text(row.points, " "), printed=printed))


def paper_table() -> PaperTable:
    r"""
    Compute the 26 rows of the paper's Table 1, over all classes of points.

    OUTPUT: a table with the best class of each row, the range of distances over all classes,
    and the printed and best known values from the paper

    EXAMPLES::

        sage: from sage_hqc import paper_table
        sage: T = paper_table(); len(T)
        26
        sage: all((row.length, row.dimension, row.distance) == row.printed for row in T)
        True
        sage: [(row.q, row.n) for row in T if row.least_distance < row.distance]
        [(7, 4), (9, 6)]
    """
    rows = []
    for q, n, printed, best_known in _PRINTED:
        classes = parameter_table([q], [n])
        best = max(classes, key=lambda row: row.lower)
        least = min(row.lower for row in classes)
        computed = (best.q, best.n, best.points, best.length, best.dimension, best.lower)
        rows.append(PaperRow(*computed, least, tuple(map(ZZ, printed)), best_known))
    return PaperTable(rows)
