"""
Choose block columns whose minors make a light word, from the weight matrix alone.

A *circuit* is a least set of block columns that outnumber the block rows that they meet.
"""

import random
from collections.abc import Iterator, Sequence

import numpy as np

from ..binary.incidence import Array

# All sets of columns are weighed at once up to this many: 2^24 sums take a second and 200 MB.
MOST_WEIGHED = 24
# Beyond that, a seeded search expands this many partial permanents, in about a second.
SEARCH_STEPS = 10**6
MOST_STATES = 2**18


def row_order(masks: Sequence[int]) -> list[tuple[int, int]]:
    """Order rows so that few columns are in play. Also give the columns that later rows meet."""
    left, seen, order = set(range(len(masks))), 0, []
    while left:
        left.remove(row := min(left, key=lambda i: ((masks[i] & ~seen).bit_count(), i)))
        order.append(row)
        seen |= masks[row]
    later, steps = 0, []
    for row in reversed(order):
        steps.append((row, later))
        later |= masks[row]
    return steps[::-1]


def permanent_sum(
    weights: Array, columns: Sequence[int], most_states: int = MOST_STATES
) -> tuple[int, int]:
    """Return the sum of the permanents that leave out one column, or 0; and the steps taken."""
    part = weights[:, sorted(columns, key=lambda j: weights[:, j].tobytes())]
    rows = part[part.any(axis=1)].tolist()
    # Of equal columns only the first unused one is taken, and counts for all of them.
    equal_after = [0] * len(columns)
    for j in reversed(range(len(columns) - 1)):
        equal_after[j] = (equal_after[j + 1] + 1) * bool(np.array_equal(part[:, j], part[:, j + 1]))
    masks = [sum(1 << j for j, w in enumerate(row) if w) for row in rows]
    sums, steps = {2 ** len(columns) - 1: 1}, 0
    for i, later in row_order(masks):
        choices = [
            (1 << j, 1 << j - 1 if j and equal_after[j - 1] else 0, w * (1 + equal_after[j]))
            for j, w in enumerate(rows[i])
            if w
        ]
        following: dict[int, int] = {}
        for unused, total in sums.items():
            for bit, twin, ways in choices:
                if unused & bit and not unused & twin and ((unused ^ bit) & ~later).bit_count() < 2:
                    following[unused ^ bit] = following.get(unused ^ bit, 0) + total * ways
        steps += len(sums) * len(choices)
        if len(sums := following) > most_states:
            return 0, steps
    return sum(sums.values()), steps


def _best_of_all(weights: Array) -> list[int]:
    """Weigh every set of columns, by the number of ways to match it into rows."""
    # NumPy is slow on the low bits, so the lightest columns go there.
    order = np.argsort(np.count_nonzero(weights, axis=0), kind="stable")
    weights = weights[:, order]
    ways = np.zeros(2 ** len(order), np.float32)
    ways[0] = 1

    def add_column(target: Array, source: Array, j: int, weight: int) -> None:
        without = source.reshape(-1, 2, 2**j)[:, 0]
        target.reshape(-1, 2, 2**j)[:, 1] += without if weight == 1 else weight * without

    for row in weights:
        before = ways.copy()
        for j in np.flatnonzero(row).tolist():
            add_column(ways, before, j, int(row[j]))
    sums = np.zeros_like(ways)
    # Columns less the rows that they meet.
    excess = np.zeros(1, np.int16)
    for j in range(len(order)):
        add_column(sums, ways, j, 1)
        excess = np.concatenate([excess, excess + 1])
    for row in weights:
        meets = np.zeros(1, bool)
        for weight in row:
            meets = np.concatenate([meets, meets | bool(weight)])
        excess -= meets
    sums[(excess != 1) | (sums == 0)] = np.inf
    best = int(sums.argmin())
    return [int(j) for place, j in enumerate(order) if best >> place & 1]


def _fundamental_circuits(rows_of: list[list[int]], order: Sequence[int]) -> Iterator[list[int]]:
    """Match columns to rows in this order, and yield the circuit of each that is left over."""
    owner: dict[int, int] = {}
    for column in order:
        came_from, queue, free = {}, [column], None
        for reached in queue:
            fresh = [row for row in rows_of[reached] if row not in came_from]
            came_from.update(dict.fromkeys(fresh, reached))
            if (free := next((row for row in fresh if row not in owner), None)) is not None:
                break
            queue += [owner[row] for row in fresh]
        if free is None:
            yield queue
        row_of = {owned: row for row, owned in owner.items()} if free is not None else {}
        while free is not None:
            owner[free] = came_from[free]
            free = row_of.get(owner[free])


def light_circuits(weights: Array, steps: int, seed: int = 0) -> list[tuple[int, tuple[int, ...]]]:
    """Return circuits with their sums, least first, from a seeded search."""
    rows_of = [np.flatnonzero(column).tolist() for column in weights.T]
    heaviness, chance = weights.sum(axis=0).tolist(), random.Random(seed)
    sums: dict[tuple[int, ...], int] = {}
    best: tuple[int, ...] = ()
    idle = 0
    while steps > 0 and idle < 50:
        # Every other round stays near the best circuit so far.
        near, noise = set(best if chance.random() < 0.5 else ()), chance.choice([0.1, 0.3, 1])
        keys = [
            (h + 1) * chance.lognormvariate(0, noise) / (1 + 3 * (j in near))
            for j, h in enumerate(heaviness)
        ]
        idle, steps = idle + 1, steps - 5 * sum(map(len, rows_of)) - 100
        circuits = _fundamental_circuits(rows_of, sorted(range(len(keys)), key=keys.__getitem__))
        for circuit, _ in zip(circuits, range(3)):
            if (key := tuple(sorted(circuit))) not in sums:
                sums[key], taken = permanent_sum(weights, key, 2**12)
                idle, steps = 0, steps - taken - 50 * len(key)
                if sums[key] and (not best or sums[key] < sums[best]):
                    best = key
    return sorted((total, key) for key, total in sums.items() if total)


def best_circuit(weights: Array) -> tuple[int, tuple[int, ...]] | None:
    """Return the least sum and its columns; with very many columns, the least that is found."""
    # No circuit holds more copies of a column than one more than the rows that it meets.
    copies: dict[bytes, list[int]] = {}
    for j, column in enumerate(weights.T):
        if len(same := copies.setdefault(column.tobytes(), [])) <= np.count_nonzero(column):
            same.append(j)
    kept = sorted(j for same in copies.values() for j in same)
    part = weights[:, kept]
    if len(kept) <= MOST_WEIGHED and len(copies) > 1:
        columns = _best_of_all(part)
        found = (
            [(permanent_sum(part, columns, 2**MOST_WEIGHED)[0], tuple(columns))] if columns else []
        )
    else:
        found = light_circuits(part, SEARCH_STEPS)
    return (found[0][0], tuple(sorted(kept[j] for j in found[0][1]))) if found else None
