"""``sage-hqc design``: choose the points and slopes of an array code."""

import argparse
import re

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing

from ..design.best import design_array_codes
from ..design.smallest import smallest_array_code
from ..formats.code_files import WRITTEN_FORMATS, check_writable, write_code
from ..tables.table import points_text
from .options import Commands, add_threads


def add_command(commands: Commands) -> None:
    design = commands.add_parser("design", help="search for a good array code")
    design.set_defaults(run=_design)
    design.add_argument("ring", help="a field as 64, Z/N as Z91, or 'any' for the shortest code")
    design.add_argument("n", type=int, help="the number of points, or block rows")
    design.add_argument("L", type=int, help="the number of slopes, or block columns")
    design.add_argument("--seconds", type=float, default=60, help="(default: 60)")
    design.add_argument("--girth", type=int, default=6, help="the least girth (default: 6)")
    design.add_argument("--dimension", type=int, default=0, help="the least one, for a given ring")
    design.add_argument("--distance", type=int, default=0, help="the least one, for any ring")
    design.add_argument("--seed", type=int, default=0)
    design.add_argument(
        "--checkpoint", metavar="FILE", help="keep results here, and resume from it"
    )
    design.add_argument("-o", "--output", metavar="FILE", help="write the chosen code to this file")
    design.add_argument("--row", type=int, default=1, help="the row to choose (default: 1)")
    design.add_argument("--format", choices=WRITTEN_FORMATS, help="(default: by the suffix)")
    add_threads(design)


def _design(options: argparse.Namespace) -> None:
    if options.output:
        check_writable(options.output, options.format)
    if options.row < 1:
        raise ValueError("the rows are numbered from 1")
    sizes = (options.n, options.L, options.seconds)
    shared = {"girth": options.girth, "seed": options.seed, "threads": options.threads}
    if options.ring == "any":
        if options.dimension or options.checkpoint:
            raise ValueError("--dimension and --checkpoint need a given ring")
        B = smallest_array_code(*sizes, distance=options.distance, **shared)
        print(f"{B}\npoints {points_text(B.points())}\nslopes {points_text(B.slopes())}")
    else:
        if not (match := re.fullmatch(r"(Z/?)?(\d+)", options.ring)):
            raise ValueError(f"the ring is written as 64, Z91 or any, not {options.ring!r}")
        if options.distance:
            raise ValueError("--distance needs the ring 'any'; a given ring gets the largest found")
        ring = IntegerModRing(int(match[2])) if match[1] else int(match[2])
        table = design_array_codes(
            ring, *sizes, dimension=options.dimension, checkpoint=options.checkpoint, **shared
        )
        print(table, flush=True)
        if not options.output:
            return
        if options.row > len(table):
            raise ValueError(f"there is no row {options.row} to write")
        B = table[options.row - 1].code()
    if options.output:
        write_code(B, options.output, options.format)
