"""MacKay's alist format: sizes, weights, the rows of each column, then the columns of each row."""

import numpy as np

from ..binary.incidence import Incidence
from .text import Cursor, Line, check_announced_size


def parse(lines: list[Line], ends_with_newline: bool) -> Incidence:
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
    _skip_information_bits(cursor.rest(), length)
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
