"""Options that several commands share."""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..support.arguments import check_limit

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def numbers(text: str) -> list[int | range]:
    """Read a list such as 3,5,7-11."""
    if not re.fullmatch(r"\d+(-\d+)?(,\d+(-\d+)?)*", text):
        raise argparse.ArgumentTypeError(f"expected numbers such as 4 or 3,5,7-11, not {text!r}")
    parts = [[int(end) for end in part.split("-")] for part in text.split(",")]
    if any(ends[0] > ends[-1] for ends in parts):
        raise argparse.ArgumentTypeError(f"a range in {text!r} runs backwards")
    return [ends[0] if len(ends) == 1 else range(ends[0], ends[1] + 1) for ends in parts]


def flattened(
    lists: Sequence[list[int | range]], keep: Callable[[int], bool] = lambda number: True
) -> list[int]:
    """Expand the ranges, leaving out of them the numbers that fail ``keep``."""
    listed: list[int] = []
    for item in (item for items in lists for item in items):
        if isinstance(item, range):
            check_limit("the size of a range", item.stop - item.start, 2**16)
        listed += filter(keep, item) if isinstance(item, range) else [item]
    return listed


def add_threads(command: argparse.ArgumentParser) -> None:
    command.add_argument("--threads", type=int, help="(default: all cores)")


def add_distance_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--seconds", type=float, default=10, help="time for the distance (default: 10)"
    )
    add_threads(command)
