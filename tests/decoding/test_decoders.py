import random
import sys
from itertools import combinations

import numpy as np
import pytest
import reference
from reference import net
from sage.coding.channel import StaticErrorRateChannel
from sage.coding.decoder import DecodingError
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_hqc import CheckMatrixCode

NAMES = ["MajorityLogic", "BitFlipping", "BeliefPropagation"]
# Its Tanner graph is a tree, on which belief propagation is exact.
TREE = [[1, 1, 1, 0, 0, 0, 0], [0, 0, 1, 1, 1, 0, 0], [0, 0, 0, 0, 1, 1, 1]]


def error(B, support):
    return vector(GF(2), [int(j in support) for j in range(B.length())])


@pytest.mark.parametrize(("q", "n"), [(3, 2), (4, 3), (4, 4), (4, 5), (5, 4), (5, 5), (7, 6)])
def test_majority_logic_corrects_every_pattern_within_its_radius(q, n):
    B = net(q, n)
    decoder, word = B.decoder(), sum(B.gens()[::2])
    assert decoder.decoding_radius() == n // 2
    for weight in range(n // 2 + 1):
        for support in combinations(range(q**2), weight):
            received = word.__copy__()
            for place in support:
                received[place] += 1
            assert decoder.decode_to_code(received) == word


def test_the_radius_allows_for_overlaps():
    B = net(4, 4, 3)
    decoder = B.decoder("MajorityLogic")
    assert decoder.decoding_radius() == 1
    assert all(decoder.decode_to_code(error(B, [j])) == 0 for j in range(64))


def test_the_default_depends_on_four_cycles():
    assert net(5, 4).decoder() == net(5, 4).decoder("MajorityLogic")
    assert net(5, 4, 3).decoder() == net(5, 4, 3).decoder("BitFlipping")
    assert net(5, 4).decoder() != net(5, 4).decoder("BitFlipping")


@pytest.mark.parametrize("name", NAMES)
def test_messages_survive_sages_channel(name):
    set_random_seed(0)
    B = net(7, 6)
    channel = StaticErrorRateChannel(B.ambient_space(), 3)
    for _ in range(20):
        message = B.encoder().message_space().random_element()
        assert B.decode_to_message(channel(B.encode(message)), name) == message
        assert B.decoder(name).decode_to_message(channel(B.encode(message))) == message
    assert loads(dumps(B.decoder(name))) == B.decoder(name)


@pytest.mark.parametrize("name", NAMES)
def test_the_outcome_is_a_codeword_or_a_decoding_error(name):
    B, chance, outcomes = net(7, 4), random.Random(0), set()
    for weight in list(range(12)) * 5:
        received = error(B, chance.sample(range(49), weight))
        kept = received.__copy__()
        try:
            outcomes.add(B.decode_to_code(received, name) in B)
        except DecodingError:
            outcomes.add("failure")
        assert received == kept
    assert outcomes == {True, "failure"}


def test_bit_flipping_corrects_more_than_one_round_does():
    B, chance = net(13, 6), random.Random(0)
    words = [error(B, chance.sample(range(169), 6)) for _ in range(50)]

    def successes(name):
        count = 0
        for word in words:
            try:
                count += B.decode_to_code(word, name) == 0
            except DecodingError:
                continue
        return count

    assert successes("BitFlipping") > successes("MajorityLogic") + 10


@pytest.mark.parametrize("method", ["sum-product", "min-sum"])
def test_soft_input_finds_the_likeliest_word_on_a_tree(method):
    B, chance = CheckMatrixCode(TREE), np.random.default_rng(0)
    words = np.array([[int(x) for x in word] for word in B])
    for _ in range(100):
        sent = words[chance.integers(len(words))]
        ratios = (1 - 2 * sent) * chance.uniform(4, 6, 7)
        ratios[chance.integers(7)] *= -0.2
        likeliest = words[(words @ ratios).argmin()]
        assert list(B.decode_to_code(ratios, "BeliefPropagation", method=method)) == list(likeliest)


def test_soft_input_does_not_linger_in_the_decoder():
    B = net(7, 6)
    decoder = B.decoder("BeliefPropagation")
    assert decoder.decode_to_code([-0.1] * 9 + [float("inf")] * 40) == 0
    assert decoder.decode_to_code(error(B, [20, 30, 40])) == 0


@pytest.mark.parametrize("order", [0, 3, 1000])
def test_ordered_statistics_always_gives_a_codeword(order):
    chance = np.random.default_rng(order)
    for B in (
        net(7, 4),
        net(5, 6),
        CheckMatrixCode(reference.random_checks(random.Random(0), 9, 12)),
    ):
        for scale in [0.01, 1, 50] * 8:
            ratios = scale * chance.normal(0.5, 1, int(B.length()))
            assert (
                B.decode_to_code(ratios, "BeliefPropagation", iterations=20, osd_order=order) in B
            )


def test_without_ldpc_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "ldpc", None)
    with pytest.raises(ImportError, match=r"\[decoding\]"):
        net(5, 3).decoder("BeliefPropagation")
