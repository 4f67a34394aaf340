"""
The compiled kernel. Arrays are the bytes of native 32-bit integers.

``limit`` is the largest weight sought. ``keep_going`` is called about a hundred times a second;
unless it returns ``True``, the call ends early. Ctrl-C ends every call.
"""

from collections.abc import Callable

class Code:
    """An opaque handle."""

def make_code(
    length: int, starts: bytes, columns: bytes, block_rows: list[bytes], symmetries: list[bytes], /
) -> Code:
    """Take checks in compressed rows, each sorted, and verify the block rows and symmetries."""

def fits_densely(code: Code, /) -> bool:
    """Tell whether a generator matrix fits in the memory budget."""

def estimate(code: Code, dimension: int, search: str, limit: int, /) -> float:
    """Predict the seconds of a search on one thread; infinite if it cannot run."""

def find(
    code: Code,
    dimension: int,
    search: str,
    limit: int,
    threads: int,
    keep_going: Callable[[], bool] | None,
    /,
) -> tuple[bool, list[int]]:
    """Return whether the search ran to its end, and the support of a word if it met one."""

def count(
    code: Code,
    dimension: int,
    search: str,
    limit: int,
    threads: int,
    keep_going: Callable[[], bool] | None,
    /,
) -> list[int]:
    """Count the words of each weight up to the limit; empty if ended early."""

def guess(
    code: Code,
    limit: int,
    seconds: float,
    seed: int,
    threads: int,
    keep_going: Callable[[], bool] | None,
    /,
) -> list[int]:
    """Return the lightest word of a seeded random search, which ends on reaching the limit."""

def symmetries(code: Code, seconds: float, keep_going: Callable[[], bool] | None, /) -> list[int]:
    """Return verified column permutations, end to end. The budget counts work, not the clock."""

def girth(code: Code, /) -> int:
    """Return the girth of the Tanner graph, or 0 if it has no cycle."""

def cycles(code: Code, length: int, threads: int, /) -> list[int]:
    """Return flattened triples; the cycles number the sum of ``size * walks / (2 * share)``."""

def instruction_sets() -> list[str]:
    """Name the instruction sets of this CPU, best first."""

def use_instruction_set(name: str, /) -> None:
    """Switch all later calls to an instruction set."""
