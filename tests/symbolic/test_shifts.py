import random

import numpy as np
import pytest
import reference
from sage.matrix.constructor import matrix

from sage_hqc import HierarchicalQuasiCyclicCode

from_shifts = HierarchicalQuasiCyclicCode.from_shifts


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize(("direction", "sign"), [("right", 1), ("left", -1)])
def test_a_table_gives_rolled_identities_and_comes_back(seed, direction, sign):
    chance = random.Random(seed)
    t = chance.randint(2, 7)
    cells = [[sorted(chance.sample(range(t), chance.randint(0, 2))) for _ in "abc"] for _ in "ab"]
    table = [[cell if len(cell) > 1 else (*cell, -1)[0] for cell in row] for row in cells]
    B = from_shifts(table, t, direction)

    def block(cell):
        return sum((np.roll(np.eye(t), sign * s, axis=1) for s in cell), np.zeros((t, t)))

    expected = np.block([[block(cell) for cell in row] for row in cells])
    assert B.parity_check_matrix() == reference.bits(expected)
    assert B.shift_table(direction) == table


def test_every_kind_of_table():
    rows = [[0, 9, -1], [2, -7, 4]]
    with_gaps = np.array([[0, 9, np.nan], [2, np.nan, 4]])
    for table in (matrix(rows), np.array(rows), with_gaps, [[0, (4,), None], [2, [], [4, 1, 6]]]):
        assert from_shifts(table, 5).shift_table() == [[0, 4, -1], [2, -1, 4]]


@pytest.mark.parametrize(
    "table", [[[0, 2]], [[0, -1]], matrix([[3]]), np.array([[2]]), [[None, 1]]]
)
def test_a_table_in_place_of_polynomials_is_sent_to_from_shifts(table):
    with pytest.raises((TypeError, ValueError), match="from_shifts"):
        HierarchicalQuasiCyclicCode(table, 5)


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (([[0, 1], [1]], 3), ValueError, "row 1 of the table has 1"),
        (([], 3), ValueError, "empty"),
        (([[0]], 3, "up"), ValueError, "direction"),
        (([[0]], 2**25), ValueError, "past the limit"),
        (([[0.5]], 3), TypeError, "a block is a shift"),
    ],
)
def test_a_bad_table(arguments, error, cause):
    with pytest.raises(error, match=cause):
        from_shifts(*arguments)
