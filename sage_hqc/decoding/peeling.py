"""Fill in erased bits, one check with a single erasure at a time."""

import numpy as np

from ..binary.incidence import Array, Incidence


def peel(
    checks: Incidence, by_column: Incidence, bits: Array, erased: Array
) -> tuple[Array, Array]:
    """Return the bits and what stays erased, which is the largest stopping set in the erasures."""
    bits, erased = bits & ~erased, erased.copy()
    parities = checks.syndrome(bits)
    missing = np.bincount(checks.rows()[erased[checks.columns]], minlength=checks.height)
    ready = np.flatnonzero(missing == 1).tolist()
    for check in ready:
        if missing[check] == 1:
            (column,) = checks.row(check)[erased[checks.row(check)]]
            bits[column], erased[column] = parities[check], False
            rows = by_column.row(column)
            parities[rows] ^= bits[column]
            missing[rows] -= 1
            ready += rows[missing[rows] == 1].tolist()
    return bits, erased
