"""Remove columns from a parity-check matrix, keeping it as sparse as it can stay."""

from collections.abc import Collection

import numpy as np

from .incidence import Incidence


def without_columns(checks: Incidence, columns: Collection[int]) -> Incidence:
    """Return the checks of the shortened code."""
    kept = np.ones(checks.length, bool)
    kept[list(columns)] = False
    stays = kept[checks.columns]
    renumbered = (np.cumsum(kept) - 1)[checks.columns[stays]]
    return Incidence.from_ones((checks.height, int(kept.sum())), checks.rows()[stays], renumbered)


def eliminated(checks: Incidence, columns: Collection[int]) -> Incidence:
    """Return the checks of the punctured code: the lightest check of each column clears it."""
    by_column = checks.transposed()
    holders = {column: set(by_column.row(column).tolist()) for column in sorted(columns)}
    rows = {row: set(checks.row(row).tolist()) for row in set().union(*holders.values())}
    untouched = np.setdiff1d(np.arange(checks.height), list(rows))
    for holding in holders.values():
        if not holding:
            continue
        pivot = min(holding, key=lambda row: (len(rows[row]), row))
        added, changed = rows.pop(pivot), holding.copy()
        for row in changed - {pivot}:
            rows[row] ^= added
        for column in added & holders.keys():
            holders[column] ^= changed
    order = sorted([*untouched.tolist(), *rows])
    return without_columns(
        Incidence.from_lists(
            checks.length, [rows[i] if i in rows else checks.row(i) for i in order]
        ),
        columns,
    )
