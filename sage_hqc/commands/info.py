"""``sage-hqc info``: the code of a parity-check file."""

import argparse
import sys
import warnings

from ..formats.code_files import read_code
from .options import Commands, add_distance_options
from .report import describe_code


def add_command(commands: Commands) -> None:
    info = commands.add_parser("info", help="the code of a parity-check file")
    info.set_defaults(run=_info)
    info.add_argument("file", help="an alist, .qc, Matrix Market or plain 0/1 file")
    info.add_argument(
        "--transpose",
        action=argparse.BooleanOptionalAction,
        help="the file holds the transpose of H",
    )
    add_distance_options(info)


def _info(options: argparse.Namespace) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        B = read_code(options.file, options.transpose)
    for warning in caught:
        text = str(warning.message).replace("transpose=True", "--transpose")
        print(
            "sage-hqc: warning:", text.replace("transpose=False", "--no-transpose"), file=sys.stderr
        )
    describe_code(B, options)
