"""Run the searches for stopping sets and absorbing sets, and any listing."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..binary.incidence import Array, Incidence
from ..distance.engine import Engine, Query
from ..distance.search import Run
from ..theory.proven import ProvenBounds

# A listing that should take more seconds than this on one thread, about four months, is refused.
_OUT_OF_REACH = 1e7


def _showing(run: Run, text: Callable[[], str]) -> Callable[[], bool]:
    def keep_going() -> bool:
        if run.show:
            run.show(text)
        return True

    return keep_going


def _plan(engine: Engine, query: Query, lists_all: bool, keep_going: Callable[[], bool]) -> float:
    seconds = engine.estimate(query, lists_all, keep_going=keep_going)
    if engine.seek_symmetry(seconds, keep_going):
        seconds = engine.estimate(query, lists_all, keep_going=keep_going)
    return seconds


def list_orbits(engine: Engine, query: Query, what: str, run: Run) -> tuple[Incidence, Array]:
    """Return the first member and the size of each orbit."""
    seconds = _plan(engine, query, True, _showing(run, lambda: "planning"))
    if seconds > _OUT_OF_REACH:
        raise ValueError(
            f"listing the {what} is out of reach, as it would take months or more; ask for less"
        )
    status = _showing(run, lambda: f"listing the {what}, in about {seconds / run.threads:.0f} s")
    return engine.orbits(query, run.threads, status)


def find_stopping_distance(engine: Engine, bounds: ProvenBounds, run: Run) -> None:
    """Raise the lower bound until a stopping set has that size."""
    status = _showing(run, lambda: f"{bounds.lower} <= stopping distance <= {bounds.upper}")
    while not bounds.is_settled():
        query = Query("stopping", bounds.lower)
        if _plan(engine, query, False, status) == np.inf:
            raise ValueError(f"no stopping set is below size {bounds.lower}, where the search ends")
        if members := engine.find(query, run.threads, status).word:
            if np.any(degrees_of_checks(engine.checks, members) == 1):
                raise RuntimeError("a stopping set that was found is none; please report this bug")
            bounds.record_word(members, "a stopping set")
        else:
            bounds.prove_at_least(bounds.lower + 1, "the clusters search")


def degrees_of_checks(checks: Incidence, members: Sequence[int]) -> Array:
    return np.bincount(checks.rows()[np.isin(checks.columns, members)], minlength=checks.height)


def odd_check_counts(checks: Incidence, sets: Incidence) -> Array:
    """Return, for each set, the number of checks that it meets an odd number of times."""
    by_column, members = checks.to_scipy().T.tocsr(), sets.to_scipy()
    counts = np.zeros(sets.height, np.int64)
    for start in range(0, sets.height, 2**14):
        degrees = members[start : start + 2**14] @ by_column
        degrees.data %= 2
        counts[start : start + 2**14] = np.ravel(degrees.sum(axis=1))
    return counts


def orbit_of(first: Array, symmetries: Sequence[Array]) -> Iterator[tuple[int, ...]]:
    seen, fresh = {tuple(first.tolist())}, [tuple(first.tolist())]
    while fresh:
        yield from fresh
        members = np.array(fresh)
        images = (np.sort(symmetry[members], axis=1).tolist() for symmetry in symmetries)
        fresh = sorted({tuple(image) for each in images for image in each} - seen)
        seen.update(fresh)
