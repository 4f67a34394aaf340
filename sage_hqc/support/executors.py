"""Run jobs here or on a user's executor. Jobs call no Sage, which is unsafe off its main thread."""

import signal
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from typing import Any, TypeVar

from .arguments import describe

Key = TypeVar("Key")

_MOST_PENDING = 1024


def as_executor(executor: Any) -> Any:
    """Accept ``None``, a ``concurrent.futures`` executor, or a Dask client."""
    if hasattr(executor, "get_executor"):
        return executor.get_executor(pure=False)
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"expected a concurrent.futures executor, not {describe(executor)}")
    return executor


def finished_jobs(
    executor: Any,
    jobs: Iterable[tuple[Key, Callable[[], Any]]],
    while_waiting: Callable[[], None],
    ahead: Callable[[], int] = lambda: _MOST_PENDING,
) -> Generator[tuple[Key, Any], None, None]:
    """Yield each key with its job's result, as they finish. Closing this cancels the rest."""
    jobs = iter(jobs)
    if executor is None:
        yield from ((key, job()) for key, job in jobs)
        return
    pending: dict[Future[Any], Key] = {}
    try:
        while True:
            # A few at a time, so that results are not kept waiting while jobs are prepared.
            room = max(0, min(8, ahead() - len(pending)))
            fresh = {executor.submit(job): key for key, job in islice(jobs, room)}
            pending |= fresh
            if not pending:
                return
            done, _ = wait(pending, timeout=0 if fresh else 0.1, return_when=FIRST_COMPLETED)
            # Failures last, so that no finished result is lost to one.
            for future in sorted(done, key=lambda f: f.cancelled() or f.exception() is not None):
                yield pending.pop(future), future.result()
            while_waiting()
    finally:
        for future in pending:
            future.cancel()


def interruptibly(job: Callable[[], Any]) -> Any:
    """Run compiled code that ignores Ctrl-C in a copy of this process, which Ctrl-C kills."""
    import multiprocessing

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def run() -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sender.send(job())

    child = context.Process(target=run)
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        raise RuntimeError(
            "the computation ended without a result, perhaps out of memory"
        ) from None
    finally:
        child.kill()
        child.join()
        receiver.close()
