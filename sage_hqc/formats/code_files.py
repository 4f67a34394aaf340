"""Read and write codes, telling the formats apart."""

import re
import warnings
from dataclasses import replace
from typing import Any

from ..codes.base import facts_of
from ..codes.check_matrix import CheckMatrixCode, as_code
from ..codes.quasi_cyclic import HierarchicalQuasiCyclicCode
from ..support.arguments import describe
from ..support.files import as_path, write_atomically
from . import alist, matrix_market, plain, qc
from .text import FormatError, Line, content_lines, decode

_SUFFIXES = {
    ".alist": "alist",
    ".qc": "qc",
    ".mtx": "matrix-market",
    ".mmx": "matrix-market",
    ".txt": "text",
    ".csv": "csv",
}
FORMATS = tuple(dict.fromkeys(_SUFFIXES.values()))


def _without_title(lines: list[Line]) -> list[Line]:
    start = next((i for i, line in enumerate(lines) if line.is_integers()), len(lines))
    return (
        lines[start:]
        if all(re.search(r"[^\W\d]|[=*-]{3}", line.text) for line in lines[:start])
        else []
    )


def _format_of(text: str, numeric: list[Line], hint: str | None) -> str:
    """Tell the format by the content. The suffix decides only where the content cannot."""
    if matrix_market.BANNER.search(text):
        return "matrix-market"
    if not numeric:
        return "text"
    header, *rest = numeric
    kind = {2: "alist", 3: "qc"}.get(len(header.fields))
    widths = {len(line.fields) for line in rest}
    if all(map(plain.is_bits, numeric)) and (kind != hint or widths <= {len(header.fields)}):
        return "text"
    if kind == "qc" and hint == "matrix-market":
        return hint
    # Rows of bits may follow a line that numbers their columns or gives their size.
    if kind != hint and rest and len(widths) == 1 and all(map(plain.is_bits, rest)):
        numbered = plain.is_numbering(header) and widths == {len(header.fields)}
        if numbered or kind == "alist":
            return "text"
    if plain.is_bits(header) and max(map(len, header.fields)) == 1 and kind != hint:
        return "text"
    if plain.is_numbering(header) and re.match(r"\s*[,;]", header.text):
        return "text"
    return kind or (hint if hint in ("alist", "qc") and not plain.is_bits(header) else "text")


def _parse(data: bytes, hint: str | None, transpose: bool | None) -> tuple[CheckMatrixCode, str]:
    """Return the code, and a warning if there is one."""
    text = decode(data)
    lines = content_lines(text)
    numeric = _without_title(lines)
    kind, warning = _format_of(text, numeric, hint), ""
    if kind == "qc":
        terms, punctured = qc.parse(numeric)
        if punctured:
            warning = f"the puncturing line, which drops {punctured} block columns, is not applied"
        if transpose:
            shifts = -terms.shifts % terms.block_size
            terms = replace(
                terms,
                shape=terms.shape[::-1],
                rows=terms.columns,
                columns=terms.rows,
                shifts=shifts,
            )
        return HierarchicalQuasiCyclicCode(terms, terms.degrees), warning
    if kind == "alist":
        ones = alist.parse(numeric, numeric[-1].number <= text.count("\n"))
        if transpose is None and ones.height > ones.length:
            warning = (
                f"the matrix has more checks ({ones.height}) than columns ({ones.length}); if the "
                "file lists rows first pass transpose=True, and otherwise transpose=False"
            )
    elif kind == "matrix-market":
        ones = matrix_market.parse(text, lines)
    else:
        ones = plain.parse(lines, lines[-1].number if lines else 1)
    return CheckMatrixCode(ones.transposed() if transpose else ones), warning


def read_code(path: Any, transpose: bool | None = None) -> CheckMatrixCode:
    r"""
    Read a parity-check matrix from an alist, ``.qc``, Matrix Market or plain text file.

    The content tells the format. A file that is cut short or contradicts itself raises a
    ``ValueError`` with the line number.

    INPUT:

    - ``path`` -- a file name
    - ``transpose`` -- whether the file holds the transpose of H. By default it is taken not to,
      with a warning if an alist file then has more checks than columns.

    OUTPUT: a :class:`CheckMatrixCode`; for a ``.qc`` file a :class:`HierarchicalQuasiCyclicCode`

    EXAMPLES::

        sage: from sage_hqc import read_code
        sage: path = tmp_filename(ext=".txt")
        sage: with open(path, "w") as file:
        ....:     print("A Hamming code", "1010101", "0110011", "0001111", sep="\n", file=file)
        sage: B = read_code(path); B, B.minimum_distance()
        ([7, 4] binary code with 3 checks, 3)
    """
    path = as_path(path)
    if transpose not in (None, True, False):
        raise TypeError(f"transpose must be True, False or None, not {describe(transpose)}")
    try:
        code, warning = _parse(path.read_bytes(), _SUFFIXES.get(path.suffix.lower()), transpose)
    except FormatError as error:
        raise ValueError(f"{path}, {error}") from None
    if warning:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    return code


def write_code(B: Any, path: Any, format: str | None = None) -> None:
    r"""
    Write the parity-check matrix of a binary code. If that fails, an existing file is untouched.

    INPUT:

    - ``B`` -- a :class:`CheckMatrixCode`, or any other binary linear code
    - ``path`` -- a file name, ending in ``.alist``, ``.qc``, ``.mtx``, ``.mmx``, ``.txt`` or
      ``.csv``
    - ``format`` -- for any other name: ``"alist"``, ``"qc"``, ``"matrix-market"``, ``"text"``
      or ``"csv"``

    A ``.qc`` file holds the first level of the polynomial matrix, whose entries must be
    monomials or zero.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: B = KautzSingletonCode(reed_solomon_code(3, 2, 2))
        sage: path = tmp_filename(ext=".qc")
        sage: write_code(B, path)
        sage: with open(path) as file:
        ....:     print(file.read())
        3 2 3
        <BLANKLINE>
        0 0 0
        0 2 1
        sage: read_code(path).parity_check_matrix() == B.parity_check_matrix()
        True
    """
    path = as_path(path)
    code = as_code(B)
    if format is None and (format := _SUFFIXES.get(path.suffix.lower())) is None:
        raise ValueError(
            f"cannot tell the format of {path}: end it in {', '.join(_SUFFIXES)}, or name a format"
        )
    if format not in FORMATS:
        raise ValueError(f"the format must be one of {', '.join(FORMATS)}, not {format!r}")
    if format == "qc":
        text = qc.render(facts_of(code).terms_at(1))
    elif format == "alist":
        text = alist.render(facts_of(code).checks)
    elif format == "matrix-market":
        text = matrix_market.render(facts_of(code).checks)
    else:
        text = plain.render(facts_of(code).checks, "," if format == "csv" else " ")
    write_atomically(path, text)
