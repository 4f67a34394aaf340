"""What a designer asks for, and the theorems that rule some of it out."""

from math import factorial
from typing import Any, NamedTuple

from ..support.arguments import check_limit, integer

# The kernel tables the multiples of an element, and eliminates a candidate's dense matrix.
ORDER_LIMIT, _LENGTH_LIMIT = 2**12, 2**15
_MOST_WALKS = 2**22


class Demands(NamedTuple):
    points: int
    slopes: int
    girth: int
    distance: int = 0
    dimension: int = 0

    def least_order(self) -> int:
        n, L = self.points, self.slopes
        least = max(n, L, -(-self.distance // 2))
        if self.girth >= 8:
            # Without 6-cycles, the checks that are three steps from a column are all different.
            least = max(least, (n - 1) * (L - 1) + 1)
        if self.girth >= 10:
            # Two closed walks of length 4 that share a block row may not have the same sum.
            for rows, columns in ((n, L), (L, n)):
                pairs_that_meet = 3 if rows == 3 else rows - 1
                least = max(least, pairs_that_meet * columns * (columns - 1) + 1)
        return least

    def largest_order(self) -> int:
        return min(ORDER_LIMIT, _LENGTH_LIMIT // self.slopes) if self.distance else ORDER_LIMIT

    def obstacle(self, order: int, characteristic: int) -> str:
        """Say why no code over such a ring meets the demands, if a theorem does."""
        least, cycle, most = self.least_order(), 4 * characteristic, (self.slopes - 1) * order
        if order < max(self.points, self.slopes):
            return f"{self.points} points and {self.slopes} slopes need as many elements"
        if order < least:
            return f"girth {self.girth} with these sizes needs a block size of at least {least}"
        if self.girth > cycle:
            return f"in characteristic {characteristic}, a 2 x 2 part has a cycle of length {cycle}"
        if self.dimension > most:
            return f"one block row has rank {order}, so the dimension is at most {most}"
        return ""


def read_demands(n: Any, L: Any, girth: Any, distance: Any = 0, dimension: Any = 0) -> Demands:
    n, L = integer(n, "the number of points", 2), integer(L, "the number of slopes", 2)
    girth, distance = integer(girth, "the girth"), integer(distance, "the distance")
    if girth > 12 and n * L >= 6:
        raise ValueError(
            f"girth {girth} is impossible without a mask: every full 2 x 3 or 3 x 2 part has a "
            "cycle of length 12"
        )
    check_limit("the number of points or slopes", max(n, L), ORDER_LIMIT)
    if n < L and distance > factorial(n + 1):
        raise ValueError(
            f"distance {distance} is above the permanent bound for {n} points, {factorial(n + 1)}"
        )
    girth += girth % 2
    check_limit("the girth", girth, 2**8)
    check_limit(
        "the number of kinds of shorter cycle", n * (n - 1) ** max(0, girth // 2 - 2), _MOST_WALKS
    )
    check_limit("the distance", distance, 2 * ORDER_LIMIT)
    return Demands(n, L, girth, distance, integer(dimension, "the dimension"))


def check_ring(demands: Demands, order: int, characteristic: int) -> None:
    if obstacle := demands.obstacle(order, characteristic):
        raise ValueError(obstacle)
    check_limit("the order of the ring", order, ORDER_LIMIT)
    check_limit("the length and the number of checks", max(demands[:2]) * order, _LENGTH_LIMIT)
