"""Pictures of measured or computed series."""

from collections.abc import Sequence
from typing import Any

from sage.plot.graphics import Graphics
from sage.plot.line import line

from .style import COLOURS, MARKERS, finished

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
    return finished(
        picture,
        options,
        frame=True,
        axes=False,
        gridlines=True,
        axes_labels_size=1.1,
        figsize=(7, 4.8),
    )
