import random

import pytest
import reference
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.matrix.special import block_matrix, diagonal_matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import Infinity

from sage_hqc import CheckMatrixCode, ChenBaiWangCode, reed_solomon_code


def random_mds_code(seed):
    chance = random.Random(seed)
    F = reference.random_field(chance, [2, 3, 4, 5, 7, 8, 9])
    C = reed_solomon_code(F, chance.randint(2, F.order() + 1), 2)
    scaling = diagonal_matrix(
        F, chance.choices(reference.elements(F)[1:], k=C.length()), sparse=False
    )
    return C if seed % 2 else LinearCode(C.generator_matrix() * scaling)


@pytest.mark.parametrize("seed", range(24))
def test_matrices_follow_the_definition(seed):
    C = random_mds_code(seed)
    F, n, B = C.base_ring(), C.length(), ChenBaiWangCode(C)
    q, W = F.order(), B.mds_matrix()
    alpha = next(x for x in reference.elements(F)[1:] if x.multiplicative_order() == q - 1)
    multiples = [alpha**i * row for row in W.rows() for i in range(q - 1)]
    assert sorted(multiples) == sorted(word for word in C if word)
    assert [[j for j in range(n) if not row[j]] for row in W] == [
        [i] if i < n else [] for i in range(q + 1)
    ]

    def dispersion(x):
        return matrix(GF(2), q - 1, q - 1, lambda i, j: int(alpha**i * x == alpha**j))

    expected = block_matrix([[dispersion(x) for x in row] for row in W], subdivide=False)
    assert B.dispersion_matrix() == expected
    assert B.parity_check_matrix() == expected.transpose()
    assert B.dimension() == B.length() - expected.rank()


@pytest.mark.parametrize("seed", range(24))
def test_correspondence_in_both_directions(seed):
    B = ChenBaiWangCode(random_mds_code(seed))
    first = B.to_kautz_singleton()
    H, q = first.parity_check_matrix(), B.source_code().base_ring().order()
    rows, columns = B.correspondence()
    assert H[rows, columns] == ChenBaiWangCode.from_kautz_singleton(first).parity_check_matrix()

    # Proposition 4.1: a block with no one marks the zero symbol, and the zero word is added.
    rebuilt = matrix(GF(2), *H.dimensions())
    for i, j in B.parity_check_matrix().nonzero_positions():
        rebuilt[rows[i], columns[j]] = 1
    for top in range(0, H.nrows(), q):
        rebuilt[top] = [1 + sum(column) for column in rebuilt[top : top + q].columns()]
    assert rebuilt == H
    assert (
        first.generator_matrix().matrix_from_columns(columns).row_space()
        == B.generator_matrix().row_space()
    )


@pytest.mark.parametrize(
    ("q", "n", "K", "d"),
    [(4, 3, 8, 3), (4, 5, 7, 5), (5, 4, 8, 7), (7, 6, 12, 11), (5, 6, 0, Infinity), (8, 5, 40, 7)],
)
def test_distance_is_one_less_than_for_construction_1(q, n, K, d):
    B = ChenBaiWangCode(reed_solomon_code(q, n, 2))
    assert (B.length(), B.dimension(), B.minimum_distance()) == (q**2 - 1, K, d)
    assert CheckMatrixCode(B.parity_check_matrix()).minimum_distance() == d
    assert B.minimum_distance("clusters") == d
    if K:
        word = ChenBaiWangCode(reed_solomon_code(q, n, 2)).minimum_weight_word()
        assert (word.hamming_weight(), B.parity_check_matrix() * word) == (d, 0)
