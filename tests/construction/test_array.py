import random

import pytest
import reference
from reference import net
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing as Zmod

from sage_hqc import ArrayCode, CheckMatrixCode


@pytest.mark.parametrize("seed", range(40))
def test_the_matrix_follows_the_definition(seed):
    chance = random.Random(seed)
    R = reference.random_field(chance, [3, 4, 5, 8, 9]) if seed % 2 else Zmod(chance.randint(3, 10))
    elements, q = reference.elements(R) if seed % 2 else list(R), R.order()
    points, slopes = (chance.sample(elements, chance.randint(1, min(q, 4))) for _ in range(2))
    mask = [[int(seed % 3 > 0 or chance.random() < 0.7) for _ in slopes] for _ in points]
    B = ArrayCode(R, points, slopes, None if seed % 3 else mask)
    assert not {"terms", "checks"} & set(vars(B._facts))
    H = reference.bits(
        [keep and m * x + b == s for m, keep in zip(slopes, row) for b in elements]
        for x, row in zip(points, mask)
        for s in elements
    )
    assert B.parity_check_matrix() == loads(dumps(B)).parity_check_matrix() == H
    assert B.lifting_degrees() == (R.characteristic(),) * R.degree()
    assert B.minimum_distance() == CheckMatrixCode(H).minimum_distance("brouwer-zimmermann")


@pytest.mark.parametrize(("q", "n"), [(4, 3), (8, 5), (9, 4), (13, 5)])
def test_all_slopes_give_construction_1(q, n):
    A, B = ArrayCode(q, n), net(q, n)
    assert A.parity_check_matrix() == B.parity_check_matrix()
    assert (A.dimension(), A.minimum_distance()) == (B.dimension(), B.minimum_distance())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((7, [0, 8, 1]), "points must be distinct, but 1"),
        ((Zmod(6), 2, [2, 8]), "slopes must be distinct, but 2"),
        ((7, 2, 3, [[1, 1], [1, 0]]), "mask is 2 x 2.*3 slopes"),
        ((7, 1, 2, matrix([[1, 2]])), "mask must be"),
        ((15, 2), r"Zmod\(15\)"),
        ((GF(4), 5), "too many points"),
        ((2**13, 2), "past the limit"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        ArrayCode(*arguments)
