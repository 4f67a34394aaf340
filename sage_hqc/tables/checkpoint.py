"""
The file in which a sweep keeps its finished rows.

It holds one JSON object per line. The first names the format and its version. Each other gives a
field (``q`` and the coefficients of its ``modulus``), the indices of the ``points``, ``k`` (2 if
it is missing), the bounds ``lower`` and ``upper``, and the ``seconds`` allowed (null for no
limit). A later line for a row replaces an earlier one.
"""

import math
from pathlib import Path
from typing import Any, NamedTuple

from ..support.journal import Journal, integers
from ..theory.proven import ProvenBounds

_HEADER = {"format": "sage-hqc checkpoint", "version": 1}


class RowKey(NamedTuple):
    q: int
    modulus: tuple[int, ...]
    points: tuple[int, ...]
    k: int


class SavedRow(NamedTuple):
    lower: int
    upper: int
    seconds: float


class Checkpoint:
    """The rows saved so far. Without a path it keeps nothing."""

    def __init__(self, path: Path | None) -> None:
        self._path, self._journal = path, Journal(path, _HEADER, "a table")
        self.rows: dict[RowKey, SavedRow] = dict(self._journal.load(_read_row))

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
        seconds = None if row.seconds == math.inf else row.seconds
        self._journal.append(key._asdict() | row._asdict() | {"seconds": seconds})


def _read_row(record: Any) -> tuple[RowKey, SavedRow]:
    key = RowKey(record["q"], tuple(record["modulus"]), tuple(record["points"]), record.get("k", 2))
    seconds = math.inf if record["seconds"] is None else float(record["seconds"])
    row = SavedRow(record["lower"], record["upper"], seconds)
    integers(key.k, key.q, *key.modulus, *key.points, row.lower, row.upper)
    if not 0 < row.lower <= row.upper:
        raise ValueError
    return key, row
