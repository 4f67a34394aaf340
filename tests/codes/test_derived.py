import random

import pytest
import reference
from reference import net
from sage.coding.hamming_code import HammingCode
from sage.coding.linear_code import LinearCode
from sage.misc.persist import dumps, loads
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_hqc import CheckMatrixCode


@pytest.mark.parametrize("seed", range(30))
def test_derived_codes_are_those_of_sage(seed):
    chance = random.Random(seed)
    B = CheckMatrixCode(reference.random_checks(chance, chance.randint(5, 9), 16, 0.3))
    plain, places = LinearCode(B.generator_matrix()), chance.sample(range(16), chance.randint(0, 3))
    for ours, theirs in [
        (B.shortened(places), plain.shortened(places)),
        (B.punctured(places), plain.punctured(places)),
        (B.dual_code(), LinearCode(B.parity_check_matrix())),
    ]:
        assert isinstance(ours, CheckMatrixCode)
        assert ours.generator_matrix() == theirs.generator_matrix()
        assert (ours.parity_check_matrix() * theirs.generator_matrix().T).is_zero()
        assert loads(dumps(ours)).parity_check_matrix() == ours.parity_check_matrix()
        received = vector(GF(2), chance.choices([0, 1], k=int(ours.length())))
        nearest = min((received - word).hamming_weight() for word in theirs)
        assert (received - ours.decode_to_code(received)).hamming_weight() == nearest


def test_the_checks_stay_sparse():
    B = net(7, 4)
    H = B.parity_check_matrix()
    assert B.shortened([0]).parity_check_matrix() == H[:, 1:]
    row_weights = sorted(row.hamming_weight() for row in B.punctured([0]).parity_check_matrix())
    assert row_weights == [7] * 24 + [12] * 3
    assert B.dual_code().dual_code().parity_check_matrix() == H


def test_what_sages_derived_codes_offer_is_kept():
    B = net(4, 3)
    A = B.punctured([0, 5])
    assert (A.original_code(), A.punctured_positions()) == (B, {0, 5})
    assert A.structured_representation() == A
    assert A.encode(vector(GF(2), [1] * 8), encoder_name="PuncturedMatrix") in A
    assert A.random_element() in A
    assert A.decoder("OriginalCode").code() is A
    assert B.shortened([0]).decoder(maximum_error_weight=1).maximum_error_weight() == 1


def test_a_sage_code_becomes_one_of_ours():
    assert CheckMatrixCode(HammingCode(GF(2), 3)) == HammingCode(GF(2), 3)
    assert CheckMatrixCode(net(4, 3)).parity_check_matrix() == net(4, 3).parity_check_matrix()
    with pytest.raises(ValueError, match="not binary"):
        CheckMatrixCode(HammingCode(GF(3), 2))


@pytest.mark.parametrize("seed", range(16))
def test_equivalence_agrees_with_sage(seed):
    chance = random.Random(seed)
    H = reference.random_checks(chance, chance.randint(2, 6), 8)
    G = H if seed % 2 else reference.random_checks(chance, H.nrows(), 8)
    A, B = CheckMatrixCode(H), CheckMatrixCode(G.matrix_from_columns(chance.sample(range(8), 8)))
    ours, theirs = (LinearCode(code.generator_matrix()) for code in (A, B))
    expected = A.dimension() == B.dimension() and ours.is_permutation_equivalent(theirs, "verbose")
    assert A.is_permutation_equivalent(B) == A.is_permutation_equivalent(theirs) == bool(expected)
    if expected:
        _, permutation = A.is_permutation_equivalent(B, "verbose")
        assert ours.permuted_code(permutation) == ours.permuted_code(expected[1])


def test_equivalence_beyond_listing_is_decided_or_refused():
    A, B = net(7, 4), net(7, [1, 3, 5, 0])
    assert A.is_permutation_equivalent(B)
    assert not A.is_permutation_equivalent(net(7, [0, 1, 2, 4]))
    with pytest.raises(ValueError, match="at most 20"):
        A.is_permutation_equivalent(CheckMatrixCode(B))
