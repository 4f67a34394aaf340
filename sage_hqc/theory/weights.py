"""Weight distributions, by listing the smaller of a code and its dual."""

from typing import Any

from .._sage import plain_code

# Sage's fast listing counts in C ints, and would overflow silently beyond this dimension.
LARGEST_FAST_DIMENSION = 30


def listed_distribution(generator: Any, algorithm: str | None = None) -> list[int]:
    """Return the weight distribution of the row space of a binary matrix."""
    code = plain_code(generator)
    if code is None:
        return [1] + [0] * generator.ncols()
    if algorithm in (None, "binary") and code.dimension() > LARGEST_FAST_DIMENSION:
        algorithm = "gap"
    return [int(count) for count in code.weight_distribution(algorithm)]


def macwilliams(dual: list[int], heaviest: int) -> list[int]:
    """Return A_0, ..., A_heaviest from the weight distribution of the dual code."""
    n = len(dual) - 1
    totals = [0] * (heaviest + 1)
    for weight, count in enumerate(dual):
        # The three-term recurrence of the Krawtchouk polynomials.
        before, value = 0, count
        for i in range(heaviest + 1 if count else 0):
            totals[i] += value
            before, value = value, ((n - 2 * weight) * value - (n - i + 1) * before) // (i + 1)
    size = sum(dual)
    return [total // size for total in totals]
