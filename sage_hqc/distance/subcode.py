"""A subcode whose words do not count, as for the distance of a quantum code."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..binary import bit_rows
from ..binary.incidence import Array, Incidence

# A cluster seldom holds half of a heavier word, so looking at that would only cost time.
_HEAVIEST_USED = 16


@dataclass(frozen=True, eq=False)
class Subcode:
    """
    The span of ``generators``, inside a code that has ``codimension`` more dimensions.

    Row j of ``tests`` has the bits of column j in that many extra checks, which cut it out.
    """

    generators: Incidence
    tests: Array
    codimension: int

    @classmethod
    def inside(cls, checks: Incidence, generators: Incidence) -> "Subcode":
        length = checks.length
        if generators.length != length:
            raise ValueError(
                f"the subcode has length {generators.length}, but the code has length {length}"
            )
        products = (generators.to_scipy() @ checks.to_scipy().T).tocoo()
        if len(failing := products.row[products.data % 2 == 1]):
            raise ValueError(
                f"this is no subcode: row {failing.min()} of its generators is not a codeword"
            )
        basis: dict[int, int] = {}
        for row in range(checks.height):
            bit_rows.insert(basis, sum(1 << column for column in checks.row(row).tolist()))
        orthogonal = bit_rows.dependencies(generators.transposed(), range(length))
        extra = [vector for vector in orthogonal if bit_rows.insert(basis, vector)]
        tests = np.zeros((length, -(-len(extra) // 64)), np.uint64)
        for number, vector in enumerate(extra):
            tests[bit_rows.unpacked(vector, length), number // 64] |= np.uint64(1 << number % 64)
        return cls(generators, tests, len(extra))

    def light_generators(self) -> list[Array]:
        weights = self.generators.row_weights()
        rows = np.flatnonzero((weights > 0) & (weights <= _HEAVIEST_USED))
        return [self.generators.row(row) for row in rows.tolist()]

    def holds(self, support: Any) -> bool:
        """Tell whether a word of the code is in the subcode."""
        return not np.bitwise_xor.reduce(self.tests[np.asarray(support, np.int64)], axis=0).any()

    def is_kept_by(self, symmetry: Array) -> bool:
        sums = np.bitwise_xor.accumulate(self.tests[symmetry[self.generators.columns]], axis=0)
        ends = self.generators.starts[self.generators.starts > 0]
        return not sums[ends - 1].any()
