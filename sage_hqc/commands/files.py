"""The options with which a command reads a code."""

import argparse
import re
import warnings

from ..codes.check_matrix import CheckMatrixCode
from ..formats.code_files import read_code
from ..formats.detection import FORMATS
from .report import note


def add_file_options(command: argparse.ArgumentParser) -> None:
    flag = argparse.BooleanOptionalAction
    command.add_argument("file", help="a parity-check matrix or a table of shifts")
    command.add_argument("--transpose", action=flag, help="the file holds the transpose of H")
    command.add_argument("--block-size", type=int, metavar="Z", help="for a table of shifts")
    command.add_argument(
        "--direction",
        choices=("right", "left"),
        default="right",
        help="of the shifts (default: right)",
    )
    command.add_argument("--name", help="which of several matrices to read")
    command.add_argument("--generator", action=flag, help="the rows are generators, not checks")
    command.add_argument("--format", choices=FORMATS, help="(default: by the content)")


def _with_flags(message: object) -> str:
    """Name the arguments of ``read_code`` as the shell spells them."""
    text = re.sub(r"\b(transpose|generator)=True", r"--\1", str(message))
    text = re.sub(r"\b(transpose|generator)=False", r"--no-\1", text)
    return re.sub(r'\b(name|format)="([^"]*)"', r"--\1 \2", text).replace(
        " block_size", " --block-size"
    )


def code_of_file(options: argparse.Namespace) -> CheckMatrixCode:
    names = ("block_size", "direction", "name", "generator", "format")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            B = read_code(
                options.file, options.transpose, **{n: getattr(options, n) for n in names}
            )
        except ValueError as error:
            raise ValueError(_with_flags(error)) from None
    for warning in caught:
        note(_with_flags(warning.message), "warning")
    return B
