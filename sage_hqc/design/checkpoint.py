"""
The file in which a design keeps its candidates.

After the header, which repeats the request, a line has either the number of a finished ``hunt``,
or a candidate with all that is proven about it. A later line replaces an earlier one.
"""

from pathlib import Path
from typing import Any

from ..distance.checkpoint import tree_name
from ..distance.engine import Query
from ..qary.rings import RingTables
from ..support.journal import Journal, integers
from .candidate import Candidate
from .demands import Demands


class DesignCheckpoint:
    def __init__(
        self, path: Path | None, ring: RingTables, name: str, demands: Demands, seed: int
    ) -> None:
        header = {"format": "sage-hqc design", "version": 1, "request": [name, *demands, seed]}
        self._journal, self._ring, self._demands = Journal(path, header, "a design"), ring, demands
        self.hunts: set[int] = set()
        self.candidates = [each for each in self._journal.load(self._read) if each]

    def _read(self, record: Any) -> Candidate | None:
        if "hunt" in record:
            self.hunts.update(integers(record["hunt"]))
            return None
        points, slopes = integers(*record["points"]), integers(*record["slopes"])
        for choice, size in zip((points, slopes), self._demands):
            if not len(choice) == len(set(choice) & set(range(self._ring.order))) == size:
                raise ValueError
        candidate = Candidate(self._ring, points, slopes, *integers(record["dimension"]))
        try:
            candidate.record_word(integers(*record["word"]))
            candidate.bounds.prove_at_least(integers(record["lower"])[0], "the checkpoint")
        except (RuntimeError, IndexError):
            raise ValueError from None
        candidate.count = record["count"] and integers(record["count"])[0]
        for search, weight, tree, done in record["running"]:
            query = Query(search, integers(weight)[0], candidate.dimension)
            if weight >= candidate.bounds.lower and tree_name(candidate.engine, query) == tree:
                (candidate.engine.resumed[query],) = integers(done)
        return candidate

    def save_hunt(self, number: int) -> None:
        self.hunts.add(number)
        self._journal.append({"hunt": number})

    def save(self, candidate: Candidate) -> None:
        if self._journal.path is None:
            return
        engine, bounds = candidate.engine, candidate.bounds
        running = [
            [query.search, query.weight, tree_name(engine, query), done]
            for query, done in engine.resumed.items()
            if done and bounds.lower <= query.weight < bounds.upper
        ]
        choice = {
            "points": candidate.points,
            "slopes": candidate.slopes,
            "dimension": candidate.dimension,
        }
        proven = {"lower": bounds.lower, "word": list(bounds.word), "count": candidate.count}
        self._journal.append(choice | proven | {"running": running})
