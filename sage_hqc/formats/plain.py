"""Rows of zeros and ones, as typed by people or printed by NumPy, Sage, MATLAB and spreadsheets."""

import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ..binary.incidence import Incidence
from ..support.arguments import STORED_LIMIT, check_entries
from .text import Line, check_announced_size

_ASSIGNMENT = re.compile(r"\s*(\w+\s*=\s*)?([\w.]+\()?\s*(?=\[)|\s*\w+\s*=")
_NEXT_ROW = re.compile(r"[\]})][\s,;]*[\[{(]")
_RULE = re.compile(r"[\s\[\]|+=-]*")
_EMPTY_CELL = re.compile(r"[,;] *[,;]")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=0+[eE]|00)")


@lru_cache(maxsize=256)
def _bit(field: str) -> str | None:
    """Return "0" or "1" for any way to write that number."""
    try:
        value = {"true": 1.0, "false": 0.0}.get(field.lower())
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
    """Drop Sage's rules and an assignment, and split lines that hold several rows."""
    for line in lines:
        text = line.text[match.end() :] if (match := _ASSIGNMENT.match(line.text)) else line.text
        text = _DECIMAL_COMMA.sub(".", text) if re.search("[eE;\t]", text) else text
        for part in _NEXT_ROW.split(text):
            # In MATLAB a semicolon ends a row; in a spreadsheet it ends an entry.
            pieces = [Line(line.number, piece) for piece in part.split(";")] if ";" in part else []
            has_rows = any(len(piece.fields) > 1 for piece in pieces) and all(map(is_bits, pieces))
            for row in pieces if has_rows else [Line(line.number, part)]:
                if row.fields and not _RULE.fullmatch(row.text):
                    yield row


def _bits(row: Line, labelled: bool) -> str:
    if _EMPTY_CELL.search(row.text.strip().strip(",; \t")):
        raise row.error("a cell is empty; write 0 for zero")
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


def parse(lines: list[Line], last_number: int) -> Incidence:
    rows = list(_rows(lines))
    # A header whose first cell is empty announces a column of row labels.
    start, labelled = 0, False
    while start < len(rows) and _is_title(rows[start]):
        labelled = bool(re.match(r'\s*("")?[,;]|\t', rows[start].text))
        start += 1
        if labelled:
            break
    rows = rows[start:]
    if not rows:
        raise Line(last_number, "").error("the file holds no matrix")
    labelled = labelled and not re.match(r"\s*[,;]|\t", rows[0].text)
    announced = None
    if (
        len(rows[0].fields) == 2
        and len(rows) > 1
        and rows[0].is_integers()
        and not is_bits(rows[0])
    ):
        announced, *rows = rows
    first = _bits(rows[0], labelled)
    check_announced_size(rows[0], len(rows), len(first))
    table = []
    for row in rows:
        table.append(_bits(row, labelled))
        if len(table[-1]) != len(first):
            raise row.error(
                f"this row has {len(table[-1])} entries, but the first has {len(first)}"
            )
    shape = (len(table), len(first))
    if announced and sorted(announced.integers("the size")) != sorted(shape):
        raise announced.error(
            f"this is neither a row of bits nor the size, {shape[0]} x {shape[1]}"
        )
    ones = np.frombuffer("".join(table).encode(), np.uint8).reshape(shape) == ord("1")
    return Incidence.from_ones(shape, *np.nonzero(ones))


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
