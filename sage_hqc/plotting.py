"""Pictures, as Sage ``Graphics``. Import this module on first use: it loads Sage's plotting."""

from collections.abc import Sequence
from math import prod
from typing import Any

import numpy as np
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.matrix_plot import matrix_plot
from sage.plot.point import point

from .arguments import check_limit
from .incidence import Array, Incidence
from .symbolic.terms import Degrees
from .tanner import two_rows

# Okabe and Ito's colours, which stay distinct for colour-blind readers.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
MARKERS = "osD^vp*X<>"

_MOST_CELLS = 700
_MOST_LINES = 80
_MOST_EDGES = 2**13


def _finished(picture: Any, options: dict[str, Any], **defaults: Any) -> Any:
    """Attach options for ``show``; the user's win."""
    picture._set_extra_kwds(defaults | options)
    return picture


def matrix_picture(ones: Incidence, degrees: Degrees, **options: Any) -> Any:
    """Draw the ones in black, with a line between blocks that is heavier for each level."""
    height, length = ones.shape
    if not height:
        raise ValueError("the matrix has no rows to draw")
    # A cell is black if it holds any one. Resampling would lose the ones of a large matrix.
    tall, wide = (-(-size // _MOST_CELLS) for size in ones.shape)
    if length <= 8 * height:
        tall = wide = max(tall, wide)
    cells = np.zeros((-(-height // tall), -(-length // wide)))
    cells[ones.rows() // tall, ones.columns // wide] = 1
    extent = {
        "xrange": (-0.5, cells.shape[1] * wide - 0.5),
        "yrange": (-0.5, cells.shape[0] * tall - 0.5),
    }
    picture = matrix_plot(cells, cmap="Greys", vmin=0, vmax=1, **extent)

    sizes = [prod(degrees[:level]) for level in range(len(degrees) + 1)]
    for level, size in enumerate(sizes):
        if max(height, length) > (_MOST_LINES if level else _MOST_LINES // 2) * size:
            continue
        style = {"color": COLOURS[0] if level else "#dddddd", "zorder": 2 + level}
        style["thickness"] = 0.4 + (level / max(1, len(degrees))) ** 2 * min(
            1.4, 60 / max(ones.shape) + 0.2
        )
        for y in range(size, height, size):
            picture += line([(-0.5, y - 0.5), (length - 0.5, y - 0.5)], **style)
        for x in range(size, length, size):
            picture += line([(x - 0.5, -0.5), (x - 0.5, height - 0.5)], **style)

    def ticks(count: int) -> list[int]:
        step = sizes[-1] if sizes[-1] < count else 1
        return list(range(0, count, step * -(-count // (step * 8))))

    width = min(10, 4 + max(ones.shape) / 80)
    # Cells are square, unless that would leave a thin strip.
    aspect = max(1, length / (8 * height)) if height <= length else min(1, 8 * length / height)
    return _finished(
        picture,
        options,
        aspect_ratio=aspect,
        axes=False,
        axes_pad=0,
        dpi=100 if max(ones.shape) < 200 else 150,
        figsize=(width, width),
        flip_y=True,
        frame=True,
        ticks=[ticks(length), ticks(height)],
    )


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
    return _finished(
        picture, options, axes=False, aspect_ratio=1, axes_pad=0.06, figsize=(width, width)
    )


# A point of a series: x, y, and the ends of a vertical bar.
Mark = tuple[float, float, float, float]


def series_picture(
    series: Sequence[tuple[str, Sequence[Mark]]], joined: bool, **options: Any
) -> Any:
    """Draw labelled series of points with vertical bars, in a frame with a grid."""
    picture = Graphics()
    for number, (label, marks) in enumerate(series):
        colour = COLOURS[number % len(COLOURS)]
        picture += line(
            [(x, y) for x, y, _, _ in marks],
            color=colour,
            legend_label=label,
            linestyle="-" if joined else "",
            marker=MARKERS[number % len(MARKERS)],
            markersize=5,
        )
        for x, _, low, high in marks:
            if low < high:
                picture += line([(x, low), (x, high)], color=colour, alpha=0.6)
    picture.set_legend_options(
        back_color="white", shadow=False, numpoints=1, handlelength=2, markerscale=1
    )
    return _finished(
        picture,
        options,
        frame=True,
        axes=False,
        gridlines=True,
        axes_labels_size=1.1,
        figsize=(7, 4.8),
    )
