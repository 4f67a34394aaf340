"""Radford Neal's format: 32-bit integers, where -(i + 1) starts row i and columns count from 1."""

import numpy as np

from ..binary.incidence import Incidence
from .document import Document, Format, Reading, signed_by
from .text import FormatError, check_announced_size

_SIGNATURE = b"\x80P\0\0"


def parse(document: Document) -> Reading:
    data = document.data
    if not data.startswith(_SIGNATURE):
        raise FormatError(None, "a .pchk file starts with the number 0x5080")
    if len(data) < 16 or len(data) % 4 or any(data[-4:]):
        raise FormatError(None, "the .pchk file is cut short: it lacks its final 0")
    numbers = np.frombuffer(data, "<i4").astype(np.int64)
    (height, length), body = numbers[1:3].tolist(), numbers[3:-1]
    check_announced_size(None, height, length)
    if np.any(body[:1] > 0) or np.any((body < -height) | (body == 0) | (body > length)):
        raise FormatError(None, f"an index lies outside the {height} x {length} matrix")
    rows = (-1 - body[body < 0])[np.cumsum(body < 0)[body > 0] - 1]
    ones = Incidence.from_ones((height, length), rows, body[body > 0] - 1)
    if len(ones.columns) < len(rows):
        raise FormatError(None, "an entry is given twice")
    return Reading(ones)


def render(ones: Incidence) -> bytes:
    used = np.flatnonzero(ones.row_weights())
    body = np.insert(ones.columns + 1, ones.starts[used], -1 - used)
    return _SIGNATURE + np.concatenate([ones.shape, body, [0]]).astype("<i4").tobytes()


PCHK = Format("pchk", (".pchk",), signed_by(_SIGNATURE), parse, lambda ones, _: render(ones()))
