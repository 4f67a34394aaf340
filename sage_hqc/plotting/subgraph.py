"""The picture of a small set of columns with its checks, as papers on error floors draw it."""

from typing import Any

import numpy as np
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.point import point
from sage.plot.text import text

from ..binary.incidence import Array
from .style import COLOURS, finished

# With more shared checks per column than this, no layout is clearer than a circle.
_MOST_SHARED = 1.75


def _column_places(meets: Array) -> Array:
    """Place columns, as complex numbers, so that those which share a check are 1 apart."""
    from scipy.sparse.csgraph import shortest_path

    count = meets.shape[1]
    adjacent = (meets.T.astype(int) @ meets > 0) & ~np.eye(count, dtype=bool)
    if count < 3 or np.count_nonzero(meets.sum(axis=1) > 1) > _MOST_SHARED * count:
        return np.exp(2j * np.pi * np.arange(count) / count) * max(0.7, count / 5)
    apart = shortest_path(adjacent.astype(float), unweighted=True)
    apart[np.isinf(apart)] = apart[np.isfinite(apart)].max() + 1
    pull = np.divide(1, apart**2, out=np.zeros_like(apart), where=apart > 0)
    chance, layouts = np.random.default_rng(0), []
    for _ in range(12):
        # Stress majorisation, from a random start.
        places: Any = chance.normal(size=count) + 1j * chance.normal(size=count)
        for _ in range(150):
            gaps = places[:, None] - places
            wanted = places + apart * gaps / (abs(gaps) + 1e-9)
            places = (places + np.average(wanted, axis=1, weights=pull)) / 2
        layouts.append(((pull * (abs(gaps) - apart) ** 2).sum(), places))
    return min(layouts, key=lambda layout: layout[0])[1]


def _check_places(meets: Array, columns: Array) -> Array:
    """Put each check among its columns, where it is farthest from what is drawn already."""
    places, taken = np.zeros(len(meets), complex), list(columns)
    for row in np.argsort(-meets.sum(axis=1), kind="stable"):
        ends = columns[meets[row]]
        if len(ends) == 1:
            options = ends[0] + 0.42 * np.exp(2j * np.pi * np.arange(24) / 24)
            merit = 0.2 * abs(options - columns.mean())
        else:
            moves = np.array([0, 0.12, -0.12, 0.22, -0.22, 0.12j, -0.12j, 0.25j, -0.25j])
            options = ends.mean() + moves * (ends[1] - ends[0])
            merit = -0.3 * abs(moves.real) - abs(moves.imag)
        room = np.minimum(
            abs(options[:, None] - np.array(taken)).min(axis=1), 0.3 + 0.1 * (len(ends) == 1)
        )
        places[row] = options[(room + merit * 0.5).argmax()]
        taken.append(places[row])
    return places


def subgraph_picture(meets: Array, labels: list[int], **options: Any) -> Any:
    """Draw columns as numbered circles, and checks as squares that are filled if they are odd."""
    columns = _column_places(meets)
    checks, picture = _check_places(meets, columns), Graphics()

    def pairs(places: Any) -> list[tuple[float, float]]:
        return [(z.real, z.imag) for z in map(complex, places)]

    for row, column in zip(*np.nonzero(meets)):
        picture += line(pairs([checks[row], columns[column]]), color="black", thickness=0.8)
    style, odd = {"markeredgecolor": "black", "zorder": 5}, meets.sum(axis=1) % 2 == 1
    for places, colour in ((checks[~odd], "white"), (checks[odd], COLOURS[1])):
        if len(places):
            picture += point(pairs(places), marker="s", color=colour, size=70, **style)
    picture += point(pairs(columns), marker="o", color="#dcecf7", size=480, **style)
    for label, place in zip(labels, pairs(columns)):
        picture += text(str(label), place, color="black", fontsize=7, zorder=6)
    width = min(9, 3.5 + len(labels) / 5)
    return finished(
        picture, options, axes=False, aspect_ratio=1, axes_pad=0.08, figsize=(width, width)
    )
