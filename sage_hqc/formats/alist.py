"""MacKay's alist format: sizes, weights, the rows of each column, then the columns of each row."""

from itertools import chain, islice

import numpy as np

from ..binary.incidence import Array, Incidence
from .brackets import has_brackets
from .document import Document, Format, Likeness, Reading
from .text import Cursor, Line, check_announced_size


def parse(document: Document) -> Reading:
    lines = document.numeric
    if _has_field_order(lines):
        raise lines[0].error(f"this alist file is not binary: it is over GF({lines[0].fields[2]})")
    ones = _parse_numbers(lines)
    if ones is None:
        ones = _parse_lines(lines, bool(lines) and lines[-1].number <= document.text.count("\n"))
    return Reading(ones, title=document.text_before(lines[0]))


def likeness(document: Document) -> Likeness:
    lines = document.numeric
    if not lines or has_brackets(lines[:1]):
        return Likeness.NONE
    if _has_field_order(lines):
        return Likeness.SIGNED
    is_pair = len(lines[0].fields) == 2 and not set(lines[0].fields) <= {"0", "1"}
    # A size may also stand above rows of bits or shifts, which are longer.
    has_weights = len(lines) == 1 or len(lines[1].fields) <= 2
    return Likeness.LIKELY if is_pair and has_weights else Likeness.POSSIBLE


def _has_field_order(lines: list[Line]) -> bool:
    sizes = [str(len(line.fields)) for line in lines[:4]]
    return len(lines) > 4 and sizes == ["3", "2", *lines[0].fields[:2]]


def _parse_numbers(lines: list[Line]) -> Incidence | None:
    """Read a whole and consistent file, wherever its lines break and its indices start."""
    try:
        fields = chain.from_iterable(line.fields for line in lines)
        length, height, column_most, row_most = map(int, islice(fields, 4))
        if min(length - 1, height, column_most, row_most) < 0:
            return None
        numbers = np.fromiter(map(int, fields), np.int64)
    except (ValueError, OverflowError):
        return None
    if len(numbers) < length + height:
        return None
    weights, lists = numbers[: length + height], numbers[length + height :]
    widths = np.repeat([column_most, row_most], [length, height])
    if np.any(weights < 0) or np.any(weights > np.minimum(widths, len(lists))):
        return None
    candidates = [lists[lists != 0] - 1, lists[lists >= 0]]
    if length * column_most + height * row_most == len(lists):
        # Indices from 0 that are also padded with 0.
        places = np.arange(len(lists)) - np.repeat(np.cumsum(widths) - widths, widths)
        candidates.append(lists[places < np.repeat(weights, widths)])
    for indices in candidates:
        if (ones := _from_both_sides((height, length), weights, indices)) is not None:
            return ones
    return None


def _from_both_sides(shape: tuple[int, int], weights: Array, indices: Array) -> Incidence | None:
    (height, length), count = shape, len(indices) // 2
    if not 2 * weights[:length].sum() == 2 * weights[length:].sum() == len(indices):
        return None
    rows, columns = indices[:count], indices[count:]
    if np.any(indices < 0) or np.any(rows >= height) or np.any(columns >= length):
        return None
    check_announced_size(None, height, length, count)
    ones = Incidence.from_ones(shape, rows, np.repeat(np.arange(length), weights[:length]))
    again = Incidence.from_ones(shape, np.repeat(np.arange(height), weights[length:]), columns)
    return ones if len(ones.columns) == count and ones.has_same_ones(again) else None


def _parse_lines(lines: list[Line], ends_with_newline: bool) -> Incidence:
    """Read the forms that only their lines make clear, or name the line with the fault."""
    cursor = Cursor(lines)
    header = cursor.take("the header")
    length, height = header.integers("the numbers of columns and rows", 2)
    check_announced_size(header, height, length)
    largest = cursor.take("the largest weights")
    column_most, row_most = largest.integers("the largest column and row weights", 2)

    # Some files have only the two header lines and the column lists.
    rest = cursor.rest()
    if (
        rest
        and len(rest[0].fields) <= column_most
        and (column_most < length or len(rest) == length)
    ):
        return _parse_columns_only(cursor, (height, length), largest, ends_with_newline)

    column_weights = _weights(cursor, "column", length, column_most)
    row_weights = _weights(cursor, "row", height, row_most)
    columns = [_list(cursor, f"column {j}", w, height) for j, w in enumerate(column_weights, 1)]
    ones = _from_columns(height, columns)
    for i, weight in enumerate(row_weights):
        line = cursor.peek() or lines[-1]
        if sorted(_list(cursor, f"row {i + 1}", weight, length)) != (ones.row(i) + 1).tolist():
            raise line.error(f"the list of row {i + 1} contradicts the lists of the columns")
    if len(rest := cursor.rest()) > 2 and len(rest) in (length, height, length + height):
        raise rest[0].error("this alist file is not binary: lists of values follow the indices")
    _skip_information_bits(rest, length)
    return ones


def _parse_columns_only(
    cursor: Cursor, shape: tuple[int, int], largest: Line, ends_with_newline: bool
) -> Incidence:
    height, length = shape
    column_most, row_most = largest.integers("the largest weights")
    columns = []
    for j in range(1, length + 1):
        line = cursor.take(f"the list of column {j}")
        columns.append(_indices(line, f"column {j}", height))
        if len(columns[-1]) > column_most:
            raise line.error(f"column {j} is heavier than the largest weight, {column_most}")
    for extra in cursor.rest()[:1]:
        raise extra.error(f"there are more lists than the {length} columns")
    # Without weights, this is the only sign of a file that was cut in its last line.
    if not ends_with_newline and len(columns[-1]) < min(map(len, columns[:-1]), default=0):
        raise line.error("the last list seems cut short; if it is whole, end it with a line break")
    ones = _from_columns(height, columns)
    if ones.row_weights().max(initial=0) > row_most:
        raise largest.error(f"a row is heavier than the largest weight, {row_most}")
    return ones


def _weights(cursor: Cursor, kind: str, count: int, most: int) -> list[int]:
    if count == 0:
        return []
    line = cursor.take(f"the {kind} weights")
    weights = line.integers(f"the {kind} weights", count)
    if min(weights) < 0 or max(weights) > most:
        raise line.error(f"the {kind} weights must lie between 0 and the largest weight, {most}")
    return weights


def _indices(line: Line, what: str, size: int) -> list[int]:
    indices = [index for index in line.integers(f"the list of {what}") if index]
    for index in indices:
        if not 1 <= index <= size:
            raise line.error(f"index {index} in the list of {what} is not between 1 and {size}")
    if len(set(indices)) < len(indices):
        raise line.error(f"the list of {what} repeats an index")
    return indices


def _list(cursor: Cursor, what: str, weight: int, size: int) -> list[int]:
    if weight == 0:
        # Without padding, an empty list is a blank line, and those are gone.
        line = cursor.peek()
        if line is None or any(line.integers("a list")):
            return []
    line = cursor.take(f"the list of {what}")
    indices = _indices(line, what, size)
    if len(indices) != weight:
        raise line.error(
            f"{what} has weight {weight}, but its list has {len(indices)} nonzero indices"
        )
    return indices


def _from_columns(height: int, columns: list[list[int]]) -> Incidence:
    rows = [index - 1 for column in columns for index in column]
    owners = np.repeat(np.arange(len(columns)), [len(column) for column in columns])
    return Incidence.from_ones((height, len(columns)), rows, owners)


def _skip_information_bits(lines: list[Line], length: int) -> None:
    """Accept what AFF3CT may append: a count, and that many positions."""
    values = [value for line in lines for value in line.integers("what follows the last row")]
    positions = values[1:] if values and values[0] == len(values) - 1 else values
    if (
        len(lines) > 2
        or len(set(positions)) < len(positions)
        or not all(0 <= at <= length for at in positions)
    ):
        raise lines[0].error("there are more lists than the header announces")


def render(ones: Incidence) -> str:
    """Write by the definition, with short lists padded by zeros."""
    sides = (ones.transposed(), ones)
    most = [int(side.row_weights().max(initial=0)) for side in sides]
    lines = [[ones.length, ones.height], most, *(side.row_weights().tolist() for side in sides)]
    for side, width in zip(sides, most):
        for i in range(side.height):
            indices = (side.row(i) + 1).tolist()
            lines.append(indices + [0] * (width - len(indices)))
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


ALIST = Format("alist", (".alist",), likeness, parse, lambda ones, _: render(ones()))
