"""
The file in which one distance search keeps what it has done.

After the header, which identifies the code, a line has either the proven ``lower`` bound and the
lightest ``word``, or how far each part of the running search is ``done``.
"""

import hashlib
from pathlib import Path
from typing import Any

import numpy as np

from ..support.journal import Journal, integers
from ..theory.proven import ProvenBounds
from .engine import Engine, Query


def _digest(*arrays: Any) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(np.append(np.size(array), array).astype("<i8").tobytes())
    return digest.hexdigest()[:32]


def tree_name(engine: Engine, query: Query) -> str:
    """Name a search tree. Its tasks mean the same only where all this agrees."""
    structure = _digest(*engine.block_rows, [], *engine.symmetries, [], *engine.ignored_words())
    return f"{query.search} {query.weight} {structure} {engine.estimate(query)!r}"


class SearchCheckpoint:
    """Without a path it keeps nothing."""

    def __init__(self, path: Path | None, engine: Engine) -> None:
        self._engine, self._saved = engine, (0, 0)
        self._parts: dict[str, list[int]] = {}
        checks, outside = engine.checks, engine.outside
        header: dict[str, Any] = {"format": "sage-hqc search", "version": 1}
        if path:
            header["code"] = _digest([checks.length], checks.starts, checks.columns)
            header["subcode"] = outside and _digest(outside.tests.view(np.int64))
        self._journal = Journal(path, header, "a distance search")
        self._last: Query | None = None

    @property
    def is_kept(self) -> bool:
        return self._journal.path is not None

    def restore(self, bounds: ProvenBounds) -> Query | None:
        """Add what is saved to the bounds, and return the search that was running."""
        for lower, word in self._journal.load(self._read):
            try:
                bounds.record_word(word, "a word from the checkpoint")
                bounds.prove_at_least(lower, "the checkpoint")
            except RuntimeError:
                raise ValueError(
                    f"{self._journal.path} contradicts what is proven; delete it"
                ) from None
        return self._last

    def _read(self, record: Any) -> tuple[int, list[int]]:
        if "done" in record:
            self._parts[str(record["tree"])] = list(integers(*record["done"]))
            self._last = Query(str(record["search"]), *integers(record["weight"]))
            return 0, []
        lower, *word = integers(record["lower"], *record["word"])
        checks = self._engine.checks
        if len(set(word) & set(range(checks.length))) < len(word) or not checks.annihilates(word):
            raise ValueError
        return lower, self._engine.wanted(word)

    def save_bounds(self, bounds: ProvenBounds) -> None:
        if self._saved != (state := (bounds.lower, len(bounds.word))):
            self._journal.append({"lower": bounds.lower, "word": list(bounds.word)})
            self._saved = state

    def parts(self, tree: str) -> list[int] | None:
        return self._parts.get(tree)

    def save_parts(self, query: Query, tree: str, done: list[int]) -> None:
        self._journal.append(
            {"search": query.search, "weight": query.weight, "tree": tree, "done": done}
        )
