"""What the benchmarks share: codes, clocks, peers in their own processes, and the report."""

import contextlib
import json
import statistics
import subprocess
import sys
import time

import psutil

from sage_hqc import KautzSingletonCode, reed_solomon_code

CAP = 60
peer_python = "/usr/bin/python3"
peer_folder, code_folders = None, []

# GAP starts, and GUAVA loads, on a tiny code before the clock does.
PEER = """
import json, sys, time
from sage.all import GF, LinearCode, matrix
rows, algorithm = json.loads(sys.stdin.readline())
LinearCode(matrix(GF(2), [[1, 0, 1, 1], [0, 1, 1, 0]])).minimum_distance(algorithm)
C = LinearCode(matrix(GF(2), rows))
print("ready", flush=True)
start = time.perf_counter()
print(C.minimum_distance(algorithm), time.perf_counter() - start)
"""


class Missing(Exception):
    """A benchmark lacks a file of someone else's."""


def code(q, points, k=2):
    return KautzSingletonCode(reed_solomon_code(q, points, k))


def timed(work, repeats=1):
    """Return the median seconds of a call, and its last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def peer_distance(B, algorithm):
    """Return the seconds of Sage's own search and its answer, or the cap and None."""
    rows = [[int(x) for x in row] for row in B.generator_matrix()]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([peer_python, "-c", PEER], **pipes) as peer:
        try:
            print(json.dumps([rows, algorithm]), file=peer.stdin, flush=True)
            if peer.stdout.readline() != "ready\n":
                raise RuntimeError(f"{peer_python} cannot run the algorithm {algorithm}")
            peer.wait(CAP)
            distance, seconds = peer.stdout.read().split()[-2:]
            return float(seconds), int(distance)
        except subprocess.TimeoutExpired:
            return CAP, None
        finally:
            # GAP and GUAVA's search have sessions of their own, and would run on.
            if peer.poll() is None:
                for process in [*psutil.Process(peer.pid).children(recursive=True), peer]:
                    with contextlib.suppress(psutil.NoSuchProcess):
                        process.kill()


def in_new_process(program):
    """Return the numbers that a program prints."""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    return [float(word) for word in output.split()]


def report(name, seconds, *notes):
    print(f"{name:<44}{seconds:9.4f} s   {';  '.join(notes)}", flush=True)


def against(peer, peer_seconds, seconds, capped=False):
    sign = ">" if capped else ""
    return f"{peer} {sign}{peer_seconds:.3g} s = {sign}{peer_seconds / seconds:.3g}x"
