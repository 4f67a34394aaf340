"""
The compiled kernel. Arrays are the bytes of native 32-bit integers.

``limit`` is the largest weight sought. ``keep_going`` is called about a hundred times a second: by
``False`` it ends the call, and by ``None`` it lets only the running tasks finish. Ctrl-C ends every
call. ``outside`` has some 64-bit words for each column; a word counts if their sum is not zero.
"""

from collections.abc import Callable
from typing import TypeAlias

class Code:
    """An opaque handle."""

def make_code(
    length: int,
    starts: bytes,
    columns: bytes,
    block_rows: list[bytes],
    symmetries: list[bytes],
    ignored: list[bytes],
    /,
) -> Code:
    """Take checks in compressed rows, each sorted, and verify the block rows and symmetries."""

def fits_densely(code: Code, /) -> bool:
    """Tell whether a generator matrix fits in the memory budget."""

# The code, its dimension, the name of the search, the limit, and the most odd checks.
_Query: TypeAlias = tuple[Code, int, str, int, int]
_KeepGoing: TypeAlias = Callable[[], bool | None] | None

def estimate(query: _Query, lists_all: bool, rival: float, keep_going: _KeepGoing, /) -> float:
    """Predict the seconds of a search on one thread, roughly if far above a rival's."""

def find(
    query: _Query,
    outside: bytes | None,
    part: tuple[int, int, int],
    tasks: bytearray,
    threads: int,
    keep_going: _KeepGoing,
    /,
) -> list[int]:
    """
    Return the support of a word from the tasks (first, stride, last), if they meet one.

    ``tasks`` receives two 64-bit numbers, also on Ctrl-C: the task to go on from, and the word's.
    """

def list_orbits(
    query: _Query, threads: int, keep_going: _KeepGoing, /
) -> tuple[bytes, bytes, bytes]:
    """Return the first member of each orbit, in compressed rows, and the 64-bit sizes."""

def guess(
    code: Code,
    decodes: bool,
    outside: bytes | None,
    limit: int,
    seconds: float,
    seed: int,
    threads: int,
    keep_going: _KeepGoing,
    /,
) -> list[int]:
    """Return the lightest word of a seeded random search, which ends on reaching the limit."""

def symmetries(code: Code, seconds: float, keep_going: _KeepGoing, /) -> tuple[bytes, bool]:
    """Return verified column permutations, and whether the budget, which counts work, sufficed."""

def block_rows(code: Code, /) -> tuple[list[int], list[int]]:
    """Return disjoint sets of checks that each hold every column once, in compressed rows."""

def girth(code: Code, /) -> int:
    """Return the girth of the Tanner graph, or 0 if it has no cycle."""

def cycles(code: Code, length: int, threads: int, /) -> list[int]:
    """Return flattened triples; the cycles number the sum of ``size * walks / (2 * share)``."""

def hunt(
    ring: tuple[int, int, bytes, bytes],
    points: bytes,
    first_slopes: bytes,
    demands: tuple[int, int, int, int],
    seconds: float,
    seed: int,
    keep_going: _KeepGoing,
    /,
) -> tuple[list[int], list[int], int, int, int, int, bool]:
    """Look for slopes. ``design/hunt.hpp`` describes the demands and the result."""

# Min-sum or not, layered or not, the scale, the iterations, and the order of OSD or -1.
_Settings: TypeAlias = tuple[bool, bool, float, int, int]
# The kind, its parameter, the ratio of a hard bit, the punctured columns, and the seed.
_Noise: TypeAlias = tuple[int, float, float, bytes, int]

def decode(code: Code, settings: _Settings, ratios: bytes, /) -> list[int]:
    """Return the ones of the last estimate of belief propagation, from doubles."""

def simulate(
    code: Code,
    settings: _Settings | None,
    noise: _Noise,
    first: int,
    count: int,
    needed: int,
    threads: int,
    keep_going: _KeepGoing,
    /,
) -> tuple[bytes, bytes]:
    """Return the first failed frames and their wrong bits, in 64 bits. No settings mean peeling."""

def received(code: Code, noise: _Noise, first: int, count: int, /) -> bytes:
    """Return the ratios that ``simulate`` decodes for these frames, as doubles."""

def instruction_sets() -> list[str]:
    """Name the instruction sets of this CPU, best first."""

def use_instruction_set(name: str, /) -> None:
    """Switch all later calls to an instruction set."""
