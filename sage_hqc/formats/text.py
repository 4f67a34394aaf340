"""Turn the bytes of a text file, however it was saved, into numbered lines of fields."""

import re

from ..support.arguments import check_shape
from ..support.text import decode

# A spreadsheet's error value, such as #REF! or #N/A, must not hide its row as a comment would.
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)|%|//|```")
_FIELD = re.compile(r"""[^\s,;|&"'\[\](){}]+""")
_INTEGER = re.compile(r"([+-]?[0-9]{1,18})(\.0*)?")
_SCIENTIFIC = re.compile(r"[0-9](\.[0-9]*)?[eE]\+0?[0-9]")


class FormatError(ValueError):
    """A fault of a file, with its line if it has lines."""

    def __init__(self, number: int | None, cause: str) -> None:
        super().__init__(cause if number is None else f"line {number}: {cause}")


class Line:
    """A line without its comment."""

    __slots__ = ("fields", "number", "text")

    def __init__(self, number: int, text: str) -> None:
        self.number, self.text = number, text
        self.fields: list[str] = _FIELD.findall(text)

    def is_integers(self) -> bool:
        return all(_INTEGER.fullmatch(field) for field in self.fields)

    def integers(self, what: str, count: int | None = None) -> list[int]:
        """Return the fields as integers, and insist on their number if ``count`` is given."""
        values = []
        for field in self.fields:
            if match := _INTEGER.fullmatch(field):
                values.append(int(match[1]))
            elif _SCIENTIFIC.fullmatch(field) and float(field).is_integer():
                values.append(int(float(field)))
            else:
                raise self.error(f"{field[:20]!r} in {what} is not an integer")
        if count is not None and len(values) != count:
            raise self.error(f"expected {count} numbers for {what}, but found {len(values)}")
        return values

    def error(self, cause: str) -> FormatError:
        return FormatError(self.number, cause)


def text_of(data: bytes) -> str:
    if "\0" in (text := decode(data)):
        raise FormatError(text.count("\n", 0, text.index("\0")) + 1, "this is not a text file")
    return text


def uncommented_lines(text: str) -> list[Line]:
    """Return the lines that are not blank without their comments."""
    bare = (_COMMENT.split(raw, 1)[0] for raw in text.split("\n"))
    return [Line(number, line) for number, line in enumerate(bare, 1) if line.strip(" ")]


class Cursor:
    """Hands out lines in order, and reports a file that ends too soon."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines, self._next = lines, 0

    def peek(self) -> Line | None:
        return self._lines[self._next] if self._next < len(self._lines) else None

    def take(self, what: str) -> Line:
        if (line := self.peek()) is None:
            raise FormatError(
                self._lines[-1].number if self._lines else 1, f"the file ends before {what}"
            )
        self._next += 1
        return line

    def rest(self) -> list[Line]:
        return self._lines[self._next :]


def check_announced_size(line: Line | None, rows: int, columns: int, ones: int = 0) -> None:
    """Refuse a header with an impossible size, before anything is allocated."""
    try:
        if columns < 1 or rows < 0 or ones < 0:
            raise ValueError(f"a matrix cannot have {rows} rows, {columns} columns and {ones} ones")
        check_shape(rows, columns, ones)
    except ValueError as error:
        raise FormatError(line.number if line else None, str(error)) from None
