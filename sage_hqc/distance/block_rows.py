"""The block rows of a parity-check matrix."""

import numpy as np

from ..binary.incidence import Incidence


def find_block_rows(checks: Incidence) -> list[list[int]]:
    """Greedily find disjoint sets of checks that each hold every column once."""
    unused = np.flatnonzero(checks.row_weights()).tolist()
    block_rows: list[list[int]] = []
    for _ in range(int(checks.column_weights().min())):
        covered = np.zeros(checks.length, bool)
        taken, missing = [], checks.length
        for check in unused:
            columns = checks.row(check)
            if not covered[columns].any():
                covered[columns] = True
                taken.append(check)
                missing -= len(columns)
                if not missing:
                    break
        if missing:
            break
        block_rows.append(taken)
        unused = np.setdiff1d(unused, taken).tolist()
    return block_rows
