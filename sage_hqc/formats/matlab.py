"""
MATLAB's .mat, versions 5 to 7, through SciPy.

SciPy trusts the sizes and types in a file, and a damaged one can crash it. So we check them first.
"""

import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np

from ..binary.incidence import Incidence
from .arrays import library_reading, reading_of
from .brackets import DEEPEST
from .compression import inflated_size
from .document import Document, Format, Reading, signed_by
from .text import FormatError

_MATRIX, _COMPRESSED = 14, 15
_DATA_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
# The parts of an array that are plain data, by its class: cell, struct, object, sparse, function
# and opaque. Numbers and characters have four. Arrays follow only in the containers.
_PLAIN_PARTS = {1: 3, 2: 5, 3: 6, 5: 6, 16: 3, 17: 4}
_CONTAINERS = {1, 2, 3, 16, 17}
_SPARSE, _OPAQUE, _COMPLEX = 5, 17, 0x800


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    while len(data):
        kind, size = struct.unpack_from(f"{order}II", data)
        start, end = 8, 8 + (size if kind == _COMPRESSED else -(-size // 8) * 8)
        if kind >> 16:
            kind, size, start, end = kind & 0xFFFF, kind >> 16, 4, 8
        if start + size > min(end, len(data)):
            raise ValueError("it is cut short")
        yield kind, data[start : start + size]
        data = data[end:]


def _check_array(kind: int, data: memoryview, order: str, depth: int = 0) -> None:
    if kind != _MATRIX or depth > DEEPEST:
        raise ValueError("an array is damaged or nested too deep")
    if not (parts := list(_elements(data, order))):
        return
    flags, _ = struct.unpack(f"{order}II", parts[0][1])
    of_class = flags & 0xFF
    is_container = of_class in _CONTAINERS
    plain = _PLAIN_PARTS.get(of_class, 4) + bool(flags & _COMPLEX and not is_container)
    if len(parts) < plain or any(kind not in _DATA_TYPES for kind, _ in parts[:plain]):
        raise ValueError("an array is damaged")
    if of_class not in (_SPARSE, _OPAQUE):
        shape = np.frombuffer(parts[1][1], f"{order}i4").tolist()
        if min(shape) < 0 or prod(shape) > len(data):
            raise ValueError(f"it is too short for the size {shape} that it announces")
    for part in parts[plain:]:
        _check_array(*part, order, depth + 1)


def _check(data: bytes) -> None:
    order = "<" if data[126:128] == b"IM" else ">"
    elements, total = list(_elements(memoryview(data)[128:], order)), 0
    for kind, body in elements:
        total = inflated_size(body, total) if kind == _COMPRESSED else total
    for kind, body in elements:
        inner = (
            _elements(memoryview(zlib.decompress(body)), order)
            if kind == _COMPRESSED
            else [(kind, body)]
        )
        for element in inner:
            _check_array(*element, order)


def _variables(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Name the fields of structs as ``LDPC.H``, and the members of cells as ``H{2}``."""
    if not hasattr(value, "dtype"):
        return
    if value.dtype.names:
        for number, member in enumerate(value.ravel("F"), 1):
            prefix = name if value.size == 1 else f"{name}({number})"
            for field in value.dtype.names:
                yield from _variables(f"{prefix}.{field}", member[field])
    elif value.dtype == object:
        for number, member in enumerate(value.ravel("F"), 1):
            yield from _variables(f"{name}{{{number}}}", member)
    else:
        yield name, value


def parse(document: Document) -> Reading:
    from scipy.io import loadmat

    if document.data.startswith(b"MATLAB 7.3"):
        raise FormatError(None, "version 7.3 of .mat is not read; in MATLAB, save it with -v7")
    with library_reading(".mat"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        _check(document.data)
        stored = loadmat(io.BytesIO(document.data))
        named = ((name, value) for name, value in stored.items() if not name.startswith("__"))
        arrays = {key: array for name, value in named for key, array in _variables(name, value)}
    return reading_of(document, arrays)


def render(ones: Incidence) -> bytes:
    from scipy.io import savemat

    savemat(stream := io.BytesIO(), {"H": ones.to_scipy(np.float64).tocsc()}, do_compression=True)
    return stream.getvalue()


MAT = Format(
    "mat",
    (".mat",),
    signed_by(b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"),
    parse,
    lambda ones, _: render(ones()),
)
