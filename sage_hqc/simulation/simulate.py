"""Measure a code's error rates over a range of channel parameters."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from ..binary.incidence import Array
from ..codes.base import facts_of, parameters_text
from ..codes.check_matrix import CheckMatrixCode, as_code
from ..codes.decoders import DECODERS, name_of, recipe_of
from ..support.arguments import count, integer, real, sequence
from ..support.executors import as_executor, finished_jobs
from ..support.progress import StatusLine, bar
from .curve import AXES, ErrorCurve, ErrorPoint, measured_point
from .frames import Channel, run_batch

_BATCH_BITS = 2**19


def _batches(length: int, max_frames: int) -> Iterator[tuple[int, int]]:
    """Yield the first frame and the size of each batch. They start small, for noisy channels."""
    first = 0
    while first < max_frames:
        size = min(max(64, first // 2), max(8, _BATCH_BITS // length), max_frames - first)
        yield first, size
        first += size


def _measure(
    job: Callable[[int, int], Callable[[], Any]],
    batches: Iterator[tuple[int, int]],
    target: int,
    executor: Any,
    show: Callable[[int, int], None],
) -> tuple[int, Array]:
    """Return the frames sent up to the target-th error, and the wrong bits of each error."""
    frames, used = 0, 0
    wrong_bits: list[int] = []
    waiting: dict[int, tuple[int, Array, Array]] = {}
    jobs = ((batch, job(*batch)) for batch in batches)
    results = finished_jobs(
        executor, jobs, lambda: show(frames, len(wrong_bits)), lambda: 2 + used // 2
    )
    with closing(results):
        for (first, size), (failed, bits) in results:
            waiting[first] = (size, failed, bits)
            # Batches count in their own order, so the outcome does not depend on the executor.
            while frames in waiting:
                size, failed, bits = waiting.pop(frames)
                needed = target - len(wrong_bits)
                wrong_bits += bits[:needed].tolist()
                if len(failed) >= needed:
                    return frames + int(failed[needed - 1]) + 1, np.array(wrong_bits, np.int64)
                frames, used = frames + size, min(used + 1, 512)
            show(frames, len(wrong_bits))
    return frames, np.array(wrong_bits, np.int64)


def _channel(name: str, value: float, B: CheckMatrixCode, soft: bool) -> Channel:
    if name == "bsc":
        if not 0 <= value <= 0.5:
            raise ValueError(
                f"a crossover probability lies between 0 and 0.5, so {value:g} is none; "
                'for Eb/N0 pass channel="awgn"'
            )
        return Channel(value)
    if B.dimension() == 0:
        raise ValueError("the code is {0}, so it has no energy per information bit")
    if abs(value) > 100:
        raise ValueError(f"Eb/N0 must lie between -100 and 100 dB, not {value:g}")
    return Channel.gaussian(value, float(B.rate()), soft)


def simulate(
    B: Any,
    parameters: Any,
    channel: str = "bsc",
    decoder: str | None = None,
    *,
    frame_errors: Any = 100,
    max_frames: Any = 10**6,
    seed: Any = 0,
    confidence: Any = 0.95,
    label: str | None = None,
    executor: Any = None,
    progress: bool | None = None,
    **decoder_options: Any,
) -> ErrorCurve:
    r"""
    Measure the frame and bit error rates of a code and decoder.

    A frame is in error if the decoder fails or returns a wrong codeword. The bit error rate is
    taken over all `N` bits of the decoder's last estimate.

    INPUT:

    - ``B`` -- a :class:`CheckMatrixCode`, or any other binary linear code
    - ``parameters`` -- crossover probabilities, or values of `E_b/N_0` in decibels
    - ``channel`` -- ``"bsc"`` (default), the binary symmetric channel; or ``"awgn"``, antipodal
      signals in Gaussian noise, where `E_b` is for the true rate `K/N`
    - ``decoder`` -- (default: that of ``B``) ``"MajorityLogic"``, ``"BitFlipping"`` or
      ``"BeliefPropagation"``; only the last uses soft values
    - ``frame_errors`` -- (default: 100) each point stops at this many frame errors,
    - ``max_frames`` -- (default: `10^6`) or else after this many frames
    - ``seed`` -- (default: 0) equal seeds give equal results, on any executor
    - ``confidence`` -- (default: 0.95) the level of the intervals
    - ``label`` -- the name of the curve in a plot
    - ``executor``, ``progress`` -- as for :func:`parameter_table`
    - ``decoder_options`` -- arguments of the decoder, such as ``iterations``

    OUTPUT: a curve, which prints as a table and has a ``plot`` method

    EXAMPLES:

    The repetition code of length 3 fails with probability `3p^2 - 2p^3`::

        sage: from sage_hqc import *
        sage: B = CheckMatrixCode([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
        sage: low, high = simulate(B, [0.1], frame_errors=1000, confidence=0.999)[0].frame_interval
        sage: low < 0.028 < high < 0.035
        True
    """
    B = as_code(B)
    if channel not in AXES:
        raise ValueError(f'the channel must be "bsc" or "awgn", not {channel!r}')
    if decoder is not None and decoder not in DECODERS:
        raise ValueError(f"the decoder must be one of {', '.join(DECODERS)}, not {decoder!r}")
    target = count(frame_errors, "frame_errors")
    max_frames = count(max_frames, "max_frames")
    seed, length = integer(seed, "the seed"), int(B.length())
    if not 0 < (confidence := real(confidence, "the confidence")) < 1:
        raise ValueError(f"the confidence must lie strictly between 0 and 1, not {confidence:g}")
    listed = (
        sequence(parameters, "the parameters") if hasattr(parameters, "__iter__") else [parameters]
    )
    values = [real(value, "a channel parameter") for value in listed]
    soft = "soft-decision" in B.decoder(decoder, **decoder_options).decoder_type()
    channels = [_channel(channel, value, B, soft) for value in values]
    executor = as_executor(executor)
    points: list[ErrorPoint] = []

    def job(noise: Channel, first: int, size: int) -> Callable[[], Any]:
        known = {"error_rate": max(noise.flip, 1e-12)} if soft else {}
        recipe = recipe_of(B.decoder(decoder, **known | decoder_options))
        return partial(run_batch, recipe, noise, (length, size), (seed, len(points), first))

    def show(frames: int, errors: int) -> None:
        done = bar(len(points) + max(errors / target, frames / max_frames), len(values))
        status.show(
            lambda: f"{done} at {values[len(points)]:g}: {errors} errors in {frames} frames"
        )

    with StatusLine(progress) as status:
        for value, noise in zip(values, channels):
            frames, bits = _measure(
                partial(job, noise), _batches(length, max_frames), target, executor, show
            )
            points.append(measured_point(value, frames, bits, length, confidence))
    name = name_of(B.decoder(decoder, **decoder_options))
    return ErrorCurve(
        points, channel, f"{parameters_text(facts_of(B))}, {name}" if label is None else str(label)
    )
