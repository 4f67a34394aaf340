"""The constructions and the structure of large matrices, against plain Sage where it can follow."""

from functools import partial

import numpy as np
from measuring import against, code, in_new_process, report, timed
from scipy.sparse import coo_matrix

from sage_hqc import (
    CheckMatrixCode,
    HierarchicalQuasiCyclicCode,
    KautzSingletonCode,
    binary_matrix,
    field_elements,
    point_classes,
    polynomial_matrix,
    reed_muller_code,
    reed_solomon_code,
)

# isort: split
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

FIRST_CALL = """
import re, time
from sage_hqc import *
def megabytes(field):
    return int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
idle, start = megabytes("VmRSS"), time.perf_counter()
KautzSingletonCode(reed_solomon_code(256, 256, 2)).{}()
print(time.perf_counter() - start, megabytes("VmHWM") - idle)
"""


def by_the_definition(C):
    index = {x: i for i, x in enumerate(field_elements(C.base_ring()))}
    H = matrix(GF(2), C.length() * len(index), C.cardinality())
    for column, word in enumerate(C):
        for j, x in enumerate(word):
            H[j * len(index) + index[x], column] = 1
    return H


def growth(name, work, small, large, outputs):
    first, second = (timed(lambda case=case: work(*case), 5)[0] for case in (small, large))
    report(name, second, f"{second / first:.1f}x the time for {outputs:.1f}x the output")


def construction():
    """dimension, polynomial matrix and H"""
    for method in ("dimension", "polynomial_parity_check_matrix"):
        seconds, megabytes = in_new_process(FIRST_CALL.format(method))
        report(f"[256,2]_256 {method}", seconds, f"{megabytes:.0f} MB above an idle Sage")

    seconds, _ = timed(lambda: code(128, 128).dimension(), 3)
    peer, _ = timed(lambda: code(128, 128).parity_check_matrix().rank())
    report("[128,2]_128 dimension", seconds, against("elimination", peer, seconds))

    seconds, _ = timed(lambda: code(27, 4, 3).parity_check_matrix(), 5)
    peer, _ = timed(lambda: by_the_definition(reed_solomon_code(27, 4, 3)), 3)
    report("H, 108 x 19683", seconds, against("a loop in Sage", peer, seconds))

    def polynomial(q, n):
        return code(q, n).polynomial_parity_check_matrix()

    growth("polynomial matrix, 640 x 1024", polynomial, (256, 256), (1024, 640), 10)
    growth("H, 756 x 19683", lambda n: code(27, n, 3).parity_check_matrix(), (3,), (28,), 28 / 3)


def structure():
    """recovery, girth, equivalence and higher dimensions"""
    chance, x = np.random.default_rng(0), PolynomialRing(GF(2), "x").gen()
    P = matrix(12, 20, lambda j, i: x ** int(chance.integers(512)) * int((i + j) % 4 == 0))
    H = binary_matrix(P, 512)
    report("polynomial_matrix, 6144 x 10240", timed(lambda: polynomial_matrix(H), 3)[0])

    report("girth, [64,2]_64", timed(lambda: code(64, 64).girth(), 3)[0])
    for rows in (3000, 30000, 120000):
        ones = [chance.choice(rows, 6, replace=False) for _ in range(10000)]
        H = coo_matrix((np.ones(60000), (np.ravel(ones), np.repeat(np.arange(10000), 6))))
        seconds, girth = timed(lambda H=H: CheckMatrixCode(H).girth(), 3)
        peer, _ = timed(CheckMatrixCode(H).tanner_graph().girth)
        report(f"girth {girth}, random {rows} x 10000", seconds, against("Sage", peer, seconds))

    codes = [code(16, points) for points in point_classes(16, 8)]
    slowest = max(timed(lambda B=B: codes[0].permutation_to(B))[0] for B in codes)
    report("permutation_to, slowest of [8,2]_16", slowest)

    def reed_muller():
        return KautzSingletonCode(reed_muller_code(4, 2, 2)).minimum_distance()

    points = [field_elements(27)[i] for i in (1, 6, 14, 19)]
    report("distance, RM(4,2,2)", timed(reed_muller, 3)[0])
    report("distance, [4,3]_27", timed(lambda: code(27, points, 3).minimum_distance(), 3)[0])


def dimension():
    """gcds against dense elimination, for a 4 x 8 matrix of monomials"""
    chance = np.random.default_rng(0)
    for size in (150, 1500, 15000):
        make = partial(
            HierarchicalQuasiCyclicCode.from_shifts, chance.integers(size, size=(4, 8)), size
        )
        seconds, K = timed(lambda make=make: make().dimension(), 3)
        peer, rank = timed(lambda make=make: make().parity_check_matrix().rank())
        if 8 * size - rank != K:
            raise RuntimeError(f"the dimension is {K}, but elimination gives {8 * size - rank}")
        report(f"length {8 * size}", seconds, against("elimination", peer, seconds))
