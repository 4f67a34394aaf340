"""The kernel's simulations, against a plain decoder, formulas and published curves."""

import csv
import math
import os
from itertools import product
from pathlib import Path

import numpy as np
import plain_decoder
import pytest
import reference
from reference import net
from scipy.stats import binomtest, chisquare, norm

from sage_hqc import CheckMatrixCode, read_code, simulate
from sage_hqc.codes.base import facts_of
from sage_hqc.codes.kernel_decoders import kernel_decoder_of
from sage_hqc.decoding.peeling import peel
from sage_hqc.kernel import _kernel
from sage_hqc.simulation.frames import Noise, run_kernel_batch

KINDS = list(product(["sum-product", "min-sum"], ["flooding", "layered"]))
B = net(11, 4)
H = reference.array(B.parity_check_matrix())
SURE = {"frame_errors": 3000, "confidence": 0.9999}


def received(code, noise, count):
    """Return the ratios of the kernel's first frames, in columns."""
    ratios = _kernel.received(facts_of(code).engine.handle, noise.for_kernel(), 0, count)
    return np.frombuffer(ratios).reshape(count, -1).T


def wrong_bits(decoder, noise, count):
    frames, bits = run_kernel_batch(kernel_decoder_of(decoder), noise, 0, count, count, 2)
    return np.bincount(frames, bits, count)


@pytest.mark.parametrize(("method", "schedule"), KINDS)
@pytest.mark.kernel
def test_each_frame_ends_as_in_a_plain_decoder(method, schedule, instruction_set):
    options, noise = {"method": method, "schedule": schedule, "iterations": 10}, Noise("awgn", 0.7)
    expected = plain_decoder.decode(H, received(B, noise, 1000), **options).sum(axis=0)
    found = wrong_bits(B.decoder("BeliefPropagation", **options), noise, 1000)
    assert np.count_nonzero(expected) > 100
    # Rounding to 16 bits tips a few frames that end in the last round.
    assert np.count_nonzero((found > 0) != (expected > 0)) <= (25 if method == "min-sum" else 0)
    assert found.sum() == pytest.approx(expected.sum(), rel=0.05 if method == "min-sum" else 0.001)


@pytest.mark.parametrize(("method", "schedule"), KINDS)
def test_no_thread_or_instruction_set_changes_a_result(method, schedule):
    def run(threads):
        options = {"method": method, "schedule": schedule, "threads": threads, "osd_order": 1}
        return simulate(B, [2, 3], "awgn", "BeliefPropagation", frame_errors=30, **options)

    expected = run(1)
    for name in reversed(_kernel.instruction_sets()):
        _kernel.use_instruction_set(name)
        assert run(3) == expected


def test_ordered_statistics_ends_each_frame_as_on_a_single_word():
    decoder, noise = B.decoder("BeliefPropagation", iterations=3, osd_order=4), Noise("awgn", 0.8)
    expected = [decoder.decode_to_code(word).hamming_weight() for word in received(B, noise, 80).T]
    assert list(wrong_bits(decoder, noise, 80)) == expected
    assert np.count_nonzero(expected) > 5


def test_peeling_ends_each_frame_as_on_a_single_word():
    facts, noise = facts_of(B), Noise("bec", 0.25, punctured=(3, 4))
    erasures = np.abs(received(B, noise, 300)).T < 1
    expected = [peel(facts.checks, facts.by_column, e & False, e)[1].sum() for e in erasures]
    assert list(wrong_bits(B.decoder("Peeling"), noise, 300)) == expected
    assert erasures[:, 3:5].all()
    assert 20 < np.count_nonzero(expected) < 280


@pytest.mark.parametrize(("method", "schedule"), KINDS)
@pytest.mark.parametrize(
    ("channel", "parameter", "punctured"), [("bsc", 0.05, 0), ("bec", 0.24, 0), ("bsc", 0.03, 11)]
)
@pytest.mark.kernel
def test_the_zero_word_stands_for_all(method, schedule, channel, parameter, punctured):
    chance, G, frames = np.random.default_rng(0), reference.array(B.generator_matrix()), 1500
    sent = G.T @ chance.integers(2, size=(len(G), frames)) % 2
    is_hit = chance.random(sent.shape) < parameter
    size = math.log(1 / parameter - 1)
    ratios = (1 - 2 * sent) * (
        np.where(is_hit, -size, size) if channel == "bsc" else np.where(is_hit, 0, 1e4)
    )
    ratios[:punctured] = 0
    options = {"method": method, "schedule": schedule, "iterations": 10}
    errors = (plain_decoder.decode(H, ratios, **options) != sent).any(axis=0).sum()
    (point,) = simulate(
        B, [parameter], channel, "BeliefPropagation", punctured=range(punctured), **options, **SURE
    )
    assert 100 < errors < 1000
    assert binomtest(int(errors), frames, point.frame_error_rate).pvalue > 1e-3


@pytest.mark.parametrize("method", ["sum-product", "min-sum"])
@pytest.mark.parametrize("channel", ["bsc", "bec"])
def test_a_tie_is_lost_half_the_time(method, channel):
    code, options = CheckMatrixCode([[1, 1]]), {"method": method, "scale": 1, "osd_order": 0}
    (point,) = simulate(code, [0.2], channel, "BeliefPropagation", **options, **SURE)
    low, high = point.frame_interval
    assert low < {"bsc": 0.2**2 + 0.2 * 0.8, "bec": 0.2**2 / 2}[channel] < high


def test_the_noise_is_gaussian_far_into_its_tails():
    samples = received(CheckMatrixCode([[0] * 1000]), Noise("awgn", 1), 2000).ravel() / 2 - 1
    # The samples are 1/32 apart, and none lies on an edge.
    edges = np.array([-np.inf, *np.arange(-4, 4.1, 0.5), np.inf])
    counts = np.histogram(samples, edges)[0]
    assert chisquare(counts, np.diff(norm.cdf(edges)) * len(samples)).pvalue > 1e-3
    # An error here takes 5 standard deviations.
    code, decibels = CheckMatrixCode([[0] * 4000]), 10 * math.log10(25 / 2)
    options = {"method": "min-sum", "frame_errors": 60, "confidence": 0.999}
    low, high = simulate(code, [decibels], "awgn", "BeliefPropagation", **options)[0].bit_interval
    assert low < norm.sf(5) < high


def test_punctured_bits_do_not_count_in_the_rate():
    code = CheckMatrixCode([[1, 1, 0], [0, 1, 1]])
    (point,) = simulate(code, [2], "awgn", "BeliefPropagation", punctured=[0], **SURE)
    assert point.frame_interval[0] < norm.sf(math.sqrt(2 * 10**0.2)) < point.frame_interval[1]


def test_heavy_columns_do_not_overflow():
    for weight in (14, 40):
        code, noise = CheckMatrixCode([[1, 1]] * weight + [[0, 0]]), Noise("awgn", 0.8)
        options = {"method": "min-sum", "schedule": "layered", "scale": 1, "iterations": 3}
        found = wrong_bits(code.decoder("BeliefPropagation", **options), noise, 2000)
        sums = received(code, noise, 2000).sum(axis=0)
        assert np.array_equal((found > 0)[sums != 0], (sums < 0)[sums != 0])


def published_points():
    path = Path(os.environ.get("SAGE_HQC_CURVES", ""))
    rows = csv.DictReader(path.read_text().splitlines(), delimiter="\t") if path.is_file() else ()
    # The curve of AR4JA is from a weaker rule, so the benchmark checks that code against ldpc.
    return [r for r in rows if float(r["frame_error_rate"]) > 4e-3 and "AR4JA" not in r["matrix"]]


@pytest.mark.parametrize("row", published_points(), ids=lambda row: " ".join(row.values()))
def test_published_error_rates(row):
    code = read_code(Path(os.environ["SAGE_HQC_MATRICES"], Path(row["matrix"]).name))
    (point,) = simulate(
        code,
        [float(row["parameter"])],
        row["channel"],
        "BeliefPropagation",
        method=row["method"],
        schedule=row["schedule"],
        scale=float(row["scale"] or 1),
        iterations=int(row["iterations"]),
        frame_errors=100,
    )
    # Both are counts of about 100 errors, and theirs only of those in information bits.
    assert 0.6 < point.frame_error_rate / float(row["frame_error_rate"]) < 1.7


def test_a_check_of_hundreds_of_columns():
    code, noise = CheckMatrixCode([[1] * 300]), Noise("awgn", 0.35)
    expected = plain_decoder.decode(np.ones((1, 300)), received(code, noise, 100), iterations=1)
    found = wrong_bits(code.decoder("BeliefPropagation", iterations=1), noise, 100)
    assert list(found) == list(expected.sum(axis=0))
    # With so little signal, all the odds are near 1.
    assert 0.4 < simulate(code, [-20], "awgn", "BeliefPropagation")[0].bit_error_rate < 0.48
