"""One exact search, cut into parts that run in slices, here or on an executor."""

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import partial
from typing import Any

from .checkpoint import SearchCheckpoint, tree_name
from .engine import NO_TASK, Engine, KeepGoing, Outcome, Part, Query

# After this many seconds a job reports how far it got. A killed search repeats no more.
SLICE = 15.0
# A part should take this many seconds, but every part walks the top of the tree again.
_PART, _FEWEST_PARTS, _MOST_PARTS = 10.0, 8, 256
_ATTEMPTS = 3


def _pausing_after(seconds: float, keep_going: Callable[[], bool]) -> KeepGoing:
    end = time.monotonic() + seconds
    return lambda: keep_going() and (time.monotonic() < end or None)


def _run_slice(
    engine: Engine, query: Query, tree: str, part: Part, threads: int, seconds: float
) -> Outcome:
    if tree_name(engine, query) != tree:
        raise RuntimeError("a worker plans another search; install the same sage-hqc everywhere")
    return engine.find(query, threads, _pausing_after(seconds, lambda: True), part)


class PartedSearch:
    """Part k has the tasks k, k + n, and so on. The word of the lowest task wins."""

    def __init__(
        self, engine: Engine, query: Query, checkpoint: SearchCheckpoint, executor: Any
    ) -> None:
        self._engine, self._query = engine, query
        self._checkpoint, self._executor = checkpoint, executor
        self._tree = tree_name(engine, query)
        wanted = min(max(engine.estimate(query) / _PART, _FEWEST_PARTS), _MOST_PARTS)
        self._done = checkpoint.parts(self._tree) or list(range(int(wanted) if executor else 1))
        self._word: list[int] = []
        self._task = NO_TASK

    def _unfinished(self) -> list[int]:
        return [number for number, done in enumerate(self._done) if done < self._task]

    def _part(self, number: int) -> Part:
        return Part(self._done[number], len(self._done), self._task)

    def _note(self, number: int, outcome: Outcome) -> None:
        self._done[number] = outcome.done
        if outcome.task < self._task:
            self._word, self._task = outcome.word, outcome.task
        self._checkpoint.save_parts(self._query, self._tree, self._done)

    def run(self, threads: int, keep_going: Callable[[], bool], deadline: float) -> Outcome:
        if self._executor:
            self._run_on_executor(threads, keep_going, deadline)
        while (left := self._unfinished()) and keep_going():
            pausing = _pausing_after(SLICE, keep_going)
            self._note(
                left[0], self._engine.find(self._query, threads, pausing, self._part(left[0]))
            )
        return Outcome(min(*self._done, self._task), self._word, self._task)

    def _run_on_executor(
        self, threads: int, keep_going: Callable[[], bool], deadline: float
    ) -> None:
        pending: dict[Future[Outcome], int] = {}
        failures = [0] * len(self._done)
        try:
            while (left := self._unfinished()) and keep_going():
                seconds = min(SLICE, deadline - time.monotonic())
                for number in sorted(set(left) - set(pending.values())):
                    job = partial(
                        _run_slice,
                        self._engine,
                        self._query,
                        self._tree,
                        self._part(number),
                        threads,
                        seconds,
                    )
                    pending[self._executor.submit(job)] = number
                finished, _ = wait(pending, timeout=0.05, return_when=FIRST_COMPLETED)
                # A cancelled job is never reported as finished by wait.
                for future in finished | {each for each in pending if each.cancelled()}:
                    number = pending.pop(future)
                    try:
                        outcome = future.result()
                    except Exception as error:
                        failures[number] += 1
                        if failures[number] == _ATTEMPTS:
                            raise RuntimeError(
                                f"part {number} of the search failed {_ATTEMPTS} times: {error!r}"
                            ) from error
                    else:
                        self._note(number, outcome)
        finally:
            for future in pending:
                future.cancel()
