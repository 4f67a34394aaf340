"""Run the benchmarks, or those named. doc/benchmarks.rst has the method and the figures."""

import argparse
from pathlib import Path

import decoding
import designing
import measuring
import searching
import sizes
import standards
import workflow

BENCHMARKS = {
    "table-rows": searching.table_rows,
    "other-codes": searching.other_codes,
    "threads": searching.threads,
    "sweep": searching.sweep,
    "q17": searching.order_17,
    "long-runs": searching.long_runs,
    "distances": standards.distances,
    "standards": standards.table,
    "upper-bounds": standards.upper_bounds,
    "long-search": standards.long_search,
    "small-sets": standards.small_sets,
    "construction": sizes.construction,
    "structure": sizes.structure,
    "dimension": sizes.dimension,
    "start": workflow.start,
    "reading": workflow.reading,
    "standard-files": workflow.standard_files,
    "best-codes": designing.best_codes,
    "shortest-codes": designing.shortest_codes,
    "simulation": decoding.speed,
    "long-frames": decoding.extremes,
    "curves": decoding.curves,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {' '.join(BENCHMARKS)}")
    parser.add_argument(
        "--peer-python", default=measuring.peer_python, help="the Python of a Sage that has GUAVA"
    )
    parser.add_argument("--peers", type=Path, help="a folder with the reference programs")
    parser.add_argument(
        "--codes",
        type=Path,
        action="append",
        default=[],
        help="a folder with files of standard codes",
    )
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {min(unknown)}")
    measuring.peer_python = options.peer_python
    measuring.peer_folder, measuring.code_folders = options.peers, options.codes
    for name in options.names or BENCHMARKS:
        print(f"\n== {name}: {BENCHMARKS[name].__doc__}", flush=True)
        try:
            BENCHMARKS[name]()
        except measuring.Missing as reason:
            print(f"skipped: {reason}")


if __name__ == "__main__":
    main()
