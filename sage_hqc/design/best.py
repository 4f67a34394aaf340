"""Search the array codes of one size for the largest distance."""

import time
from functools import partial
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from ..qary.fields import modulus_text
from ..qary.rings import RingTables, finite_ring, ring_elements, ring_name
from ..support.arguments import integer, real, thread_count
from ..support.executors import as_executor
from ..support.files import as_path
from ..support.progress import StatusLine, run_keeping
from .checkpoint import DesignCheckpoint
from .demands import check_ring, read_demands
from .designer import Designer
from .table import DesignRow, DesignTable
from .workers import keep_busy, slots_of


def design_array_codes(
    R: Any,
    n: Any,
    L: Any,
    seconds: Any = 60,
    *,
    girth: Any = 6,
    dimension: Any = 0,
    seed: Any = 0,
    threads: Any = None,
    executor: Any = None,
    checkpoint: Any = None,
    progress: bool | None = None,
) -> DesignTable:
    r"""
    Return a table of the best array codes found with ``n`` points and ``L`` slopes.

    They are ordered by their proven distance, and then by the fewest lightest words. A small family
    is searched exhaustively, which may end early. Otherwise the result depends on how much gets
    done in the time. After Ctrl-C, the table so far is ``sys.last_value.table``.

    INPUT:

    - ``R`` -- a finite field, its order, or ``Zmod(N)``
    - ``n``, ``L`` -- the numbers of block rows and block columns
    - ``seconds`` -- (default: 60) how long to search
    - ``girth``, ``dimension`` -- (default: 6 and 0) the least that a code must have
    - ``seed`` -- (default: 0) for the order in which codes are tried
    - ``threads`` -- (default: all cores, or all of a Dask cluster) how many jobs run at once
    - ``executor`` -- a ``concurrent.futures`` executor or a Dask client to run them
    - ``checkpoint`` -- a file that keeps all results, so that the same call goes on from them
    - ``progress`` -- whether to show the best so far; by default, in a terminal and in Jupyter

    OUTPUT: a table of up to ten rows, each with a method ``code``

    EXAMPLES::

        sage: from sage_hqc import design_array_codes
        sage: best = design_array_codes(13, 3, 4, girth=8)[0]
        sage: best.girth, best.lower, best.code().minimum_distance("gap")
        (8, 14, 14)
    """
    R, demands = finite_ring(R), read_demands(n, L, girth, dimension=dimension)
    check_ring(demands, int(R.order()), int(R.characteristic()))
    deadline, seed = time.monotonic() + real(seconds, "seconds", 0), integer(seed, "the seed")
    slots = slots_of(executor if threads is None else None, thread_count(threads))
    executor, status, ring = as_executor(executor), StatusLine(progress), RingTables.of(R)
    path = None if checkpoint is None else as_path(checkpoint)
    saved = DesignCheckpoint(path, ring, f"{ring_name(R)} {modulus_text(R)}".strip(), demands, seed)
    designer = Designer(ring, demands, seed, saved, deadline)
    show = partial(status.show, designer.status)
    work = partial(keep_busy, designer.next_job, slots, deadline, executor, show)
    with status:
        return run_keeping(work, "table", partial(_table, R, designer))


def _table(R: Any, designer: Designer) -> DesignTable:
    leaders = designer.leaders()
    rows = [
        DesignRow(
            ring_elements(R, each.points),
            ring_elements(R, each.slopes),
            ZZ(R.order() * len(each.slopes)),
            ZZ(each.dimension),
            ZZ(each.engine.girth()) or Infinity,
            ZZ(each.bounds.lower),
            ZZ(each.bounds.upper),
        )
        for each in leaders
    ]
    return DesignTable(rows, [each.count for each in leaders], R, designer.is_exhaustive())
