"""The distance searches, against Sage's own and against themselves on one thread."""

import os
import resource
import signal
import statistics
import threading
import time

import numpy as np
from measuring import against, code, peer_distance, report, timed

from sage_hqc import (
    CheckMatrixCode,
    paper_table,
    parameter_table,
    point_classes,
)

# The right shifts of the circulants in two standard codes.
TANNER = [[[5**j * 2**i] for i in range(5)] for j in range(3)]
CCSDS = [
    [[0, 7], [2], [14], [6], [], [0], [13], [0]],
    [[6], [0, 15], [0], [1], [0], [], [0], [7]],
    [[4], [1], [0, 15], [14], [11], [0], [], [3]],
    [[0], [1], [9], [0, 13], [14], [1], [0], []],
]


def circulants(shifts, size):
    def block(entry):
        return sum((np.roll(np.eye(size), s, axis=1) for s in entry), np.zeros((size, size)))

    return np.block([[block(entry) for entry in row] for row in shifts])


def race(name, make_code, repeats):
    """Time the making of a new code and its distance, and check both peers against it."""
    seconds, distance = timed(lambda: make_code().minimum_distance(), repeats)
    notes = [f"d = {distance}"]
    for peer, algorithm in (("Sage", None), ("GUAVA", "guava")):
        peer_seconds, answer = peer_distance(make_code(), algorithm)
        if answer not in (None, distance):
            raise RuntimeError(f"{name}: we find {distance}, but {peer} finds {answer}")
        notes.append(against(peer, peer_seconds, seconds, capped=answer is None))
    report(name, seconds, *notes)


def table_rows():
    """the rows of Table 1 with K >= 16"""
    for row in paper_table():
        if row.dimension >= 16:
            name = f"[{row.n},2]_{row.q} -> [{row.length},{row.dimension}]"
            race(name, lambda row=row: code(row.q, row.points), 9)


def other_codes():
    """codes from a bare matrix"""
    matrices = {
        "Tanner [155,64]": circulants(TANNER, 31),
        "CCSDS [128,64]": circulants(CCSDS, 16),
        "random [128,64]": np.c_[np.eye(64), np.random.default_rng(0).integers(2, size=(64, 64))],
    }
    for name, H in matrices.items():
        race(name, lambda H=H: CheckMatrixCode(H), 3)


def threads():
    """two threads against one"""
    ratios = []
    for q, n in ((17, 7), (17, 8), (17, 11), (19, 6), (23, 6)):
        points = point_classes(q, n)[0]
        pairs = [
            [timed(lambda: code(q, points).minimum_distance(threads=t))[0] for t in (1, 2)]  # noqa: B023
            for _ in range(3)
        ]
        one, two = map(statistics.median, zip(*pairs))
        ratios.append(one / two)
        report(f"[{n},2]_{q} on 0..{n - 1}", two, against("one thread", one, two))
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}x")


def sweep():
    """all classes with 3 <= q <= 16"""
    seconds, table = timed(lambda: parameter_table([3, 4, 5, 7, 8, 9, 11, 13, 16]), 3)
    report(f"{len(table)} classes", seconds)


def order_17():
    """all classes with q = 17, at 15 s each"""
    seconds, table = timed(lambda: parameter_table([17], seconds=15))
    exact = sum(row.lower == row.upper for row in table)
    report(f"{len(table)} classes", seconds, f"{exact} exact")


def long_runs():
    """the wait after Ctrl-C, and the peak memory"""
    waits, sent = [], []

    def interrupt():
        sent.append(time.perf_counter())
        os.kill(os.getpid(), signal.SIGINT)

    for q, n in ((17, 9), (23, 12), (32, 20), (53, 30)):
        for algorithm in (None, "shortening", "clusters", "brouwer-zimmermann"):
            (timer := threading.Timer(2, interrupt)).start()
            try:
                code(q, n).minimum_distance(algorithm, progress=False)
            except KeyboardInterrupt:
                waits.append(time.perf_counter() - sent[-1])
            finally:
                timer.cancel()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    report(f"longest of {len(waits)} waits", max(waits), f"{peak:.0f} MB with Sage")
