"""Pictures of Tanner graphs."""

from typing import Any

import numpy as np
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.point import point

from ..binary.incidence import Array
from ..graphs.tanner import two_rows
from ..support.arguments import check_limit
from .style import finished

_MOST_EDGES = 2**13


def graph_picture(
    shape: tuple[int, int], rows: Array, columns: Array, group: int, **options: Any
) -> Any:
    """Draw checks as squares above and variables as circles below. Parallel edges bend apart."""
    check_limit("the number of edges to draw", len(rows), _MOST_EDGES)
    below, above = two_rows(*shape, group)
    nodes, top = max(shape), 0.4
    picture = Graphics()
    along = np.linspace(0, 1, 17)
    for (row, column), count in zip(*np.unique(np.c_[rows, columns], axis=0, return_counts=True)):
        start, run = below[column], above[row] - below[column]
        for bend in np.arange(count) - (count - 1) / 2:
            bulge = bend * 0.12 * along * (1 - along) / np.hypot(run, top)
            xs, ys = start + run * along + top * bulge, top * along - run * bulge
            path = list(zip(xs.tolist(), ys.tolist()))
            picture += line(
                path if bend else [path[0], path[-1]],
                color="black",
                thickness=min(1.2, max(0.2, 120 / len(rows))),
            )
    style = {
        "color": "white",
        "markeredgecolor": "black",
        "size": min(200, 40000 // nodes**2 + 4),
        "zorder": 5,
    }
    picture += point([(x, 0) for x in below.tolist()], marker="o", **style)
    picture += point([(x, top) for x in above.tolist()], marker="s", **style)
    width = min(10, 4 + nodes / 6)
    return finished(
        picture, options, axes=False, aspect_ratio=1, axes_pad=0.06, figsize=(width, width)
    )
