"""Sets of points or slopes, up to the maps x -> ax + b, which keep the code."""

import random
from itertools import combinations
from math import comb, gcd

import numpy as np

from ..binary.incidence import Array
from ..qary.rings import RingTables

Choice = tuple[int, ...]

# Classifying this many entries takes about a tenth of a second.
_MOST_ENTRIES = 2**21
_SYMMETRIC_TRIES = 4


def _first_images(ring: RingTables, sets: Array) -> Array:
    """Return the least image of each set that holds 0 and 1, or the set itself if that is less."""
    inverses, best = ring.inverses(), sets.copy()
    for zero in range(sets.shape[1]):
        moved = ring.minus(sets, sets[:, [zero]])
        for one in range(sets.shape[1]):
            scale = inverses[moved[:, [one]]]
            image = np.sort(ring.times(moved, scale), axis=1)
            first = (image != best).argmax(axis=1)[:, None]
            is_less = np.take_along_axis(image < best, first, axis=1) & (scale != 0)
            best = np.where(is_less, image, best)
    return best


def classes(ring: RingTables, size: int, start: Choice = (0, 1)) -> list[Choice] | None:
    """Return a set from each class that has one beginning with ``start``; None if too many."""
    if comb(ring.order - len(start), size - len(start)) * size**3 > _MOST_ENTRIES:
        return None
    sets = [
        (*start, *rest) for rest in combinations(range(len(start), ring.order), size - len(start))
    ]
    return sorted(set(map(tuple, _first_images(ring, np.array(sets)).tolist())))


def random_points(ring: RingTables, size: int, chance: random.Random) -> Choice:
    """Every third time, try powers of one element, whose symmetry makes fewer kinds of cycle."""
    if chance.random() < 1 / 3:
        base, powers = chance.randrange(1, ring.order), [1]
        while len(powers) < size:
            powers.append(int(ring.times(powers[-1], base)))
        if len(points := set(powers if chance.random() < 0.5 else [0, *powers[:-1]])) == size:
            return tuple(sorted(points))
    return (0, 1, *sorted(chance.sample(range(2, ring.order), size - 2)))


def cyclic_points(ring: RingTables, size: int) -> list[Choice]:
    """Return the classes of points that a map x -> ax + 1 permutes in one cycle."""
    factors, orbits = np.arange(ring.order), [np.zeros(ring.order, np.int64)]
    for _ in range(size):
        orbits.append(ring.minus(ring.times(orbits[-1], factors), ring.minus(0, 1)))
    sets = np.sort(np.array(orbits[:-1]).T[orbits[-1] == 0], axis=1)
    sets = sets[np.diff(sets, axis=1).all(axis=1)]
    return sorted(set(map(tuple, _first_images(ring, sets).tolist()))) if len(sets) else []


def symmetric_slopes(ring: RingTables, size: int, chance: random.Random) -> tuple[Choice, int]:
    """
    Return a union of orbits of a group of translations or of factors, and the group's order.

    Such a code has fewer orbits of light words, so it more often has none, and its proof is
    shorter. If a few tries give no such set, it is empty.
    """
    for _ in range(_SYMMETRIC_TRIES):
        adds = gcd(size, ring.order) > 1 and chance.random() < 0.8
        act, group = (ring.minus, np.array([0])) if adds else (ring.times, np.array([1]))
        for _ in range(chance.randint(1, ring.digits) if adds else 1):
            element, known = chance.randrange(1, ring.order), 0
            while known < len(group) <= size:
                known, group = len(group), np.union1d(group, act(group, element))
        if 1 < len(group) <= size and size % len(group) <= 1:
            slopes: set[int] = set()
            for slope in chance.sample(range(ring.order), ring.order):
                if len(larger := slopes.union(act(slope, group).tolist())) <= size:
                    slopes = larger
                if len(slopes) == size:
                    return tuple(sorted(slopes)), len(group)
    return (), 1
