"""``sage-hqc info``: the code of a parity-check file."""

import argparse

from .files import add_file_options, code_of_file
from .options import Commands, add_distance_options
from .report import describe_code


def add_command(commands: Commands) -> None:
    info = commands.add_parser("info", help="the code of a parity-check file")
    info.set_defaults(run=_info)
    add_file_options(info)
    add_distance_options(info)


def _info(options: argparse.Namespace) -> None:
    describe_code(code_of_file(options), options)
