"""The places of the ones: the columns of each check, or pairs of a row and a column."""

import re
from itertools import chain

from ..binary.incidence import Incidence
from .document import Document, Format, Likeness, Reading
from .grids import find_grid, is_worded
from .text import Line, check_announced_size

# libldpc's header, which gives the size.
_SIZE = re.compile(r"\s*([nm]c): *(\d{1,18})")


def _first_index(lines: list[Line], lists: list[list[int]]) -> int:
    for line, indices in zip(lines, lists):
        if min(indices, default=0) < 0:
            raise line.error(f"the index {min(indices)} is negative")
    return 0 if 0 in chain.from_iterable(lists) else 1


def parse_rows(document: Document) -> Reading:
    grid = find_grid(document, is_worded)
    # Only brackets can write an empty check.
    lines = [line for line in grid.rows if line.fields or not line.text]
    rows = [line.integers("the columns of a check") for line in lines]
    first = _first_index(lines, rows)
    for line, row in zip(lines, rows):
        if len(set(row)) < len(row):
            raise line.error("a column is given twice in this check")
    last, widest = max(zip((max(row, default=0) for row in rows), lines), key=lambda pair: pair[0])
    check_announced_size(widest, len(rows), last + 1 - first)
    return Reading(
        Incidence.from_lists(last + 1 - first, [[c - first for c in row] for row in rows]),
        grid.name,
    )


def parse_pairs(document: Document) -> Reading:
    lines = [line for line in document.lines if line.fields]
    sizes = {m[1]: int(m[2]) for line in lines[:20] if (m := _SIZE.match(line.text))}
    if sizes:
        lines = [line for line in lines if ":" not in line.text] or lines
    else:
        lines = [line for line in find_grid(document, is_worded).rows if line.fields]
    pairs = [line.integers("a row and a column", 2) for line in lines]
    first, seen = _first_index(lines, pairs), set()
    rows, columns = ([pair[side] - first for pair in pairs] for side in (0, 1))
    shape = sizes.get("mc", max(rows) + 1), sizes.get("nc", max(columns) + 1)
    check_announced_size(lines[0], *shape)
    for line, row, column in zip(lines, rows, columns):
        if (row, column) in seen:
            raise line.error("this pair is given twice")
        if row >= shape[0] or column >= shape[1]:
            raise line.error(f"this pair lies outside the {shape[0]} x {shape[1]} matrix")
        seen.add((row, column))
    return Reading(Incidence.from_ones(shape, rows, columns))


def _advice(document: Document) -> str:
    lines = [line for line in document.lines if line.fields]
    if len(lines) < 2 or not all(line.is_integers() and "-" not in line.text for line in lines):
        return ""
    if all(len(line.fields) == 2 for line in lines):
        return 'if it lists the row and column of each one, pass format="pairs"'
    is_distinct = all(len(set(line.fields)) == len(line.fields) for line in lines)
    return 'if it lists the columns of each check, pass format="rows"' if is_distinct else ""


# Almost any numbers fit these, so they are read only on request.
ROWS = Format("rows", (), lambda _: Likeness.NONE, parse_rows, None, _advice)
PAIRS = Format("pairs", (), lambda _: Likeness.NONE, parse_pairs, None)
