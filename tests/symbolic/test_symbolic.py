import random
from math import prod

import numpy as np
import pytest
import reference
import scipy.sparse
from reference import PRINTED, bits
from sage.matrix.constructor import matrix
from sage.matrix.special import block_matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_hqc import (
    CheckMatrixCode,
    HierarchicalQuasiCyclicCode,
    binary_matrix,
    block_circulant_form,
    circulant_form,
    lifting_degrees,
    polynomial_matrix,
    weight_matrix,
)

x = PolynomialRing(GF(2), "x").gen()


def kronecker_expansion(P, degrees):
    def block(f):
        total = np.zeros((prod(degrees),) * 2, int)
        for exponents in f.exponents():
            term = np.eye(1, dtype=int)
            for s, t in zip(exponents, degrees):
                term = np.kron(np.roll(np.eye(t, dtype=int), -s, axis=1), term)
            total += term
        return total

    return bits(np.block([[block(f) for f in row] for row in P]))


def test_printed_examples():
    assert binary_matrix([[1 + x**2, x, 0], [1, x**3, x**2]], 4) == bits(PRINTED["example 2.6"])
    P = polynomial_matrix(bits(PRINTED["example 2.8"]))
    x1, x2 = P.base_ring().gens()
    assert P.list() == [x2**3, x2 * x1**2]

    x1, x2, x3 = PolynomialRing(GF(2), 3, "x_1,x_2,x_3").gens()
    entries = [
        (1 + x1) * x2**2 + (1 + x1**3 * x2**2) * x3,
        (x1**3 + (1 + x1**5) * x2 + x1**6 * x2**2) * x3,
    ]
    level = HierarchicalQuasiCyclicCode([entries], (7, 3, 2)).polynomial_parity_check_matrix(1)
    assert level.list() == [
        level.base_ring()(f) for row in PRINTED["example 2.9, level 1"] for f in row.split()
    ]


@pytest.mark.parametrize("seed", range(40))
def test_expansion_and_recovery(seed):
    chance = random.Random(seed)
    degrees = tuple(chance.randint(1, 4) for _ in range(chance.randint(1, 3)))
    P = reference.random_polynomials(
        chance, (chance.randint(1, 3), chance.randint(1, 3)), degrees, 3
    )
    H, B = kronecker_expansion(P, degrees), HierarchicalQuasiCyclicCode(P, degrees)
    assert binary_matrix(P, degrees) == B.parity_check_matrix() == H
    assert polynomial_matrix(H, degrees) == B.polynomial_parity_check_matrix() == P
    assert (
        B.circulant_type()
        == max(weight_matrix(P).list())
        == max(len(f.monomials()) for f in P.list())
    )
    for levels, size in enumerate(B.level_sizes(), 1):
        partial = B.polynomial_parity_check_matrix(levels)
        assert partial == polynomial_matrix(H, degrees[:levels])
        assert partial.dimensions() == size
        assert kronecker_expansion(partial, degrees[:levels]) == H


def all_degrees(size):
    yield ()
    for t in range(2, size + 1):
        if size % t == 0:
            yield from ((t, *rest) for rest in all_degrees(size // t))


@pytest.mark.parametrize("seed", range(30))
def test_lifting_degrees_are_the_best_possible(seed):
    chance = random.Random(seed)
    degrees = chance.choice([(12,), (2, 6), (2, 2, 3), (4, 3), (3, 2), (2, 2)])
    H = binary_matrix(
        reference.random_polynomials(chance, (1, chance.randint(1, 2)), degrees, 2), degrees
    )

    def fits(candidate):
        try:
            return binary_matrix(polynomial_matrix(H, candidate), candidate) == H
        except ValueError:
            return False

    best = max((prod(t), -len(t)) for t in all_degrees(H.nrows()) if fits(t))
    found = lifting_degrees(H)
    assert fits(found)
    assert (prod(found), -len(found)) == best


def test_every_kind_of_ring_gives_the_same_matrix():
    expected = binary_matrix([[1 + x, x**4]], 5)
    y = x.parent().quotient(x**5 - 1).gen()
    z = LaurentPolynomialRing(GF(2), "z").gen()
    w = PolynomialRing(ZZ, "w").gen()
    for entries in ([1 + y, y**9], [1 + z, z**-1], [1 + w**6, w**4], [1 + x + x**2 + x**7, x**14]):
        assert binary_matrix(matrix([entries]), (5,)) == expected
    R = PolynomialRing(GF(2), 2, "u,v")
    u, v = R.gens()
    a, b = R.quotient([u**3 - 1, v**2 - 1]).gens()
    assert binary_matrix(matrix([[a**4 * b + 1]]), (3, 2)) == binary_matrix([[u * v + 1]], (3, 2))
    assert weight_matrix(matrix([[a**3 + 1, a + b]])).list() == [0, 2]
    assert binary_matrix(matrix(GF(2), [[1, 0]]), 2) == bits(["1000", "0100"])
    with pytest.raises(ValueError, match="relation"):
        binary_matrix(matrix([[y]]), 4)


def test_both_circulant_forms():
    chance, t = random.Random(0), 4
    blocks = [reference.random_checks(chance, 2, 3) for _ in range(t)]
    first = block_matrix(
        [[blocks[(j - i) % t] for j in range(t)] for i in range(t)], subdivide=False
    )
    second = circulant_form(first, t)
    assert second == matrix(GF(2), 8, 12, lambda i, j: blocks[(j - i) % t][i // t, j // t])
    assert block_circulant_form(second, t) == first
    with pytest.raises(ValueError, match="not in block circulant form"):
        circulant_form(second, t)


def test_the_first_block_that_does_not_fit_is_named():
    H = binary_matrix([[1, x, x], [x, 1, x]], 3)
    H[4, 4], H[5, 8] = 0, 1
    with pytest.raises(ValueError, match=r"block \(1, 1\), of size 3 at row 3 and column 3"):
        polynomial_matrix(H, 3)
    with pytest.raises(ValueError, match="no polynomial matrix"):
        CheckMatrixCode(H).polynomial_parity_check_matrix()


def test_every_kind_of_binary_matrix_is_accepted():
    rows = [[1, 0, 1], [0, 1, 1]]
    with_stored_zero = scipy.sparse.coo_matrix(
        ([1, 0, 1, 1, 1], ([0, 0, 0, 1, 1], [0, 1, 2, 1, 2]))
    )
    kinds = [rows, np.array(rows, bool), np.array(rows, float), with_stored_zero, matrix(ZZ, rows)]
    for H in [
        *kinds,
        matrix(GF(2), rows, sparse=True),
        bits(rows).rows(),
        scipy.sparse.csc_array(rows),
    ]:
        assert CheckMatrixCode(H).parity_check_matrix() == bits(rows)


@pytest.mark.parametrize(
    "expression",
    [
        "P * P.T",
        "P.T * P",
        "P * P",
        "P**3",
        "P + P.T",
        "-P",
        "P[0, 0] * P",
        "P * P[1]",
        "P[:2] * P",
        "bits * P",
        "bits.sparse_matrix() * P",
        "type(P)",
        "P * bits",
        "P * P.sparse_matrix()",
        "P.det()",
        "P.rank()",
        "P.minors(3)",
        "P.stack(P)",
        "P.tensor_product(P)",
        "P.subs(x_1=1)",
        "P.__copy__()",
        "hash(P)",
    ],
)
def test_the_polynomial_matrix_computes_like_any_other(expression):
    P = reference.net(4, 4).polynomial_parity_check_matrix()
    plain = matrix(P.base_ring(), 4, 4, P.list(), immutable=True)
    names = {"bits": bits(["1100", "0110", "0011", "1000"])}
    assert eval(expression, names | {"P": P}) == eval(expression, names | {"P": plain})
