"""
The codes of standards, against short reference programs.

Their files and the programs' sources are not ours to keep, so the folders are arguments of run.py.
"""

import statistics
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import measuring
import numpy as np
from measuring import against, report, timed

from sage_hqc import HierarchicalQuasiCyclicCode, best_points, binary_matrix, read_code

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

x, y = GF(2)["x", "y"].gens()
# From Bravyi, Cross, Gambetta, Maslov, Rall and Yoder: the degrees, A and B.
BICYCLES = {
    144: ((12, 6), x**3 + y + y**2, y**3 + x + x**2),
    288: ((12, 12), x**3 + y**2 + y**7, y**3 + x + x**2),
    360: ((30, 6), x**9 + y + y**2, y**3 + x**25 + x**26),
}
_SCRATCH = tempfile.TemporaryDirectory()


def code_file(name):
    for folder in measuring.code_folders:
        if (folder / name).exists():
            return folder / name
    raise measuring.Missing(f"no folder in --codes has {name}")


def ethernet():
    return read_code(code_file("10GBPS-ETHERNET_ALT_1723_2048.alist"))


def wimax(length):
    size, shifts = length // 24, np.loadtxt(code_file("wimax_half.txt"), int)
    return HierarchicalQuasiCyclicCode.from_shifts(
        np.where(shifts < 0, -1, shifts * size // 96), size
    )


def tanner():
    return HierarchicalQuasiCyclicCode.from_shifts(
        [[5**j * 2**i for i in range(5)] for j in range(3)], 31
    )


def bicycle(length):
    """Return the code of H_X, and H_Z."""
    (first, second), A, B = BICYCLES[length]
    A_T, B_T = (f(x ** (first - 1), y ** (second - 1)) for f in (A, B))
    return HierarchicalQuasiCyclicCode([[A, B]], (first, second)), binary_matrix(
        [[B_T, A_T]], (first, second)
    )


@cache
def compiled(name):
    source = measuring.peer_folder and measuring.peer_folder / f"{name}.cpp"
    if not (source and source.exists()):
        raise measuring.Missing(f"the folder --peers has no {name}.cpp")
    program = Path(_SCRATCH.name, name)
    subprocess.check_call(["g++", "-O3", "-march=native", "-w", source, "-o", program])
    return program


def peer(command, B, tests=()):
    """Return the seconds and the last line of a reference program, which knows the orbits of B."""
    name, *arguments = command.split()
    if B.lifting_degrees():
        order, block = range(B.length()), np.prod(B.lifting_degrees())
    else:
        orbits = np.loadtxt(code_file("ethernet_orbits.txt"), int)
        order, block = orbits.ravel(), orbits.shape[1]
    place = np.argsort(order)
    rows = [place[row.support()].tolist() for row in B.parity_check_matrix()]
    lines = [
        [len(rows), B.length(), block],
        *([len(r), *r] for r in rows),
        [len(tests)],
        *([len(t), *t] for t in tests),
    ]
    text, program = "\n".join(" ".join(map(str, line)) for line in lines), compiled(name)
    seconds, output = timed(
        lambda: subprocess.check_output([program, *arguments], input=text, text=True)
    )
    return seconds, output.splitlines()[-1].split()


def require(agrees, what):
    if not agrees:
        raise RuntimeError(f"the peer disagrees on {what}")


def distances():
    """exact distances on two threads, against cover on one"""
    X, Z = bicycle(288)
    stabilisers = X.parity_check_matrix().row_space()
    quotient = Z.right_kernel() / stabilisers
    logicals = [quotient.lift(vector).support() for vector in quotient.basis()]
    cases = [("10GBASE-T", ethernet, None, (), " even")]
    cases += [(f"WiMAX {n}", lambda n=n: wimax(n), None, (), "") for n in (672, 768, 1056, 1248)]
    cases += [("bicycle 288", lambda: bicycle(288)[0], Z, logicals, " even")]
    ratios = []
    for name, make, outside, tests, even in cases:
        seconds, d = timed(lambda: make().minimum_distance(threads=2, outside=outside), 3)  # noqa: B023
        peer_seconds, answer = peer(f"cover words 600{even}", make(), tests)
        require(int(answer[1]) == d, name)
        ratios.append(peer_seconds / seconds)
        report(f"{name}, d = {d}", seconds, against("cover", peer_seconds, seconds))
    print(f"geometric mean {statistics.geometric_mean(ratios):.1f}x")


def table():
    """the manual's table of standard codes, as CSV"""
    cases = [("Tanner", tanner(), None), ("10GBASE-T", ethernet(), None)]
    cases += [("WiFi, rate 1/2", read_code(code_file("wifi_648_half.txt"), block_size=27), None)]
    cases += [("WiMAX, rate 1/2", wimax(length), None) for length in range(576, 2305, 96)]
    cases += [("bicycle (quantum)", *bicycle(length)) for length in BICYCLES]
    print("code,N,K,d,seconds")
    for name, B, outside in cases:
        seconds, d = timed(lambda: B.minimum_distance(outside=outside), 1)  # noqa: B023
        K = B.dimension() - (0 if outside is None else outside.rank())
        print(f'"{name}",{B.length()},{K},{d},{seconds:.2g}', flush=True)


def upper_bounds():
    """both bounds after 10 s"""
    cases = {
        "MacKay 1008": lambda: read_code(code_file("MACKAY_504_1008.alist")),
        "CCSDS AR4JA 4096": lambda: read_code(code_file("AR4JA_4096_8192.qc")),
        "[7,2]_127": lambda: measuring.code(127, 7),
    }
    for name, make in cases.items():
        seconds, bounds = timed(lambda make=make: make().minimum_distance_bounds(10))
        report(name, seconds, f"{bounds[0]} <= d <= {bounds[1]}", bounds.upper_reason)


def long_search():
    """two threads against one on a long search, and best_points(16, 8)"""
    one, two = (timed(lambda t=t: wimax(2304).minimum_distance(threads=t))[0] for t in (1, 2))
    report("WiMAX 2304", two, against("one thread", one, two))
    report("best_points(16, 8)", timed(lambda: best_points(16, 8))[0])


def small_sets():
    """listings on two threads, against cover and absorbing on one"""
    cases = [
        (tanner, lambda B: B.stopping_sets(18, 2), 18, "cover stopping 600 count"),
        (tanner, lambda B: B.light_words(20, 2), 20, "cover words 600 count even"),
        (ethernet, lambda B: B.absorbing_sets(8, 8, 2), (8, 8), "absorbing 8 8"),
    ]
    report("tanner, absorbing sets to (12, 2)", timed(lambda: tanner().absorbing_sets(12, 2, 2))[0])
    for make, listing, key, command in cases:
        seconds, count = timed(lambda: listing(make()).counts()[key])  # noqa: B023
        peer_seconds, answer = peer(command, make())
        require(int(answer[2 if command.startswith("cover") else 0]) == count, command)
        report(
            f"{make.__name__}, {count} of size {key}",
            seconds,
            against(command, peer_seconds, seconds),
        )
