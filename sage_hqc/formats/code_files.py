"""Read and write codes."""

import gzip
import re
import warnings
from pathlib import Path
from typing import Any

from ..binary.incidence import Incidence
from ..codes.base import facts_of
from ..codes.check_matrix import CheckMatrixCode, as_code
from ..codes.quasi_cyclic import HierarchicalQuasiCyclicCode
from ..support.arguments import describe, integer
from ..support.files import as_path, check_folder, write_atomically
from ..symbolic.shifts import exponent_sign
from ..symbolic.terms import Terms
from .compression import without_gzip
from .detection import FORMATS, SUFFIXES, detect
from .document import Document, Format, Reading, Renderer

WRITTEN_FORMATS = tuple(name for name, each in FORMATS.items() if each.render)


def _by_suffix(path: Path) -> Format | None:
    return SUFFIXES.get(Path(path.name.lower().removesuffix(".gz")).suffix)


def _check_format(format: Any, names: tuple[str, ...]) -> None:
    if format is not None and format not in names:
        raise ValueError(f"the format must be one of {', '.join(names)}, not {format!r}")


def _doubts(reading: Reading, transpose: bool | None, generator: bool | None) -> list[str]:
    doubts = [reading.warning] if reading.warning else []
    title = reading.title.lower()
    is_called_generator = re.fullmatch(r"(.*\.)?G", reading.name) or (
        re.search(r"generat(or|ing)[ _-]?mat|^\W*generator\W*$", title)
        and not re.search("parity|check", title)
    )
    if generator is None and is_called_generator:
        doubts.append(
            "the file calls this a generator matrix, but it is read as checks; pass "
            "generator=True to read it as generators, or generator=False"
        )
    height, length = reading.matrix.shape
    if transpose is None and height > length and isinstance(reading.matrix, Incidence):
        doubts.append(
            f"the matrix has more checks ({height}) than columns ({length}); if the file holds "
            "its transpose pass transpose=True, and otherwise transpose=False"
        )
    return doubts


def read_code(
    path: Any,
    transpose: bool | None = None,
    *,
    block_size: Any = None,
    direction: str = "right",
    name: str | None = None,
    generator: bool | None = None,
    format: str | None = None,
) -> CheckMatrixCode:
    r"""
    Read a parity-check matrix or a table of shifts from a file, which may be packed with gzip.

    The content tells the format; the manual's page on files lists them. A file that is cut short,
    contradicts itself or fits two formats raises a ``ValueError`` that says so.

    INPUT:

    - ``path`` -- a file name
    - ``transpose`` -- whether the file holds the transpose of H. By default it is taken not to,
      with a warning if there are then more checks than columns.
    - ``block_size`` -- the size of the circulants, which a bare table of shifts needs
    - ``direction`` -- of the shifts: ``"right"`` (default), as in the standards, or ``"left"``
    - ``name`` -- which of several matrices in the file to read
    - ``generator`` -- whether the rows are generators, not checks. By default they are checks,
      with a warning if the file says otherwise.
    - ``format`` -- one of the formats of :func:`write_code`; or ``"rows"``, for the columns of
      each check, or ``"pairs"``, for the row and column of each one

    OUTPUT: a :class:`CheckMatrixCode`; with a block size, a :class:`HierarchicalQuasiCyclicCode`

    EXAMPLES::

        sage: from sage_hqc import read_code
        sage: from pathlib import Path
        sage: path = Path(tmp_filename(ext=".txt"))
        sage: _ = path.write_text("A Hamming code\n1010101\n0110011\n0001111\n")
        sage: B = read_code(path); B, B.minimum_distance()
        ([7, 4] binary code with 3 checks, 3)
        sage: _ = path.write_text("Hb = [0 1 -1; 2 0 3];")
        sage: read_code(path, block_size=5)
        [15, 5] quasi-cyclic code with lifting degree 5
    """
    path = as_path(path)
    for flag, value in (("transpose", transpose), ("generator", generator)):
        if value not in (None, True, False):
            raise TypeError(f"{flag} must be True, False or None, not {describe(value)}")
    if not isinstance(name, str | None):
        raise TypeError(f"name must be a string, not {describe(name)}")
    size = None if block_size is None else integer(block_size, "the block size", 1)
    exponent_sign(direction)
    _check_format(format, tuple(FORMATS))
    try:
        document = Document(without_gzip(path.read_bytes()), size, direction, name)
        reading = FORMATS[format].parse(document) if format else detect(document, _by_suffix(path))
        matrix = reading.matrix.transposed() if transpose else reading.matrix
        if size and isinstance(matrix, Incidence):
            matrix = Terms.from_binary(matrix, (size,))
    except ValueError as error:
        raise ValueError(f"{path}, {error}") from None
    for doubt in _doubts(reading, transpose, generator):
        warnings.warn(f"{path}: {doubt}", stacklevel=2)
    is_binary = isinstance(matrix, Incidence)
    code = CheckMatrixCode(matrix) if is_binary else HierarchicalQuasiCyclicCode(matrix, size)
    return code.dual_code() if generator else code


def _renderer(path: Path, format: str | None) -> Renderer:
    _check_format(format, WRITTEN_FORMATS)
    kind = FORMATS[format] if format else _by_suffix(path)
    if kind is None or kind.render is None:
        raise ValueError(
            f"cannot tell the format of {path}: end it in {', '.join(SUFFIXES)}, or name a format"
        )
    return kind.render


def check_writable(path: str, format: str | None) -> None:
    """Refuse a file name before long work, and not after it."""
    _renderer(as_path(path), format)
    check_folder(as_path(path))


def write_code(B: Any, path: Any, format: str | None = None) -> None:
    r"""
    Write the parity-check matrix of a binary code. If that fails, an existing file is untouched.

    INPUT:

    - ``B`` -- a :class:`CheckMatrixCode`, or any other binary linear code
    - ``path`` -- a file name, ending in ``.alist``, ``.qc``, ``.mtx``, ``.mmx``, ``.txt``,
      ``.csv``, ``.npz``, ``.npy``, ``.mat`` or ``.pchk``, and then perhaps in ``.gz``
    - ``format`` -- for any other name: ``"alist"``, ``"qc"``, ``"matrix-market"``, ``"text"``,
      ``"csv"``, ``"npz"``, ``"npy"``, ``"mat"``, ``"pchk"`` or ``"shifts"``

    A ``.qc`` file and a table of shifts hold the first level of the polynomial matrix. Only the
    table can hold several shifts in a block.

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
    path, facts = as_path(path), facts_of(as_code(B))
    content = _renderer(path, format)(lambda: facts.checks, lambda: facts.terms_at(1))
    data = content.encode() if isinstance(content, str) else content
    write_atomically(path, gzip.compress(data, mtime=0) if path.suffix.lower() == ".gz" else data)
