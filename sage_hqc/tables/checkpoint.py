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

from ..formats.text import FormatError, decode
from ..support.files import write_atomically
from ..theory.proven import ProvenBounds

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
        data = path.read_bytes()
        try:
            text = decode(data)
        except FormatError as error:
            raise ValueError(f"{path}, {error}") from None
        lines = [(at, line) for at, line in enumerate(text.split("\n"), 1) if line.strip()]
        found = _parsed(lines[0][1]) if lines else None
        if not isinstance(found, dict) or found.get("format") != _HEADER["format"]:
            raise ValueError(f"{path} is not a checkpoint of a table; choose another file name")
        if found.get("version") != _HEADER["version"]:
            raise ValueError(
                f"{path} has checkpoint version {found.get('version')}; upgrade sage-hqc"
            )
        # A killed sweep may leave half a line at the end.
        if not text.endswith("\n") and _parsed(lines[-1][1]) is None:
            lines.pop()
        for number, line in lines[1:]:
            try:
                key, row = _read_row(_parsed(line))
            except (KeyError, TypeError, ValueError):
                raise ValueError(
                    f"{path}, line {number}: this row is damaged; delete the line"
                ) from None
            self.rows[key] = row
        # New rows are appended in UTF-8, so the file must be in that, and end with a whole line.
        if (tidy := "".join(f"{line}\n" for _, line in lines)).encode() != data:
            write_atomically(path, tidy)

    def tighten(self, key: RowKey, bounds: ProvenBounds) -> None:
        """Add what is saved for a row to what the theorems give."""
        if row := self.rows.get(key):
            try:
                bounds.prove_at_least(row.lower, "the checkpoint")
                bounds.prove_at_most(row.upper, "the checkpoint")
            except RuntimeError:
                raise ValueError(
                    f"{self._path}: the row for q = {key.q} and the points {list(key.points)} "
                    "contradicts a theorem; delete its line"
                ) from None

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
