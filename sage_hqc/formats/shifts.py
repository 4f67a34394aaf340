"""A bare table of shifts, whose block size the user gives."""

import re
from dataclasses import replace

from ..symbolic.shifts import table_of_terms, terms_of_shifts
from ..symbolic.terms import Terms
from .document import Document, Format, Likeness, Reading
from .grids import Grid, find_grid, has_row_labels, is_worded
from .text import FormatError, Line, check_announced_size

_WRITTEN_SIZE = re.compile(
    r"# Shifts to the right, with block size (\d{1,9})\b".replace(" ", r"\s")
)

_EMPTY = re.compile(r"(?i)-*|\.|none|null|nan?")
_SHIFT = re.compile(r"[+-]?\d{1,18}(\.\d{0,30})?(e[+-]?\d{1,2})?", re.IGNORECASE)
_JOINER = re.compile(r"(?<=\d) ([&+]) (?=\d)")


def cell_shifts(line: Line, cell: str) -> list[int]:
    """Read ``3``, ``3&17`` or ``3+17``. A negative number, a dash or nothing is an empty block."""
    shifts = []
    for part in re.split(r"&|(?<=\d)\+", cell.strip("\"' ")):
        if _EMPTY.fullmatch(part):
            continue
        if not _SHIFT.fullmatch(part) or not float(part).is_integer():
            raise line.error(f"{cell[:20]!r} is neither a shift nor an empty block")
        shifts.append(int(part) if part.isdecimal() else int(float(part)))
    return shifts


def spaced_cells(text: str) -> list[str]:
    """Split at whatever is no part of a cell."""
    return re.findall(r"[^\s,;|\"']+", _JOINER.sub(r"\1", text))


def _cells(rows: list[Line]) -> list[tuple[Line, list[str]]]:
    """Split the rows at the one separator that they use. Only it can enclose an empty cell."""
    everything = "\n".join(row.text for row in rows)
    if "\\\\" in everything:
        # LaTeX, where & separates the cells.
        texts = (re.sub(r"\\\\|\\hline|[$ ]", "", row.text) for row in rows)
        return [(row, text.split("&")) for row, text in zip(rows, texts) if text]
    spaced = [
        (row, cells)
        for row in rows
        for text in (
            row.text.split(";") if re.search(r"\d[ ,]+-?\d.*;", row.text[:200]) else [row.text]
        )
        if (cells := spaced_cells(text))
    ]
    separator = next((sign for sign in ";,|\t" if sign in everything), None)
    if separator is None:
        return spaced
    texts = (row.text.strip(" ").strip("|") for row in rows)
    split = [
        (row, [c.strip() for c in _JOINER.sub(r"\1", t).split(separator)])
        for row, t in zip(rows, texts)
    ]
    # A spreadsheet saves its blank rows and margins as empty cells.
    split = [(row, cells) for row, cells in split if any(cells)]
    if any(len(spaced_cells(cell)) > 1 for _, cells in split for cell in cells):
        return spaced
    if len({len(cells) for _, cells in split}) > 1:
        # Separators that only align or end the rows leave them unequal. Then none may be doubled.
        return spaced if len({len(cells) for _, cells in spaced}) == 1 else split
    used = [j for j, column in enumerate(zip(*(cells for _, cells in split))) if any(column)]
    return [(row, cells[used[0] : used[-1] + 1]) for row, cells in split]


def _table(grid: Grid) -> list[list[list[int]]]:
    rows = _cells(grid.rows)
    if not rows:
        raise grid.rows[0].error("the file holds no table")
    if has_row_labels(grid):
        rows = [(line, cells[1:]) for line, cells in rows]
    elif (
        len(rows) > 1
        and rows[0][1] == ["", *map(str, range(len(rows[0][1]) - 1))]
        and all(cells[0] == str(i) for i, (_, cells) in enumerate(rows[1:]))
    ):
        # The frame that pandas draws around a table.
        rows = [(line, cells[1:]) for line, cells in rows[1:]]
    (first, head), *rest = rows
    if len(head) == 2 and rest and len(rest[0][1]) != 2:
        if sorted(first.integers("the size")) != sorted((len(rest), len(rest[0][1]))):
            raise first.error(f"this is not the size of the table, {len(rest)} x {len(rest[0][1])}")
        rows = rest
    for line, cells in rows:
        if len(cells) != len(rows[0][1]):
            raise line.error(
                f"this row has {len(cells)} entries, but the first has {len(rows[0][1])}"
            )
    return [[cell_shifts(line, cell) for cell in cells] for line, cells in rows]


def checked_terms(line: Line, table: list[list[list[int]]], size: int, direction: str) -> Terms:
    ones = sum(len(cell) for row in table for cell in row) * size
    check_announced_size(line, len(table) * size, len(table[0]) * size, ones)
    return terms_of_shifts(table, size, direction)


def _block_size(document: Document) -> int | None:
    written = _WRITTEN_SIZE.search(document.text)
    return document.block_size or (int(written[1]) if written else None)


def parse(document: Document) -> Reading:
    if not (size := _block_size(document)):
        raise FormatError(None, "a table of shifts needs the argument block_size")
    grid = find_grid(document, is_worded)
    terms = checked_terms(grid.rows[0], _table(grid), size, document.direction)
    return Reading(terms, grid.name, " ".join(line.text for line in grid.titles))


def advice(document: Document) -> str:
    try:
        parse(replace(document, block_size=1))
    except FormatError:
        return ""
    return "" if _block_size(document) else "if it is a table of shifts, pass block_size"


def render(terms: Terms) -> str:
    if not terms.shape[0]:
        raise ValueError("a table of shifts cannot be without rows; write an alist file instead")
    table = table_of_terms(terms, "right")
    rows = (" ".join("&".join(map(str, cell)) or "-1" for cell in row) + "\n" for row in table)
    return f"# Shifts to the right, with block size {terms.block_size}\n{''.join(rows)}"


def likeness(document: Document) -> Likeness:
    if _WRITTEN_SIZE.search(document.text):
        return Likeness.SIGNED
    return Likeness.USUAL if _block_size(document) else Likeness.NONE


SHIFTS = Format("shifts", (), likeness, parse, lambda _, terms: render(terms()), advice)
