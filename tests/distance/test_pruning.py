"""Codes that reach the rare branches of the searches, where a lost word has no other symptom."""

import random

import pytest
import reference
from reference import net

from sage_hqc import CheckMatrixCode, HierarchicalQuasiCyclicCode
from sage_hqc.distance.engine import Engine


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


@pytest.mark.parametrize(
    ("q", "n", "weight"), [(5, 3, 10), (5, 4, 12), (7, 5, 14), (7, 6, 16), (4, 4, 8)]
)
def test_symmetries_that_keep_only_some_block_rows(q, n, weight):
    B = net(q, n)
    engine = Engine(B._facts.checks, B._facts.block_rows(), seeks_symmetry=True)
    assert engine.seek_symmetry()
    expected = reference.weights(B.parity_check_matrix())[: weight + 1]
    assert engine.count(int(B.dimension()), "exhaustive shortening", weight, 2) == expected


@pytest.mark.parametrize("seed", range(6))
def test_a_stabiliser_that_acts_on_more_than_64_checks(seed):
    # Each weight-4 word of these 2 x 2 parts is fixed by the shift through half a block.
    chance = random.Random(seed)
    t = chance.choice([66, 70, 76])
    columns = [[0, chance.randrange(t), chance.randrange(t)] for _ in range(3)]
    columns += [[a, b + t // 2, c + seed % 2 * t // 2] for a, b, c in columns]
    B = HierarchicalQuasiCyclicCode.from_shifts(list(zip(*columns)), t)
    expected = counted(B, "clusters", 4)
    assert expected[4] >= 3 * t // 2
    assert counted(B, "exhaustive shortening", 4) == expected
