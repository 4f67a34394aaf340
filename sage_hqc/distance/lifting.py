"""
Light words of an array code over a large prime field, from those over small ones.

A word pairs its columns in each block row. That is a linear system in their slopes and constants,
and a solution over the large field, other than a translation of one column, is a word there.
"""

import random
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..binary.incidence import Array, Incidence, odd_ones_out
from .engine import Engine, KeepGoing
from .guessing import fixed_word

# Over smaller fields most words rest on accidents, and over larger ones they are hard to find.
_SMALL_PRIMES = (11, 13, 17, 19, 23, 29, 31, 37)
LARGEST_SMALL_PRIME = _SMALL_PRIMES[-1]
# The work for one small word, and about as long as it takes to try lifting it.
_SECONDS_PER_WORD = 0.004


@lru_cache(maxsize=16)
def _small_checks(p: int, points: tuple[int, ...]) -> Incidence:
    slopes, constants = divmod(np.arange(p * p), p)
    rows = p * np.arange(len(points))[:, None] + (np.outer(points, slopes) + constants) % p
    return Incidence.from_ones(
        (p * len(points), p * p), rows, np.broadcast_to(np.arange(p * p), rows.shape)
    )


def _random_solution(system: Array, p: int, chance: random.Random) -> Array:
    pivots: list[int] = []
    for column in range(system.shape[1]):
        rank = len(pivots)
        for row in rank + np.flatnonzero(system[rank:, column])[:1]:
            system[[rank, row]] = system[[row, rank]]
            pivot = system[rank] * pow(int(system[rank, column]), -1, p) % p
            system = (system - np.outer(system[:, column], pivot)) % p
            system[rank] = pivot
            pivots.append(column)
    solution = np.array([chance.randrange(p) for _ in range(system.shape[1])])
    solution[pivots] = 0
    solution[pivots] = -system[: len(pivots)] @ solution % p
    return solution


def _lifted(
    word: list[int], small: int, p: int, points: Sequence[int], chance: random.Random
) -> list[int]:
    slopes, constants = divmod(np.array(word), small)
    count = len(word)
    system = np.zeros((len(points), count // 2, 2 * count), np.int64)
    for block, x in zip(system, points):
        keys = (slopes * x + constants) % small + np.array([chance.random() for _ in word])
        for members, sign in zip(np.argsort(keys).reshape(-1, 2).T, (1, -1)):
            block[np.arange(count // 2), members] = sign * x % p
            block[np.arange(count // 2), count + members] = sign % p
    solution = _random_solution(system.reshape(-1, 2 * count), p, chance)
    return odd_ones_out(solution[:count] * p + solution[count:]).tolist()


def lifted_word(
    p: int, points: Sequence[int], seed: int, seconds: float, keep_going: KeepGoing
) -> tuple[list[int], str]:
    """Guess a word whose column ``p * slope + constant`` meets the checks of these points."""
    chance = random.Random(seed)
    best: list[int] = []
    # Small integers stay the same points over both fields.
    points = [(x + p // 2) % p - p // 2 for x in points]
    primes = [small for small in _SMALL_PRIMES if len({x % small for x in points}) == len(points)]
    for _ in range(1 + int(seconds / _SECONDS_PER_WORD / 2) if primes else 0):
        if keep_going and not keep_going():
            break
        small = chance.choice(primes)
        checks, number = _small_checks(small, tuple(points)), chance.getrandbits(30)
        if chance.random() < 0.5:
            word = Engine(checks).guess(0, _SECONDS_PER_WORD, number, 1)
        else:
            slopes, constants = divmod(np.arange(small**2), small)
            opposite = -slopes % small * small + -constants % small
            cycle_of = np.unique(np.minimum(opposite, np.arange(small**2)), return_inverse=True)[1]
            word = fixed_word(checks, cycle_of, 0, _SECONDS_PER_WORD, number, 1, None)
        if word and (word := _lifted(word, small, p, points, chance)):
            best = min(best or word, word, key=len)
    return best, "a word lifted from a smaller field"
