"""
The file in which a sweep keeps its finished rows.

It holds one JSON object per line. The first names the format and its version. Each other gives a
field (``q`` and the coefficients of its ``modulus``), the indices of the ``points``, the bounds
``lower`` and ``upper``, and the ``seconds`` allowed (null for no limit). Lines are only appended,
and a later line for a row replaces an earlier one.
"""

import json
import math
import os
from pathlib import Path
from typing import Any, NamedTuple

from ..files import write_atomically

_HEADER = {"format": "sage-hqc checkpoint", "version": 1}


class RowKey(NamedTuple):
    q: int
    modulus: tuple[int, ...]
    points: tuple[int, ...]


class SavedRow(NamedTuple):
    lower: int
    upper: int
    seconds: float


class Checkpoint:
    """The rows saved so far. Without a path it keeps nothing."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self.rows: dict[RowKey, SavedRow] = {}
        if path is None:
            return
        if path.exists() and path.stat().st_size:
            self._load(path)
        else:
            write_atomically(path, json.dumps(_HEADER) + "\n")

    def _load(self, path: Path) -> None:
        header, *lines = path.read_text(encoding="utf-8-sig", errors="replace").split("\n")
        found = _parsed(header)
        if not isinstance(found, dict) or found.get("format") != _HEADER["format"]:
            raise ValueError(f"{path} is not a checkpoint of a table; choose another file name")
        if found.get("version") != _HEADER["version"]:
            raise ValueError(
                f"{path} has checkpoint version {found.get('version')}; upgrade sage-hqc"
            )
        # A killed sweep may leave half a line at the end.
        is_torn = bool(lines and lines[-1].strip()) and _parsed(lines[-1]) is None
        for number, line in enumerate(lines[:-1] if is_torn else lines, 2):
            if line.strip():
                try:
                    key, row = _read_row(_parsed(line))
                except (KeyError, TypeError, ValueError):
                    raise ValueError(
                        f"{path}, line {number}: this row is damaged; delete the line"
                    ) from None
                self.rows[key] = row
        if not lines or lines[-1]:
            write_atomically(path, "\n".join([header, *(lines[:-1] if is_torn else lines), ""]))

    def save(self, key: RowKey, row: SavedRow) -> None:
        if self._path is None:
            return
        record = (
            key._asdict() | row._asdict() | ({"seconds": None} if row.seconds == math.inf else {})
        )
        with self._path.open("a", encoding="utf-8") as stream:
            stream.write(json.dumps(record) + "\n")
            stream.flush()
            os.fsync(stream.fileno())


def _parsed(line: str) -> Any:
    try:
        return json.loads(line)
    except ValueError:
        return None


def _read_row(record: Any) -> tuple[RowKey, SavedRow]:
    key = RowKey(record["q"], tuple(record["modulus"]), tuple(record["points"]))
    seconds = math.inf if record["seconds"] is None else float(record["seconds"])
    row = SavedRow(record["lower"], record["upper"], seconds)
    numbers = (key.q, *key.modulus, *key.points, row.lower, row.upper)
    if any(type(number) is not int for number in numbers) or not 0 < row.lower <= row.upper:
        raise ValueError
    return key, row
