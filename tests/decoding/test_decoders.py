import random
from itertools import combinations

import pytest
import reference
from reference import net
from sage.coding.bch_code import BCHCode
from sage.coding.channel import StaticErrorRateChannel
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCode
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_hqc import CheckMatrixCode, ChenBaiWangCode, reed_solomon_code

NAMES = ["MajorityLogic", "BitFlipping", "BeliefPropagation"]
# Its Tanner graph is a tree, on which belief propagation is exact.
TREE = [[1, 1, 1, 0, 0, 0, 0], [0, 0, 1, 1, 1, 0, 0], [0, 0, 0, 0, 1, 1, 1]]


def error(B, support):
    return vector(GF(2), [int(j in support) for j in range(B.length())])


@pytest.mark.parametrize(("q", "n"), [(3, 2), (4, 3), (4, 4), (4, 5), (5, 4), (5, 5), (7, 6)])
def test_majority_logic_corrects_every_pattern_within_its_radius(q, n):
    B = net(q, n)
    decoder, word = B.decoder("MajorityLogic"), sum(B.gens()[::2])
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


def test_the_default_is_iterative_where_a_table_is_no_better():
    assert net(17, 8).decoder() == net(17, 8).decoder("MajorityLogic")
    assert net(5, 4, 3).decoder() == net(5, 4, 3).decoder("BitFlipping")
    assert net(3, 3, 3).decoder(iterations=3) == net(3, 3, 3).decoder("BitFlipping", 3)
    assert net(5, 4).decoder() != net(5, 4).decoder("BitFlipping")


@pytest.mark.parametrize(
    ("B", "d"),
    [
        (ChenBaiWangCode(reed_solomon_code(5, 2, 2)), 3),
        (CheckMatrixCode(BCHCode(GF(2), 15, 5)), 5),
        (net(5, 4), 8),
        (net(7, 3), 6),
    ],
)
def test_the_default_corrects_half_the_distance(B, d):
    decoder, word = B.decoder(), B.gens()[0]
    assert decoder.decoding_radius() == (d - 1) // 2
    for weight in range((d + 1) // 2):
        for support in combinations(range(B.length()), weight):
            assert decoder.decode_to_code(word + error(B, support)) == word


@pytest.mark.parametrize("seed", range(20))
def test_a_small_table_finds_a_nearest_word(seed):
    chance = random.Random(seed)
    B = CheckMatrixCode(reference.random_checks(chance, chance.randint(3, 11), 13, 0.35))
    words, decoder = B.list(), B.decoder("Table")
    assert decoder.decoding_radius() == (min(w.hamming_weight() for w in words if w) - 1) // 2
    for _ in range(10):
        received = error(B, chance.sample(range(13), 5))
        nearest = min((received - word).hamming_weight() for word in words)
        assert (received - decoder.decode_to_code(received)).hamming_weight() == nearest


def test_bit_flipping_corrects_every_pattern_within_its_radius():
    B = net(5, 4)
    decoder = B.decoder("BitFlipping")
    assert (decoder.decoding_radius(), B.decoder("BitFlipping", 1).decoding_radius()) == (2, 1)
    assert all(decoder.decode_to_code(error(B, pair)) == 0 for pair in combinations(range(25), 2))


def test_redundant_checks_do_not_disturb_sages_syndrome_decoder():
    B = net(4, 3)
    ours, theirs = B.decoder("Syndrome"), LinearCode(B.generator_matrix()).decoder("Syndrome")
    assert ours.code() is B
    assert len(ours.syndrome_table()) == len(theirs.syndrome_table()) == 2**8
    assert ours.decoding_radius() == theirs.decoding_radius()
    assert ours.decoder_type() == theirs.decoder_type()
    assert all(ours.decode_to_code(word + error(B, [3])) == word for word in B)
    assert loads(dumps(ours)) == ours


@pytest.mark.parametrize("name", ["BitFlipping", "BeliefPropagation"])
@pytest.mark.parametrize("iterations", [2**31, 2**70, 1e3])
def test_any_number_of_iterations(name, iterations):
    B = net(5, 4)
    assert B.decode_to_code(error(B, [1]), name, iterations=iterations) == 0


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
