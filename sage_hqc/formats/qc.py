"""AFF3CT's format: block columns, block rows and their size, then a right shift for each block."""

import numpy as np

from ..support.arguments import STORED_LIMIT, check_entries
from ..symbolic.terms import Terms
from .text import Cursor, Line, check_announced_size


def parse(lines: list[Line]) -> tuple[Terms, int]:
    """Return the polynomial matrix, and the number of block columns marked as punctured."""
    cursor = Cursor(lines)
    header = cursor.take("the header")
    width, height, size = header.integers("the block columns, block rows and block size", 3)
    if size < 1:
        raise header.error(f"the block size must be positive, not {size}")
    check_announced_size(header, height * size, width * size)
    shifts = []
    for row in range(1, height + 1):
        line = cursor.take(f"block row {row} of {height}")
        shifts.append(line.integers(f"block row {row}", width))
        if min(shifts[-1]) < -1:
            raise line.error(f"{min(shifts[-1])} is neither a shift nor -1 for a zero block")
    table = np.array(shifts, np.int64).reshape(height, width)
    check_announced_size(header, height * size, width * size, int((table >= 0).sum()) * size)

    punctured = 0
    for number, line in enumerate(cursor.rest()):
        # Real files get the length of the puncturing line wrong, so only its values are checked.
        pattern = line.integers("the puncturing line")
        if number or not set(pattern) <= {0, 1}:
            raise line.error(
                f"there are more block rows than the {height} that the header announces"
            )
        punctured = pattern.count(0)
    # x^s is a left shift.
    return Terms.from_table(np.where(table < 0, -1, -table % size), (size,)), punctured


def render(terms: Terms) -> str:
    """Write a polynomial matrix in one variable."""
    if (weight := terms.entry_weights().max(initial=0)) > 1:
        raise ValueError(
            f"a .qc file has one shift per block, but a circulant of H has weight {weight}; "
            "write an alist file instead"
        )
    (height, width), (size,) = terms.shape, terms.degrees
    check_entries("table of shifts", height, width, STORED_LIMIT)
    table = np.full(terms.shape, -1)
    table[terms.rows, terms.columns] = -terms.shifts % size
    rows = "".join(" ".join(map(str, row)) + "\n" for row in table.tolist())
    return f"{width} {height} {size}\n\n{rows}"
