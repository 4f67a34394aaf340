"""The picture of a binary matrix."""

from math import prod
from typing import Any

import numpy as np
from sage.plot.line import line
from sage.plot.matrix_plot import matrix_plot

from ..binary.incidence import Incidence
from ..symbolic.terms import Degrees
from .style import COLOURS, finished

_MOST_CELLS = 700
_MOST_LINES = 80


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
    return finished(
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
