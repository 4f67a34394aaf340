import random
from itertools import combinations, product

import pytest
import reference
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import LinearCode
from sage.coding.reed_muller_code import ReedMullerCode
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_hqc import (
    KautzSingletonCode,
    binary_matrix,
    evaluation_words,
    field_elements,
    has_field_partition_property,
    point_classes,
    reed_muller_code,
    reed_solomon_code,
)


@pytest.mark.parametrize("seed", range(10))
def test_field_order_follows_the_digits(seed):
    F = reference.random_field(random.Random(seed), [2, 7, 8, 9, 16, 25, 27, 81])
    assert field_elements(F) == reference.elements(F)


@pytest.mark.parametrize(("q", "implementation"), [(9, "pari_ffelt"), (8, "ntl")])
def test_every_field_implementation_gives_the_same_code(q, implementation):
    F = GF(q, "a", modulus=GF(q).modulus(), impl=implementation)
    B, expected = KautzSingletonCode(reed_solomon_code(F, 5, 2)), reference.net(q, 5)
    assert B.parity_check_matrix() == expected.parity_check_matrix()
    assert B.dimension() == B.length() - B.parity_check_matrix().rank()


@pytest.mark.parametrize(("q", "k"), [(2, 2), (4, 2), (4, 3), (5, 3), (7, 2)])
def test_doubly_extended_codes_are_mds(q, k):
    C = reed_solomon_code(q, q + 1, k)
    assert min(word.hamming_weight() for word in C if word) == q + 2 - k


@pytest.mark.parametrize(("q", "m", "rho"), [(2, 3, 1), (2, 3, 2), (3, 2, 2), (3, 3, 1), (5, 2, 1)])
def test_reed_muller_agrees_with_sage(q, m, rho):
    ours, theirs = reed_muller_code(q, m, rho), ReedMullerCode(GF(q), rho, m)
    assert (
        KautzSingletonCode(ours).codeword_matrix() == KautzSingletonCode(theirs).codeword_matrix()
    )


@pytest.mark.parametrize(("q", "m", "rho"), [(2, 2, 9), (3, 2, 3), (4, 2, 5), (4, 2, 0), (3, 3, 4)])
def test_reed_muller_dimension_counts_monomials(q, m, rho):
    monomials = sum(sum(e) <= rho for e in product(range(q), repeat=m))
    assert reed_muller_code(q, m, rho).dimension() == monomials


def test_all_polynomials_give_the_words_of_the_code_in_order():
    F = GF(4)
    polynomials = list(PolynomialRing(F, "x").polynomials(max_degree=2))
    random.Random(0).shuffle(polynomials)
    assert evaluation_words(polynomials, 4) == reference.net(4, 4, 3).codeword_matrix().columns()

    X, Y = PolynomialRing(GF(2), 2, "X,Y").gens()
    polynomials = [a + b * X + c * Y + d * X * Y for a, b, c, d in product(range(2), repeat=4)]
    words = evaluation_words(polynomials, [(0, 0), (1, 0), (0, 1), (1, 1)])
    assert words == KautzSingletonCode(reed_muller_code(2, 2, 2)).codeword_matrix().columns()


def test_nonlinear_subcode_is_hierarchical_in_any_order():
    F = GF(9)
    x = PolynomialRing(F, "x").gen()
    words = evaluation_words([f + c for f in (x, x**2, F.gen() * x**3) for c in F], 5)
    B = KautzSingletonCode(words)
    assert has_field_partition_property(words)
    assert B.parity_check_matrix() == reference.checks_of(F, words)
    assert binary_matrix(B.polynomial_parity_check_matrix(), (3, 3)) == B.parity_check_matrix()

    random.Random(1).shuffle(words)
    with pytest.raises(ValueError, match="hierarchical_form"):
        KautzSingletonCode(words).polynomial_parity_check_matrix()
    regrouped = KautzSingletonCode(words).hierarchical_form()
    assert regrouped.lifting_degrees() == (3, 3)
    assert set(regrouped.source_code()) == set(words)
    assert not has_field_partition_property(words[1:])
    with pytest.raises(ValueError, match="field partition property"):
        KautzSingletonCode(words[1:]).hierarchical_form()


@pytest.mark.parametrize("seed", range(20))
def test_partition_property_of_a_code_and_of_its_words(seed):
    C = reference.random_source(random.Random(seed), (2, 3, 4), 30)
    expected = vector(C.base_ring(), [1] * C.length()) in C
    assert has_field_partition_property(C) == has_field_partition_property(C.list()) == expected


def test_parameters_of_the_ethernet_code():
    F = GF(64)
    x = PolynomialRing(F, "x").gen()
    B = KautzSingletonCode(
        evaluation_words([F.gen() ** i * x + b for i in range(32) for b in F], 6)
    )
    assert (B.parity_check_matrix().dimensions(), B.dimension(), B.girth()) == (
        (384, 2048),
        1723,
        6,
    )


def test_multipliers_are_scaled_away():
    F = GF(8)
    points = field_elements(F)[:5]
    B = KautzSingletonCode(
        GeneralizedReedSolomonCode(points, 2, [F.gen() ** (i * i) for i in range(5)])
    )
    assert B.lifting_degrees() == ()
    assert B.hierarchical_form().parity_check_matrix() == reference.net(8, 5).parity_check_matrix()
    assert B.permutation_to(B.hierarchical_form()) is not None
    plain = LinearCode(matrix(F, B.source_code().generator_matrix()))
    assert KautzSingletonCode(plain).parity_check_matrix() == B.parity_check_matrix()


def orbit_leaders(F, n):
    """Close each n-set under generators of the group."""
    line = [*reference.elements(F), None]
    maps = [
        lambda x: x if x is None else x + 1,
        lambda x: x if x is None else x * F.multiplicative_generator(),
        lambda x: x if x is None else x ** F.characteristic(),
        lambda x: F(0) if x is None else (1 / x if x else None),
    ]
    tables = [[line.index(f(x)) for x in line] for f in maps]
    seen, leaders = set(), []
    for first in combinations(range(F.order()), n):
        if first not in seen:
            leaders.append(tuple(line[i] for i in first))
            orbit = [first]
            for members in orbit:
                images = {tuple(sorted(table[i] for i in members)) for table in tables} - seen
                seen |= images
                orbit += images
    return leaders


@pytest.mark.parametrize("q", [2, 4, 7, 8, 9, 11, 13, 16])
def test_point_classes_are_the_first_of_each_orbit(q):
    F = reference.random_field(random.Random(q), [q])
    for n in range(1, q + 1):
        assert point_classes(F, n) == orbit_leaders(F, n)
    assert point_classes(F, q + 1) == [(*reference.elements(F), Infinity)]
