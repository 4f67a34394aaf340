"""Starting, reading files and simulating."""

import cProfile
import pstats
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import code, in_new_process, report, timed

from sage_hqc import read_code, simulate, write_code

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


def simulation():
    """the share of the time that is spent in the decoder"""
    cases = [("bsc", [0.02, 0.03]), ("awgn", [3, 4])]
    frames = {"MajorityLogic": 10**6, "BitFlipping": 10**5, "BeliefPropagation": 2000}
    for decoder, count in frames.items():
        for channel, parameters in cases:
            B = code(13, 6)
            simulate(B, parameters, channel, decoder, max_frames=10)
            with cProfile.Profile() as profile:
                simulate(B, parameters, channel, decoder, frame_errors=10**9, max_frames=count)
            totals = {
                key[2]: value[3]
                for key, value in pstats.Stats(profile).stats.items()
                if "sage_hqc" in key[0]
            }
            share = f"{totals['decode'] / totals['simulate']:.0%} in the decoder"
            report(f"[6,2]_13, {channel}, {decoder}", totals["simulate"], share)
