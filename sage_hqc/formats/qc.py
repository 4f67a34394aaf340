"""AFF3CT's format: block columns, block rows and their size, then a right shift for each block."""

import numpy as np

from ..support.arguments import STORED_LIMIT, check_entries
from ..symbolic.terms import Terms
from .brackets import has_brackets
from .document import Document, Format, Likeness, Reading
from .shifts import cell_shifts, checked_terms, spaced_cells
from .text import Cursor, check_announced_size


def parse(document: Document) -> Reading:
    cursor = Cursor(document.numeric)
    header = cursor.take("the header")
    width, height, size = header.integers("the block columns, block rows and block size", 3)
    if size < 1:
        raise header.error(f"the block size must be positive, not {size}")
    if document.block_size not in (None, size):
        raise header.error(f"the header gives block size {size}, not {document.block_size}")
    # Other programs put the rows first, which the length of a row shows.
    if (first := cursor.peek()) and len(spaced_cells(first.text)) == height:
        width, height = height, width
    check_announced_size(header, height * size, width * size)
    table = []
    for row in range(1, height + 1):
        line = cursor.take(f"block row {row} of {height}")
        table.append([cell_shifts(line, cell) for cell in spaced_cells(line.text)])
        if len(table[-1]) != width:
            raise line.error(
                f"expected {width} numbers for block row {row}, but found {len(table[-1])}"
            )

    warning = ""
    for number, line in enumerate(cursor.rest()):
        # Real files get the length of the puncturing line wrong, so only its values are checked.
        pattern = line.integers("the puncturing line")
        if number or not set(pattern) <= {0, 1}:
            raise line.error(
                f"there are more block rows than the {height} that the header announces"
            )
        if punctured := pattern.count(0):
            warning = f"the puncturing line, which drops {punctured} block columns, is not applied"
    if not table:
        return Reading(Terms.summed((0, width), (size,), [], []))
    return Reading(checked_terms(header, table, size, document.direction), warning=warning)


def likeness(document: Document) -> Likeness:
    lines = document.numeric
    if not lines or len(lines[0].fields) != 3 or has_brackets(lines[:1]):
        return Likeness.NONE
    is_rectangle = all(len(spaced_cells(line.text)) == 3 for line in lines)
    announced = int(lines[0].integers("the header")[2])
    if is_rectangle and (announced < 3 or document.block_size):
        return Likeness.POSSIBLE
    return Likeness.LIKELY


def render(terms: Terms) -> str:
    """Write a polynomial matrix in one variable."""
    if (weight := terms.entry_weights().max(initial=0)) > 1:
        raise ValueError(
            f"a .qc file has one shift per block, but a circulant of H has weight {weight}; "
            'write an alist file instead, or pass format="shifts"'
        )
    (height, width), (size,) = terms.shape, terms.degrees
    check_entries("table of shifts", height, width, STORED_LIMIT)
    table = np.full(terms.shape, -1)
    table[terms.rows, terms.columns] = -terms.shifts % size
    rows = "".join(" ".join(map(str, row)) + "\n" for row in table.tolist())
    return f"{width} {height} {size}\n\n{rows}"


QC = Format("qc", (".qc",), likeness, parse, lambda _, terms: render(terms()))
