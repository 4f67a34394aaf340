"""
The random search for light words, which gives upper bounds.

The lightest words of a symmetric code often have a symmetry of their own. Such words have short
orbits and are hard to hit, but easy to find in the much smaller subcode that the symmetry fixes.
"""

import random

import numpy as np

from ..binary.incidence import Array, Incidence
from .engine import Engine, KeepGoing


def guess_word(
    engine: Engine, weight: int, seconds: float, threads: int, keep_going: KeepGoing
) -> list[int]:
    """Try the whole code or a fixed subcode, in turn. Stop early on reaching ``weight``."""
    seed = engine.guesses
    if seed % 2 or not engine.symmetries:
        word = engine.guess(weight, seconds, seed, threads, keep_going)
    else:
        cycle_of = _cycles_of_random_symmetry(engine.symmetries, random.Random(seed))
        sizes = np.bincount(cycle_of)
        checks = engine.checks
        folded = Incidence.from_ones(
            (checks.height, len(sizes)), checks.rows(), cycle_of[checks.columns]
        )
        cycles = Engine(folded).guess(
            weight // int(sizes.max()), seconds, seed, threads, keep_going
        )
        word = engine.verified(np.flatnonzero(np.isin(cycle_of, cycles)).tolist())
    engine.guesses += 1
    engine.seconds_guessed += seconds
    return word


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
