"""Settle the distance of every class of points."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from ..codes.base import facts_of
from ..construction.kautz_singleton import KautzSingletonCode
from ..distance.engine import Engine
from ..distance.search import Run, Search
from ..qary.evaluation import reed_solomon_code
from ..qary.fields import finite_field, indices_of_points
from ..support.arguments import (
    LENGTH_LIMIT,
    check_limit,
    integer,
    is_integer,
    real,
    sequence,
    thread_count,
)
from ..support.executors import as_executor, finished_jobs
from ..support.files import as_path
from ..support.progress import StatusLine
from ..theory.points import check_classifiable, point_classes
from ..theory.proven import ProvenBounds
from .checkpoint import Checkpoint, RowKey, SavedRow
from .table import ParameterRow, ParameterTable


def _classes(orders: Any, lengths: Any, k: int) -> list[tuple[Any, tuple[Any, ...]]]:
    single = is_integer(orders) or isinstance(orders, FiniteField)
    fields = list(
        dict.fromkeys(map(finite_field, [orders] if single else sequence(orders, "the orders")))
    )
    for F in fields:
        check_limit("the length of the binary code", int(F.order()) ** min(k, 25), LENGTH_LIMIT)
    if lengths is not None:
        listed = [lengths] if is_integer(lengths) else sequence(lengths, "the lengths")
        lengths = list(dict.fromkeys(integer(n, "a length", 2) for n in listed))
    cases = [
        (F, n)
        for F in fields
        for n in (range(2, F.order() + 1) if lengths is None else lengths)
        if k <= n <= F.order() + 1
    ]
    if not cases:
        raise ValueError("the table is empty: it needs a field, and a length from k to q + 1")
    for F, n in cases:
        check_classifiable(int(F.order()), n)
    return [(F, points) for F, n in cases for points in point_classes(F, n)]


def _settle(
    engine: Engine, dimension: int, bounds: ProvenBounds, threads: int, seconds: float, show: Any
) -> tuple[int, int]:
    Search(engine, dimension, bounds, Run(threads, time.monotonic() + seconds, show)).narrow()
    return bounds.lower, bounds.upper


def parameter_table(
    orders: Any,
    lengths: Any = None,
    seconds: Any = None,
    executor: Any = None,
    checkpoint: Any = None,
    *,
    k: Any = 2,
    threads: Any = None,
    progress: bool | None = None,
) -> ParameterTable:
    r"""
    Return the parameters of the codes of all `[n, k]` Reed-Solomon codes, by class of points.

    INPUT:

    - ``orders`` -- finite fields, or their orders
    - ``lengths`` -- (default: 2 to `q`) the numbers `n` of points; each field skips those below
      `k` or above `q + 1`
    - ``seconds`` -- (default: no limit) the time for each row; a row that is not settled by then
      has different bounds
    - ``executor`` -- a ``concurrent.futures`` executor or a Dask client to run the rows
    - ``checkpoint`` -- a file that receives each row as it is finished. Rows found there are not
      computed again, unless they are unsettled and ``seconds`` has grown.
    - ``k`` -- (default: 2) the dimension of the Reed-Solomon codes
    - ``threads`` -- the threads for each row; by default all cores, or one on an executor
    - ``progress`` -- whether to show progress; by default, in a terminal and in Jupyter

    OUTPUT: a table whose rows have the fields ``q``, ``n``, ``points``, ``length``,
    ``dimension``, ``lower`` and ``upper``

    EXAMPLES::

        sage: from sage_hqc import parameter_table
        sage: T = parameter_table([7, 9], [4]); T
        q  n  points   N   K   d
        -  -  -------  --  --  --
        7  4  0,1,2,3  49  24  8
        7  4  0,1,2,4  49  24  10
        9  4  0,1,2,3  81  48  10
        9  4  0,1,3,7  81  48  8
        sage: T[3].points
        (0, 1, z2, 2*z2 + 1)

    With no time to search, the rows show what the theorems give::

        sage: parameter_table([8], [6, 7], seconds=0)
        q  n  points         N   K   d
        -  -  -------------  --  --  -
        8  6  0,1,2,3,4,5    64  39  8
        8  7  0,1,2,3,4,5,6  64  38  8
    """
    seconds = math.inf if seconds is None else real(seconds, "seconds", 0)
    executor, status = as_executor(executor), StatusLine(progress)
    threads = 1 if executor and threads is None else thread_count(threads)
    k = integer(k, "the dimension k", 1)
    classes = _classes(orders, lengths, k)
    saved = Checkpoint(None if checkpoint is None else as_path(checkpoint))
    rows: dict[int, ParameterRow] = {}

    def show(detail: Callable[[], str] = str) -> None:
        status.show(lambda: f"{len(rows)} of {len(classes)} rows. {detail()}")

    def jobs() -> Iterator[tuple[tuple[int, RowKey, ParameterRow], Callable[[], Any]]]:
        for number, (F, points) in enumerate(classes):
            B = KautzSingletonCode(reed_solomon_code(F, points, k))
            row = ParameterRow(
                F.order(), ZZ(len(points)), points, B.length(), B.dimension(), Infinity, Infinity
            )
            key = _key(F, points, k)
            if row.dimension:
                bounds, earlier = facts_of(B).bounds, saved.rows.get(key)
                saved.tighten(key, bounds)
                row = row._replace(lower=ZZ(bounds.lower), upper=ZZ(bounds.upper))
                if not (bounds.is_settled() or seconds <= (earlier.seconds if earlier else 0)):
                    arguments = (facts_of(B).engine, int(row.dimension), bounds, threads, seconds)
                    job = partial(_settle, *arguments, None if executor else show)
                    yield (number, key, row), job
                    continue
                if not earlier:
                    saved.save(key, SavedRow(bounds.lower, bounds.upper, seconds))
            rows[number] = row

    with status, closing(finished_jobs(executor, jobs(), show)) as results:
        for (number, key, row), (lower, upper) in results:
            saved.save(key, SavedRow(lower, upper, seconds))
            rows[number] = row._replace(lower=ZZ(lower), upper=ZZ(upper))
    return ParameterTable(rows[number] for number in range(len(classes)))


def _key(F: Any, points: tuple[Any, ...], k: int) -> RowKey:
    # The index of a point depends on the modulus, except in a prime field.
    modulus = tuple(map(int, F.modulus().list())) if F.degree() > 1 else ()
    return RowKey(int(F.order()), modulus, tuple(indices_of_points(F, points)), k)


def best_points(F: Any, n: Any) -> tuple[Any, ...]:
    r"""
    Return the ``n`` points whose `[n, 2]` Reed-Solomon code gives the best binary code.

    That is the class of :func:`point_classes` with the largest distance, and among those the
    first with the fewest words of that weight.

    INPUT:

    - ``F`` -- a finite field, or its order
    - ``n`` -- the number of points

    EXAMPLES::

        sage: from sage_hqc import best_points
        sage: best_points(7, 4)
        (0, 1, 2, 4)
        sage: best_points(11, 6)
        (0, 1, 2, 3, 5, 6)
    """
    F, n = finite_field(F), integer(n, "the number of points", 2)
    classes = point_classes(F, n)
    if len(classes) == 1:
        return classes[0]
    codes = {points: KautzSingletonCode(reed_solomon_code(F, points, 2)) for points in classes}
    distance = max(B.minimum_distance() for B in codes.values())
    best = [points for points, B in codes.items() if B.minimum_distance() == distance]
    if len(best) == 1:
        return best[0]
    return min(best, key=lambda points: codes[points].low_weight_distribution(distance)[-1])
