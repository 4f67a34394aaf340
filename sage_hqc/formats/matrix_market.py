"""
The Matrix Market format, through SciPy.

SciPy's versions differ in what they forgive and in whether they name a line, so it is handed only
text that has been checked and tidied here.
"""

import io
import re

import numpy as np

from ..binary.incidence import Incidence
from ..binary.matrices import as_incidence
from .document import Document, Format, Likeness, Reading
from .text import Cursor, FormatError, Line, check_announced_size

BANNER = re.compile(r"^[^\S\n]*\"?%%?MatrixMarket\b(.*)$", re.IGNORECASE | re.MULTILINE)


_FIELD = re.compile(r"^%+ *Field: *(GF\([^)\n]*\))", re.IGNORECASE | re.MULTILINE)


def parse(document: Document) -> Reading:
    text, lines = document.text, [line for line in document.lines if line.fields]
    if field := _FIELD.search(text):
        if field[1].replace(" ", "").upper() != "GF(2)":
            number = text.count("\n", 0, field.start()) + 1
            raise FormatError(number, f"the matrix is not binary: its field is {field[1]}")
        lines = [
            Line(line.number, re.sub(r"-(?=1\s*$)", "", line.text))
            if "-" in line.text and len(line.fields) != 2
            else line
            for line in lines
        ]
    return Reading(_parse(text, lines), title=document.text_before(lines[0]) if lines else "")


def likeness(document: Document) -> Likeness:
    return Likeness.SIGNED if BANNER.search(document.text) else Likeness.NONE


def _parse(text: str, lines: list[Line]) -> Incidence:
    from scipy.io import mmread

    if (match := BANNER.search(text)) is None:
        raise FormatError(1, "a Matrix Market file starts with %%MatrixMarket")
    banner = Line(text.count("\n", 0, match.start()) + 1, match[1].lower())
    allowed = (
        ("matrix",),
        ("coordinate", "array"),
        ("integer", "unsigned-integer", "real", "pattern"),
        ("general", "symmetric"),
    )
    if len(banner.fields) != 4 or any(
        word not in words for word, words in zip(banner.fields, allowed)
    ):
        expected = " ".join("|".join(words) for words in allowed)
        raise banner.error(f"a binary matrix needs the banner %%MatrixMarket {expected}")
    _, layout, kind, symmetry = banner.fields
    cursor = Cursor([banner, *(line for line in lines if line.number > banner.number)])
    cursor.take("the banner")

    header = cursor.take("the size of the matrix")
    sizes = header.integers("the size of the matrix", 3 if layout == "coordinate" else 2)
    check_announced_size(header, *sizes)
    height, length = sizes[:2]
    if symmetry == "symmetric" and height != length:
        raise header.error("a symmetric matrix must be square")
    if layout == "coordinate":
        entries = _coordinates(cursor, sizes, kind != "pattern", symmetry == "symmetric")
    else:
        count = height * length if symmetry == "general" else height * (height + 1) // 2
        entries = [
            _bit(line := cursor.take(f"entry {i + 1} of {count}"), line.fields)
            for i in range(count)
        ]
    for extra in cursor.rest()[:1]:
        raise extra.error("there are more entries than the header announces")
    if not entries:
        return Incidence.from_ones((height, length), [], [])
    tidy = [
        f"%%MatrixMarket matrix {layout} integer {symmetry}",
        " ".join(map(str, sizes)),
        *entries,
        "",
    ]
    return as_incidence(mmread(io.BytesIO("\n".join(tidy).encode())))


def _bit(line: Line, fields: list[str]) -> str:
    try:
        (value,) = map(float, fields)
    except ValueError:
        raise line.error("expected one number as the value of the entry") from None
    if value not in (0, 1):
        raise line.error(f"the entry {value:g} is neither 0 nor 1")
    return str(int(value))


def _coordinates(cursor: Cursor, sizes: list[int], has_values: bool, symmetric: bool) -> list[str]:
    height, length, count = sizes
    entries, seen = [], set()
    for number in range(1, count + 1):
        line = cursor.take(f"entry {number} of {count}")
        place = Line(line.number, " ".join(line.fields[:2])) if has_values else line
        row, column = place.integers("the place of an entry", 2)
        if not (1 <= row <= height and 1 <= column <= length):
            raise line.error(f"entry ({row}, {column}) lies outside the {height} x {length} matrix")
        if symmetric and row < column:
            row, column = column, row
        if (row, column) in seen:
            raise line.error(f"entry ({row}, {column}) is given twice")
        seen.add((row, column))
        entries.append(f"{row} {column} {_bit(line, line.fields[2:]) if has_values else 1}")
    return entries


def render(ones: Incidence) -> str:
    from scipy.io import mmwrite

    stream = io.BytesIO()
    mmwrite(stream, ones.to_scipy(np.int64), field="integer", symmetry="general")
    return stream.getvalue().decode()


MATRIX_MARKET = Format(
    "matrix-market", (".mtx", ".mmx"), likeness, parse, lambda ones, _: render(ones())
)
