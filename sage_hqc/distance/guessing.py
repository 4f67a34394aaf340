"""
The random search for light words, which gives upper bounds.

The lightest words of a symmetric code often have a symmetry of their own. Such words have short
orbits and are hard to hit, but easy to find in the much smaller subcode that the symmetry fixes.
"""

import math
import random
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..binary.incidence import Array, Incidence
from .engine import Engine, KeepGoing

# A way to guess takes a seed, seconds of work, and a function that says whether to go on. It
# returns a word's support or none, and where the word is from.
Way = Callable[[int, float, KeepGoing], tuple[list[int], str]]

# A slice of work must outweigh the elimination with which it may start, at this many bits a second.
_LONGEST_SLICE, _ELIMINATION_SPEED = 0.03, 1e11
# Decoding learns nothing from a matrix with more ones per column than this.
_HEAVIEST_DECODED = 12


class Guesser:
    """Takes turns among the ways that suit a code, and goes on where it stopped with new seeds."""

    def __init__(self, engine: Engine, own_ways: Sequence[Way] = ()) -> None:
        self._engine, self._own_ways = engine, list(own_ways)
        self._turns, self.seconds = 0, 0.0
        self._lightest: dict[object, float] = {}
        self._last_turn: dict[object, int] = {}

    def guess(
        self, weight: int, seconds: float, threads: int, keep_going: KeepGoing
    ) -> tuple[list[int], str]:
        """Take one turn of at most about ``seconds``. Stop early on reaching ``weight``."""
        engine, checks = self._engine, self._engine.checks
        ways: dict[object, Way] = dict(enumerate(self._own_ways))
        if len(checks.columns) <= _HEAVIEST_DECODED * checks.length or not engine.fits_densely():
            ways["decode"] = partial(self._decode, weight, threads)
        if engine.fits_densely() and (self.seconds + seconds > self._elimination() / 4 or not ways):
            if engine.symmetries:
                ways["fixed"] = partial(self._walk_fixed, weight, threads)
            ways["walk"] = partial(self._walk, weight, threads)
        # Every second turn goes to the way that has done best.
        if self._turns % 2 and self._turns > len(ways):
            name = min(ways, key=lambda name: self._lightest.get(name, 0))
        else:
            name = min(ways, key=lambda name: self._last_turn.get(name, -1))
        seconds = min(seconds, _LONGEST_SLICE + self._elimination() * (name in ("fixed", "walk")))
        word, origin = ways[name](self._turns, seconds, keep_going)
        word = engine.wanted(word)
        self._lightest[name] = min(self._lightest.get(name, math.inf), len(word) or math.inf)
        self._last_turn[name], self._turns = self._turns, self._turns + 1
        self.seconds += seconds
        return word, origin

    def _elimination(self) -> float:
        return self._engine.checks.length**2 * self._engine.checks.height / _ELIMINATION_SPEED

    def _decode(
        self, weight: int, threads: int, seed: int, seconds: float, keep_going: KeepGoing
    ) -> tuple[list[int], str]:
        word = self._engine.guess(weight, seconds, seed, threads, keep_going, decodes=True)
        return word, "a word from decoding with forced bits"

    def _walk(
        self, weight: int, threads: int, seed: int, seconds: float, keep_going: KeepGoing
    ) -> tuple[list[int], str]:
        return self._engine.guess(
            weight, seconds, seed, threads, keep_going
        ), "a word from the random search"

    def _walk_fixed(
        self, weight: int, threads: int, seed: int, seconds: float, keep_going: KeepGoing
    ) -> tuple[list[int], str]:
        cycle_of = _cycles_of_random_symmetry(self._engine.symmetries, random.Random(seed))
        word = fixed_word(self._engine.checks, cycle_of, weight, seconds, seed, threads, keep_going)
        return word, "a word from the random search"


def fixed_word(
    checks: Incidence,
    cycle_of: Array,
    weight: int,
    seconds: float,
    seed: int,
    threads: int,
    keep_going: KeepGoing,
) -> list[int]:
    """Guess among the words that are unions of cycles, given the cycle of each column."""
    sizes = np.bincount(cycle_of)
    folded = Incidence.from_ones(
        (checks.height, len(sizes)), checks.rows(), cycle_of[checks.columns]
    )
    cycles = Engine(folded).guess(weight // int(sizes.max()), seconds, seed, threads, keep_going)
    return np.flatnonzero(np.isin(cycle_of, cycles)).tolist()


def _cycles_of_random_symmetry(generators: list[Array], chance: random.Random) -> Array:
    """Number the cycles of a random element, raised to a power that makes them short."""
    element = np.arange(len(generators[0]))
    for _ in range(chance.randrange(20, 40)):
        element = element[chance.choice(generators)]
    longest = int(np.bincount(_cycle_numbers(element)).max())
    order = next((t for t in range(2, longest) if longest % t == 0), longest)
    power = element
    for _ in range(longest // order - 1):
        power = power[element]
    return _cycle_numbers(power)


def _cycle_numbers(permutation: Array) -> Array:
    least = np.arange(len(permutation))
    for _ in range(len(permutation).bit_length()):
        least, permutation = np.minimum(least, least[permutation]), permutation[permutation]
    return np.unique(least, return_inverse=True)[1]
