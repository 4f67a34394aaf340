"""Run batches of frames until enough have failed, with a result that no executor changes."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from ..binary.incidence import Array
from ..support.executors import finished_jobs

# It takes the first frame, their number, and how many more failures are needed.
Batch = Callable[[int, int, int], tuple[Array, Array]]


def _batches(smallest: int, largest: int, max_frames: int) -> Iterator[tuple[int, int]]:
    """Yield the first frame and the size of each batch. They start small, for noisy channels."""
    first = 0
    while first < max_frames:
        size = min(max(smallest, first // 2), largest, max_frames - first)
        yield first, size
        first += size


def measure(
    batch: Batch,
    sizes: tuple[int, int],
    target: int,
    max_frames: int,
    executor: Any,
    show: Callable[[int, int], None],
) -> tuple[int, Array]:
    """Return the frames sent up to the target-th error, and the wrong bits of each error."""
    frames, used = 0, 0
    wrong_bits: list[int] = []
    waiting: dict[int, tuple[int, Array, Array]] = {}
    jobs = (
        (key, partial(batch, *key, target - len(wrong_bits)))
        for key in _batches(*sizes, max_frames)
    )
    results = finished_jobs(
        executor, jobs, lambda: show(frames, len(wrong_bits)), lambda: 2 + used // 2
    )
    with closing(results):
        for (first, size), (failed, bits) in results:
            waiting[first] = (size, failed, bits)
            # Batches count in their own order.
            while frames in waiting:
                size, failed, bits = waiting.pop(frames)
                needed = target - len(wrong_bits)
                wrong_bits += bits[:needed].tolist()
                if len(failed) >= needed:
                    return int(failed[needed - 1]) + 1, np.array(wrong_bits, np.int64)
                frames, used = frames + size, min(used + 1, 512)
            show(frames, len(wrong_bits))
    return frames, np.array(wrong_bits, np.int64)
