"""NumPy's .npy and .npz, and SciPy's sparse .npz. Nothing is unpickled."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from math import prod
from typing import Any

import numpy as np

from ..binary.incidence import Array, Incidence
from ..binary.matrices import as_incidence
from ..support.arguments import STORED_LIMIT, check_entries
from ..symbolic.shifts import terms_of_shifts
from .compression import check_expanded_size
from .document import Document, Format, Reading, signed_by
from .text import FormatError, check_announced_size


@contextmanager
def library_reading(kind: str) -> Iterator[None]:
    """Libraries report a damaged file by many kinds of exception."""
    try:
        yield
    except FormatError:
        raise
    except Exception as error:
        raise FormatError(None, f"this {kind} file cannot be read: {error}") from None


def reading_of(document: Document, arrays: Mapping[str, Any]) -> Reading:
    """Take the named or only matrix. A dense one is a table of shifts if there is a block size."""
    numeric = {k: a for k, a in arrays.items() if a.ndim == 2 and a.dtype.kind in "biuf"}
    # Scalars and vectors are stored beside a matrix more often than they are one.
    proper = {k: a for k, a in numeric.items() if min(a.shape) > 1 or k == document.name}
    longer = {k: a for k, a in numeric.items() if a.shape != (1, 1)}
    if not numeric and len(arrays) == 1:
        (only,) = arrays.values()
        raise FormatError(None, f"expected a matrix of numbers, not {only.shape} of {only.dtype}")
    name, matrix = document.choose(proper or longer or numeric)
    check_announced_size(None, *matrix.shape)
    is_dense = isinstance(matrix, np.ndarray)
    try:
        if is_dense and document.block_size:
            table = matrix.astype(float).tolist()
            return Reading(terms_of_shifts(table, document.block_size, document.direction), name)
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
            if np.any(np.diff(matrix.indptr) < 0):
                raise ValueError("the starts of the sparse rows decrease")
        return Reading(as_incidence(matrix), name)
    except (TypeError, ValueError) as error:
        advice = "; if it is a table of shifts, pass block_size"
        raise FormatError(
            None, f"{error}{advice * (is_dense and not document.block_size)}"
        ) from None


def _load(data: bytes) -> Array:
    stream, npy = io.BytesIO(data), np.lib.format
    read_header = (
        npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    )
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise FormatError(None, "the array holds pickled objects, which are never loaded")
    if prod(shape) * max(1, dtype.itemsize) > len(data) - stream.tell():
        raise FormatError(None, f"the file is too short for the shape {shape} that it announces")
    return np.load(io.BytesIO(data), allow_pickle=False)


def parse_npy(document: Document) -> Reading:
    with library_reading(".npy"):
        array = _load(document.data)
    return reading_of(document, {document.name or "": array})


def parse_npz(document: Document) -> Reading:
    from scipy.sparse import load_npz

    with library_reading(".npz"), zipfile.ZipFile(io.BytesIO(document.data)) as archive:
        members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
        if not members:
            raise FormatError(None, "this zip archive holds no NumPy array; unpack it first")
        check_expanded_size(sum(member.file_size for member in members))
        arrays = {m.filename[:-4]: _load(archive.open(m).read(m.file_size)) for m in members}
        if {"format", "shape", "data"} <= arrays.keys():
            check_announced_size(None, *arrays["shape"].tolist())
            arrays = {document.name or "": load_npz(io.BytesIO(document.data))}
    return reading_of(document, arrays)


def render_npy(ones: Incidence) -> bytes:
    check_entries("dense array", *ones.shape, STORED_LIMIT)
    np.save(stream := io.BytesIO(), ones.to_scipy(np.uint8).toarray())
    return stream.getvalue()


def render_npz(ones: Incidence) -> bytes:
    from scipy.sparse import save_npz

    save_npz(stream := io.BytesIO(), ones.to_scipy(np.uint8))
    return stream.getvalue()


NPY = Format(
    "npy", (".npy",), signed_by(b"\x93NUMPY"), parse_npy, lambda ones, _: render_npy(ones())
)
NPZ = Format("npz", (".npz",), signed_by(b"PK\3\4"), parse_npz, lambda ones, _: render_npz(ones()))
