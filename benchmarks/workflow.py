"""Starting, and reading files."""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import code, in_new_process, report, timed

from sage_hqc import HierarchicalQuasiCyclicCode, read_code, write_code

IMPORT = """
import time
start = time.perf_counter()
try:
    import sage.all
except ImportError:
    import passagemath_modules, passagemath_gap
middle = time.perf_counter()
import sage_hqc
print(middle - start, time.perf_counter() - middle)
"""


def start():
    """importing, and the paper's table from the shell"""
    sage, ours = map(statistics.median, zip(*(in_new_process(IMPORT) for _ in range(5))))
    report("import sage_hqc", ours, f"after {sage:.2f} s for Sage")
    command = [sys.executable, "-m", "sage_hqc", "table"]
    report("sage-hqc table", timed(lambda: subprocess.check_output(command), 3)[0])


def reading():
    """time against the size of the file"""
    with tempfile.TemporaryDirectory() as folder:
        for suffix, orders in {
            "alist": (61, 191),
            "mtx": (61, 191),
            "txt": (23, 53),
            "qc": (307, 3001),
        }.items():
            measured = []
            for q in orders:
                write_code(code(q, 6), path := Path(folder, f"{q}.{suffix}"))
                measured.append(
                    (timed(lambda path=path: read_code(path), 3)[0], path.stat().st_size)
                )
            (first, small), (second, large) = measured
            note = f"{second / first:.1f}x the time for {large / small:.1f}x the bytes"
            report(f".{suffix}, {large / 1e6:.2f} MB", second, note)


def standard_files():
    """a table of the size of 5G's longest code, and an alist file of the size of DVB-S2's"""
    chance = np.random.default_rng(0)

    def table(shape, size, density):
        shifts = np.where(chance.random(shape) < density, chance.integers(size, size=shape), -1)
        return HierarchicalQuasiCyclicCode.from_shifts(shifts, size)

    with tempfile.TemporaryDirectory() as folder:
        write_code(table((46, 68), 384, 0.1), shifts := Path(folder, "5g"), format="shifts")
        write_code(table((90, 180), 360, 0.039), alist := Path(folder, "dvb.alist"))
        for path in (shifts, alist):
            seconds, B = timed(lambda path=path: read_code(path), 3)
            whole, _ = timed(lambda path=path: repr(read_code(path)))
            report(
                f"{path.name}, length {B.length()}", seconds, f"{whole:.2f} s with its dimension"
            )
