"""Simulations, against the package ldpc and the reference program lanes, and published curves."""

import csv
import time

import numpy as np
from measuring import in_new_process, report, timed
from standards import code_file, peer, wimax

from sage_hqc import read_code, simulate
from sage_hqc.codes.base import facts_of

ROUNDS, SECONDS = 30, 3
MEMORY = """
import re, numpy, sage_hqc
chance = numpy.random.default_rng(0)
table = numpy.where(chance.random((90, 180)) < 0.039, chance.integers(360, size=(90, 180)), -1)
B = sage_hqc.HierarchicalQuasiCyclicCode.from_shifts(table, 360)
sage_hqc.simulate(B, [2], "awgn", "BeliefPropagation", max_frames=64, iterations=10)
# getrusage would report the peak of the parent process.
print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""


def megabits(B, decibels, threads=1, **options):
    """Return the coded Mb/s of a whole simulation that takes a few seconds."""

    def run(frames):
        limits = {"max_frames": frames, "frame_errors": frames, "iterations": ROUNDS}
        arguments = (B, [decibels], "awgn", "BeliefPropagation")
        return timed(lambda: simulate(*arguments, threads=threads, **limits, **options))[0]

    run(1)
    frames = int(SECONDS * 3000 / run(3000))
    return frames * int(B.length()) / run(frames) / 1e6


def ldpc_run(B, decibels, method, seconds, rounds=ROUNDS, sent=None):
    """Return the Mb/s and the frame error rate of the same simulation with ldpc and NumPy."""
    from ldpc import BpDecoder
    from scipy.sparse import csr_matrix

    H, length = csr_matrix(facts_of(B).checks.to_scipy(), dtype=np.uint8), int(B.length())
    sent, chance = sent or length, np.random.default_rng(0)
    deviation = (2 * int(B.dimension()) / sent * 10 ** (decibels / 10)) ** -0.5
    name = {"sum-product": "product_sum", "min-sum": "minimum_sum"}[method]
    decoder = BpDecoder(H, error_rate=0.1, max_iter=rounds, bp_method=name, ms_scaling_factor=0.75)
    frames, errors, start = 0, 0, time.perf_counter()
    while time.perf_counter() < start + seconds:
        ratios = 2 * chance.normal(1, deviation, length) / deviation**2
        ratios[sent:] *= 1e-9
        bits = (ratios < 0).astype(np.uint8)
        decoder.update_channel_probs(1 / (1 + np.exp(np.abs(ratios))))
        frames, errors = frames + 1, errors + (decoder.decode(H @ bits % 2) != bits).any()
    return frames * length / (time.perf_counter() - start) / 1e6, errors / frames


def speed():
    """Mb/s of coded bits in a whole simulation, on one thread"""
    ethernet = read_code(code_file("10GBPS-ETHERNET_ALT_1723_2048.alist"))
    for name, B, decibels in (("10GBASE-T", ethernet, 4), ("WiMAX 576", wimax(576), 2.5)):
        layered = {"method": "min-sum", "schedule": "layered"}
        command = f"lanes {float(B.rate())} {decibels} 6 {ROUNDS} {SECONDS}"
        ours = megabits(B, decibels, **layered)
        rows = [
            ("layered min-sum", ours, "lanes", float(peer(command, B)[1][2])),
            ("two threads", megabits(B, decibels, 2, **layered), "one", ours),
        ]
        for method in ("min-sum", "sum-product"):
            theirs, _ = ldpc_run(B, decibels, method, SECONDS)
            rows += [(f"flooding {method}", megabits(B, decibels, method=method), "ldpc", theirs)]
        for work, ours, other, theirs in rows:
            print(f"{name}, {work:<24}{ours:7.1f}   {other} {theirs:.3g} = {ours / theirs:.3g}x")


def extremes():
    """ordered statistics on a long code, and the memory at length 64,800"""
    options = {"osd_order": 10, "max_frames": 100, "threads": 1}
    seconds, _ = timed(lambda: simulate(wimax(2304), [0], "awgn", "BeliefPropagation", **options))
    report("WiMAX 2304, a frame with order 10", seconds / 100)
    print(f"length 64,800: {in_new_process(MEMORY)[0]:.0f} MB at most, with Sage")


def curves():
    """frame error rates against published ones, each to 50 errors or 10^7 frames"""
    for row in csv.DictReader(code_file("curves.tsv").read_text().splitlines(), delimiter="\t"):
        name, decibels = row["matrix"].split("/")[-1], float(row["parameter"])
        B, rounds = read_code(code_file(name)), int(row["iterations"])
        sent = int(B.length()) - 2048 * name.startswith("AR4JA")
        options = {"method": row["method"], "schedule": row["schedule"], "iterations": rounds}
        options |= {"scale": float(row["scale"] or 1), "punctured": range(sent, B.length())}
        options |= {"frame_errors": 50, "max_frames": 10**7}
        seconds, (point,) = timed(
            lambda: simulate(B, [decibels], "awgn", "BeliefPropagation", **options)  # noqa: B023
        )
        notes = [
            "{:.2e}..{:.2e}".format(*point.frame_interval),
            f"published {row['frame_error_rate']}",
        ]
        if sent < B.length() and point.frame_error_rate > 0.05:
            notes += [f"ldpc {ldpc_run(B, decibels, row['method'], 40, rounds, sent)[1]:.1e}"]
        report(f"{name[:14]} {row['method']} {decibels} dB", seconds, *notes)
