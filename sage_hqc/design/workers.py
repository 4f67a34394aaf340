"""Keep some jobs running until a deadline, on threads of our own or on a user's executor."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any

IsWanted = Callable[[], bool]
# Work to do, the most seconds for it, and what to do here with its result.
Job = tuple[Callable[[IsWanted], Any], float, Callable[[Any], None]]

# Jobs end by themselves at the deadline, and their results are awaited this much longer.
_GRACE = 0.15


def _run_job(work: Callable[[IsWanted], Any], seconds: float, ended: threading.Event | None) -> Any:
    end = time.monotonic() + seconds
    return work(lambda: time.monotonic() < end and not (ended and ended.is_set()))


def slots_of(executor: Any, threads: int) -> int:
    """Return how many jobs to keep running: a Dask cluster's threads, or else as many as ours."""
    return max(1, sum(executor.nthreads().values())) if hasattr(executor, "nthreads") else threads


def keep_busy(
    next_job: Callable[[], Job | None],
    slots: int,
    deadline: float,
    executor: Any,
    show: Callable[[], None],
) -> None:
    """Ask for a job whenever a slot is free. End at the deadline, or when none is left."""
    pool, ended = executor or ThreadPoolExecutor(slots), threading.Event()
    pending: dict[Future[Any], Callable[[Any], None]] = {}
    try:
        while True:
            while len(pending) < slots and time.monotonic() < deadline and (job := next_job()):
                work, seconds, finish = job
                seconds = min(seconds, deadline - time.monotonic())
                pending[pool.submit(_run_job, work, seconds, None if executor else ended)] = finish
            if not pending or time.monotonic() > deadline + _GRACE:
                return
            for future in wait(pending, timeout=0.05, return_when=FIRST_COMPLETED).done:
                pending.pop(future)(future.result())
            show()
    finally:
        ended.set()
        for future in pending:
            future.cancel()
        if not executor:
            pool.shutdown()
