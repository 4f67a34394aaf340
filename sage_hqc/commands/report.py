"""The summary of a code that the commands print."""

import argparse
import sys
from typing import Any

from ..codes.base import facts_of
from ..codes.check_matrix import CheckMatrixCode
from ..tables.table import range_text


def describe_code(B: CheckMatrixCode, options: argparse.Namespace) -> None:
    def report(name: str, value: Any) -> None:
        print(f"{name:<16}{value}", flush=True)

    checks = facts_of(B).checks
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


def note(text: str, kind: str = "note") -> None:
    print(f"sage-hqc: {kind}: {text}", file=sys.stderr)
