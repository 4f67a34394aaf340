"""The command line: ``sage-hqc`` or ``python -m sage_hqc``."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from sage.rings.integer_ring import ZZ

from ..codes.check_matrix import CheckMatrixCode
from ..construction.kautz_singleton import KautzSingletonCode
from ..formats.code_files import FORMATS, read_code, write_code
from ..qary.evaluation import reed_solomon_code
from ..qary.fields import finite_field, points_of_indices
from ..support.arguments import check_limit, real, thread_count
from ..tables.paper import paper_table
from ..tables.sweep import parameter_table
from ..tables.table import range_text

_WIDEST_MATRIX = 32


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"sage-hqc: error: {message} (see {self.prog} --help)\n")


def _numbers(text: str) -> list[int | range]:
    """Read a list such as 3,5,7-11."""
    if not re.fullmatch(r"\d+(-\d+)?(,\d+(-\d+)?)*", text):
        raise argparse.ArgumentTypeError(f"expected numbers such as 4 or 3,5,7-11, not {text!r}")
    parts = [[int(end) for end in part.split("-")] for part in text.split(",")]
    if any(ends[0] > ends[-1] for ends in parts):
        raise argparse.ArgumentTypeError(f"a range in {text!r} runs backwards")
    return [ends[0] if len(ends) == 1 else range(ends[0], ends[1] + 1) for ends in parts]


def _flattened(lists: Sequence[list[int | range]], keep: Any = lambda number: True) -> list[int]:
    """Expand the ranges, leaving out of them the numbers that fail ``keep``."""
    numbers: list[int] = []
    for item in (item for items in lists for item in items):
        if isinstance(item, range):
            check_limit("the size of a range", item.stop - item.start, 2**16)
        numbers += filter(keep, item) if isinstance(item, range) else [item]
    return numbers


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="sage-hqc", description="Hierarchical quasi-cyclic codes.")
    commands = parser.add_subparsers(required=True, metavar="show|table|info")

    show = commands.add_parser("show", help="the binary code of one Reed-Solomon code")
    show.set_defaults(run=_show)
    show.add_argument("q", type=int, help="the order of the field")
    show.add_argument(
        "points", type=_numbers, help="a number of points, or their indices, as in 0,1,2,4"
    )
    show.add_argument("k", type=int, nargs="?", default=2, help="the dimension (default: 2)")
    show.add_argument("-o", "--output", metavar="FILE", help="also write H to this file")
    show.add_argument("--format", choices=FORMATS, help="of that file (default: by its suffix)")

    table = commands.add_parser(
        "table", help="all classes of points; with no fields, the paper's table"
    )
    table.set_defaults(run=_table)
    table.add_argument(
        "orders", type=_numbers, nargs="*", help="orders of fields, as in 7 9 or 3-16"
    )
    table.add_argument(
        "-n", "--lengths", type=_numbers, nargs="+", help="numbers of points (default: 2-q)"
    )
    table.add_argument("--seconds", type=float, help="time for each row (default: no limit)")
    table.add_argument(
        "--checkpoint", metavar="FILE", help="keep finished rows here, and resume from it"
    )
    table.add_argument("--format", choices=("text", "csv", "latex"), default="text")

    info = commands.add_parser("info", help="the code of a parity-check file")
    info.set_defaults(run=_info)
    info.add_argument("file", help="an alist, .qc, Matrix Market or plain 0/1 file")
    info.add_argument(
        "--transpose",
        action=argparse.BooleanOptionalAction,
        help="the file holds the transpose of H",
    )

    for command in (show, info):
        command.add_argument(
            "--seconds", type=float, default=10, help="time for the distance (default: 10)"
        )
    for command in (show, table, info):
        command.add_argument("--threads", type=int, help="(default: all cores)")
    return parser


def _describe(B: CheckMatrixCode, options: argparse.Namespace) -> None:
    def report(name: str, value: Any) -> None:
        print(f"{name:<16}{value}", flush=True)

    checks = B._checks
    print(B)
    report("size of H", f"{checks.height} x {checks.length}, with {len(checks.columns)} ones")
    for name, weights in (
        ("column weights", checks.column_weights()),
        ("row weights", checks.row_weights()),
    ):
        report(name, range_text(weights.min(), weights.max()) if len(weights) else "none")
    report("lifting degrees", ", ".join(map(str, B.lifting_degrees())) or "none")
    report("girth", B.girth())
    report("rank", B.length() - B.dimension())
    report("dimension", B.dimension())
    lower, upper = B.minimum_distance_bounds(options.seconds, options.threads)
    unsettled = f"between {lower} and {upper} (not settled in {options.seconds:g} s)"
    report("distance", lower if lower == upper else unsettled)


def _show(options: argparse.Namespace) -> None:
    F, indices = finite_field(options.q), _flattened([options.points])
    if options.format and not options.output:
        raise ValueError("--format needs --output")
    if len(indices) > 1 and max(indices) > options.q:
        raise ValueError(
            f"the indices of points run from 0 to {options.q} (infinity), not to {max(indices)}"
        )
    points = indices[0] if len(indices) == 1 else points_of_indices(F, indices)
    B = KautzSingletonCode(reed_solomon_code(F, points, options.k))
    if options.output:
        write_code(B, options.output, options.format)
    _describe(B, options)
    if B.lifting_degrees() and max(B.level_sizes()[-1]) <= _WIDEST_MATRIX:
        P = B.polynomial_parity_check_matrix()
        print(f"H({', '.join(P.base_ring().variable_names())}) =\n{P.str()}")


def _table(options: argparse.Namespace) -> None:
    table: Any
    if options.orders:
        table = parameter_table(
            _flattened(options.orders, lambda q: ZZ(q).is_prime_power()),
            options.lengths and _flattened(options.lengths),
            options.seconds,
            checkpoint=options.checkpoint,
            threads=options.threads,
        )
    elif options.lengths or options.checkpoint or options.seconds is not None:
        raise ValueError(
            "name the orders of the fields first, as in: sage-hqc table 7 9 --lengths 4"
        )
    else:
        table = paper_table()
    render = {"text": table._repr_, "csv": table.to_csv, "latex": table._latex_}[options.format]
    print(render().rstrip("\n"))


def _info(options: argparse.Namespace) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        B = read_code(options.file, options.transpose)
    for warning in caught:
        text = str(warning.message).replace("transpose=True", "--transpose")
        print(
            "sage-hqc: warning:", text.replace("transpose=False", "--no-transpose"), file=sys.stderr
        )
    _describe(B, options)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return the exit status."""
    options = _parser().parse_args(arguments)
    try:
        # Bad options fail before anything is printed or written.
        real(options.seconds or 0, "--seconds", 0)
        thread_count(options.threads)
        options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has gone, as after `| head`. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ValueError, TypeError, OSError, RuntimeError, MemoryError) as error:
        print(f"sage-hqc: error: {str(error) or 'out of memory'}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("sage-hqc: interrupted", file=sys.stderr)
        return 130
    return 0
