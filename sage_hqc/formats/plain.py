"""Rows of zeros and ones, as typed by people or printed by NumPy, Sage, MATLAB and spreadsheets."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice

import numpy as np

from ..binary.incidence import Incidence
from ..support.arguments import STORED_LIMIT, check_entries
from .document import Document, Format, Likeness, Reading
from .grids import find_grid, has_row_labels
from .text import Line, check_announced_size

_EMPTY_CELL = re.compile(r"[,;] *[,;]")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=0+[eE]|00)")
# Below this width, a line that numbers the columns could as well be a row of shifts.
_PLAINLY_NUMBERED = 6


@lru_cache(maxsize=256)
def _bit(field: str) -> str | None:
    """Return "0" or "1" for any way to write that number."""
    try:
        value = {"true": 1.0, "false": 0.0, ".": 0.0}.get(field.lower())
        return {0.0: "0", 1.0: "1"}.get(float(field) if value is None else value)
    except ValueError:
        return None


def _is_packed(field: str) -> bool:
    return not field.strip("01")


def is_bits(line: Line) -> bool:
    return all(_is_packed(field) or _bit(field) for field in line.fields)


def is_numbering(line: Line) -> bool:
    """Tell whether a line numbers the columns, as pandas does."""
    count = len(line.fields)
    numberings = ([str(i) for i in range(first, first + count)] for first in (0, 1))
    return not is_bits(line) and line.fields in numberings


def _rows(lines: list[Line]) -> Iterator[Line]:
    """Split the lines that hold several rows."""
    for line in lines:
        if re.search("[eE;\t]", line.text):
            line = Line(line.number, _DECIMAL_COMMA.sub(".", line.text))
        if "&" in line.text and re.search(r"(?<!\s)&(\s|$)|^&$", line.text):
            raise line.error("a cell holds a list, where 0 or 1 should be")
        # In MATLAB a semicolon ends a row; in a spreadsheet it ends an entry.
        pieces = (
            [Line(line.number, piece) for piece in line.text.split(";")] if ";" in line.text else []
        )
        has_rows = any(len(piece.fields) > 1 for piece in pieces) and all(map(is_bits, pieces))
        yield from (row for row in (pieces if has_rows else [line]) if row.fields)


def _bits(row: Line, labelled: bool) -> str:
    if _EMPTY_CELL.search(row.text.strip().strip(",; \t")):
        raise row.error("a cell is empty; write 0 for zero")
    if len(joined := "".join(row.fields[labelled:])) == len(row.fields) - labelled and _is_packed(
        joined
    ):
        return joined
    bits = []
    for field in row.fields[labelled:]:
        if (bit := field if _is_packed(field) else _bit(field)) is None:
            raise row.error(f"the entry {field[:20]!r} is neither 0 nor 1")
        bits.append(bit)
    # Groups such as 0110 1001 are fine, but a stray 10 among single entries is a typing error.
    if len({len(bit) for bit in bits[:-1]}) > 1 or (bits and len(bits[-1]) > len(bits[0])):
        raise row.error(f"the entry {max(bits, key=len)[:20]!r} is neither 0 nor 1")
    return "".join(bits)


def _is_title(row: Line) -> bool:
    """Tell a title or header from a first row with a typing error, which must not be skipped."""
    if is_numbering(row):
        return True
    if not re.search(r"[^\W\d]", row.text) or is_bits(row):
        return False
    bit_like = sum(
        bool(_bit(field)) or 2 * len(re.sub("[^01]", "", field)) > len(field) + 1
        for field in row.fields
    )
    return 2 * bit_like < len(row.fields) or (
        bit_like == 1 and len(row.fields[0]) > 2 and row.fields[0].isalpha()
    )


def parse(document: Document) -> Reading:
    grid = find_grid(document, _is_title)
    labelled, rows = has_row_labels(grid), _rows(grid.rows)
    top = list(islice(rows, 2))
    if not top:
        raise grid.rows[0].error("the file holds no matrix")
    announced = None
    if len(top) > 1 and len(top[0].fields) == 2 and top[0].is_integers() and not is_bits(top[0]):
        announced = top.pop(0)
    table: list[str] = []
    for row in chain(top, rows):
        table.append(_bits(row, labelled))
        if len(table[-1]) != len(table[0]):
            raise row.error(
                f"this row has {len(table[-1])} entries, but the first has {len(table[0])}"
            )
    shape = (len(table), len(table[0]))
    check_announced_size(top[0], *shape)
    if announced and sorted(announced.integers("the size")) != sorted(shape):
        raise announced.error(
            f"this is neither a row of bits nor the size, {shape[0]} x {shape[1]}"
        )
    warning = ""
    for header in [*filter(is_numbering, grid.titles), *filter(None, [announced])]:
        if len(header.fields) == shape[1] < _PLAINLY_NUMBERED and not labelled:
            warning = (
                f"line {header.number} is taken for a header; if it is the first row of a table "
                "of shifts, pass block_size"
            )
    ones = np.frombuffer("".join(table).encode(), np.uint8).reshape(shape) == ord("1")
    title = " ".join(line.text for line in grid.titles)
    if not grid.name:
        title = document.text_before(top[0])
    return Reading(Incidence.from_ones(shape, *np.nonzero(ones)), grid.name, title, warning)


def likeness(document: Document) -> Likeness:
    # With a block size, even zeros and ones are shifts.
    return Likeness.NONE if document.block_size else Likeness.USUAL


def render(ones: Incidence, separator: str = " ") -> str:
    if not ones.height:
        raise ValueError(
            "plain text cannot hold a matrix without rows; write an alist file instead"
        )
    check_entries("matrix in plain text", *ones.shape, STORED_LIMIT)
    characters = np.full((ones.height, 2 * ones.length), ord(separator), np.uint8)
    characters[:, ::2] = ord("0")
    characters[ones.rows(), 2 * ones.columns] = ord("1")
    characters[:, -1] = ord("\n")
    return characters.tobytes().decode()


TEXT = Format("text", (".txt",), likeness, parse, lambda ones, _: render(ones()))
CSV = Format("csv", (".csv",), lambda _: Likeness.NONE, parse, lambda ones, _: render(ones(), ","))
