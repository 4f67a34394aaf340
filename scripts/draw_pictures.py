"""Draw the pictures of the manual and the README."""

from pathlib import Path

from sage_hqc import (
    ArrayCode,
    HierarchicalQuasiCyclicCode,
    KautzSingletonCode,
    parameter_table,
    point_classes,
    reed_solomon_code,
    simulate,
)

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

FOLDER = Path(__file__).resolve().parent.parent / "doc" / "pictures"


def code(q, points):
    return KautzSingletonCode(reed_solomon_code(q, points, 2))


def error_curves():
    decibels = [1 + step / 2 for step in range(7)]
    options = {"iterations": 2, "osd_order": 16, "frame_errors": 200}
    first, second = (
        simulate(
            B, decibels, "awgn", "BeliefPropagation", label=f"d = {B.minimum_distance()}", **options
        )
        for B in (code(9, points) for points in point_classes(9, 6))
    )
    return first.plot(second)


def main():
    x = GF(2)["x"].gen()
    example = HierarchicalQuasiCyclicCode([[1 + x**2, x, 0], [1, x**3, x**2]], 4)
    pictures = {
        "matrix": lambda: code(9, 4).plot(figsize=8),
        "large_matrix": code(25, 25).plot,
        "protograph": lambda: example.plot("protograph"),
        "lift": lambda: example.plot("tanner"),
        "table": lambda: parameter_table([5, 7, 8, 9, 11, 13, 16]).plot(),
        "curves": error_curves,
        "absorbing": lambda: (
            ArrayCode(31, [1, 5, 25], [1, 2, 4, 8, 16]).absorbing_sets(8, 2).plot()
        ),
    }
    for name, draw in pictures.items():
        draw().save(str(FOLDER / f"{name}.png"))


if __name__ == "__main__":
    main()
