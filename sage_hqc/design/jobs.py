"""The jobs of a design, which may run on another machine. Nothing here calls Sage."""

import math
import random
import time

from ..qary.rings import RingTables
from .candidate import Candidate, hunt
from .choices import Choice, random_points, symmetric_slopes
from .demands import Demands
from .workers import IsWanted

# The seconds of work in one hunt.
_HUNT = 0.25
# A hunt stays with one set of points this long, and tries symmetric slopes this often.
_SECONDS_PER_COLUMN, _SYMMETRIC_SHARE = 2e-5, 0.7


def hunt_randomly(
    ring: RingTables, demands: Demands, only_symmetric: bool, seed: str, is_wanted: IsWanted
) -> tuple[list[Candidate], bool]:
    chance, end = random.Random(seed), time.monotonic() + _HUNT
    # Short hunts on many sets of points, unless one candidate takes longer than that.
    seconds = min(_HUNT, _SECONDS_PER_COLUMN * ring.order * demands.slopes)
    while is_wanted() and time.monotonic() < end:
        points = random_points(ring, demands.points, chance)
        slopes: Choice = ()
        symmetry = 1
        if only_symmetric or chance.random() < _SYMMETRIC_SHARE:
            slopes, symmetry = symmetric_slopes(ring, demands.slopes, chance)
        if only_symmetric and not slopes:
            continue
        arguments = (demands, seconds, chance.getrandbits(60), is_wanted)
        if (found := hunt(ring, points, slopes or (0,), *arguments)).slopes:
            candidate = Candidate.of(ring, points, found)
            candidate.symmetry = symmetry
            return [candidate], True
    return [], True


def examine(
    ring: RingTables, demands: Demands, batch: list[tuple[Choice, Choice]], is_wanted: IsWanted
) -> tuple[list[Candidate], bool]:
    found = [
        (points, hunt(ring, points, slopes, demands, math.inf, 0, is_wanted))
        for points, slopes in batch
        if is_wanted()
    ]
    return [Candidate.of(ring, *pair) for pair in found if pair[1].slopes], is_wanted()


def prove(candidate: Candidate, floor: int, seconds_left: float, is_wanted: IsWanted) -> Candidate:
    candidate.prove(candidate.bounds.upper, floor, seconds_left, is_wanted)
    return candidate


def count_words(candidate: Candidate, most_seconds: float, is_wanted: IsWanted) -> Candidate:
    candidate.count_words(most_seconds, is_wanted)
    return candidate
