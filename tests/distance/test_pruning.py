"""Codes that reach the rare branches of the searches, where a lost word has no other symptom."""

import random

import pytest
import reference
from reference import net

from sage_hqc import CheckMatrixCode, HierarchicalQuasiCyclicCode


def counted(B, search, weight):
    return B._facts.engine.count(int(B.dimension()), search, weight, 2)


def test_the_stabiliser_shrinks_with_each_block_row():
    # From a separate program.
    assert counted(net(13, [3, 5, 6, 2, 12, 0, 7, 1]), "shortening", 24)[24] == 6760


@pytest.mark.parametrize("seed", range(60))
def test_branching_on_every_block_row_loses_no_word(seed):
    chance = random.Random(seed)
    if seed % 3:
        rows, checks = chance.randint(4, 6), chance.randint(5, 7)
        B = CheckMatrixCode(reference.gallager_checks(chance, rows * checks + 8, rows, checks))
    else:
        B = net(*chance.choice([(5, 3), (5, 4), (7, 5), (7, 6), (4, 3), (4, 4)]))
    expected = reference.weights(B.parity_check_matrix())
    for weight in range(2, min(14, reference.distance(expected) + 6), 2):
        assert counted(B, "exhaustive shortening", weight) == expected[: weight + 1]


@pytest.mark.parametrize("seed", range(12))
def test_block_rows_of_more_than_64_checks(seed):
    chance = random.Random(seed)
    degrees = chance.choice([(66,), (2, 34), (3, 23), (2, 2, 18), (34, 2), (5, 14)])
    P = reference.random_polynomials(chance, (3, 8), degrees, 1)
    B = HierarchicalQuasiCyclicCode(P.augment(P[:, :2]).augment(P[:, :1]), degrees)
    expected = counted(B, "clusters", 4)
    assert expected[4] > 0
    assert counted(B, "exhaustive shortening", 4) == counted(B, "shortening", 4) == expected
