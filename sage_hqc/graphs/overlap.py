"""How many checks two columns share."""

import numpy as np

from ..binary.incidence import Incidence


def largest_overlap(checks: Incidence, stride: int = 1) -> int:
    """
    Return the most checks that two columns share, trying one column in every ``stride``.

    On a large matrix where that is too many to be of use, return an upper bound instead.
    """
    H = checks.to_scipy()
    by_column = H.T.tocsr()
    firsts = np.arange(0, checks.length, stride)
    weights = checks.column_weights()
    step = max(1, 2**22 // max(1, int(weights.max()) * int(checks.row_weights().max(initial=0))))
    largest, lightest = 0, int(weights.min())
    for start in range(0, len(firsts), step):
        if 2 * largest > lightest:
            return int(weights.max())
        chosen = firsts[start : start + step]
        shared = (by_column[chosen] @ H).tocoo()
        largest = max(largest, int(shared.data[chosen[shared.row] != shared.col].max(initial=0)))
    return largest
