"""``sage-hqc info``: the code of a parity-check file."""

import argparse

from ..support.arguments import integer
from .files import add_file_options, code_of_file
from .options import Commands, add_distance_options
from .report import describe_code


def add_command(commands: Commands) -> None:
    info = commands.add_parser("info", help="the code of a parity-check file")
    info.set_defaults(run=_info)
    add_file_options(info)
    add_distance_options(info)
    info.add_argument("--words", type=int, metavar="W", help="count the words up to this weight")
    info.add_argument(
        "--stopping",
        type=int,
        nargs="?",
        const=0,
        metavar="SIZE",
        help="find the stopping distance, or count the stopping sets up to this size",
    )
    info.add_argument(
        "--absorbing", type=int, nargs=2, metavar=("SIZE", "ODD"), help="count the absorbing sets"
    )


def _info(options: argparse.Namespace) -> None:
    for size in (options.words, options.stopping, *(options.absorbing or ())):
        integer(size or 0, "a size")
    B, threads = code_of_file(options), options.threads
    describe_code(B, options)
    if options.stopping == 0:
        print(f"{'stopping dist.':<16}{B.stopping_distance(threads)}", flush=True)
    if options.words is not None:
        print(f"\n{B.light_words(options.words, threads)}", flush=True)
    if options.stopping:
        print(f"\n{B.stopping_sets(options.stopping, threads)}", flush=True)
    if options.absorbing:
        print(f"\n{B.absorbing_sets(options.absorbing[0], options.absorbing[1], threads)}")
