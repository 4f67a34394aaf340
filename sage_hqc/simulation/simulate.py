"""Measure a code's error rates over a range of channel parameters."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from typing import Any

from ..codes.base import facts_of, parameters_text
from ..codes.check_matrix import as_code
from ..codes.decoders import name_of, recipe_of
from ..codes.facts import Facts
from ..codes.kernel_decoders import DECODERS, kernel_decoder_of
from ..support.arguments import column_set, count, integer, real, sequence, thread_count
from ..support.executors import as_executor
from ..support.progress import StatusLine, bar, run_keeping
from .curve import ErrorCurve, ErrorPoint, measured_point
from .frames import CHANNELS, Noise, run_hard_batch, run_kernel_batch
from .sampling import Batch, measure

# The bits in a batch: few enough for NumPy's arrays to stay in the cache, and enough for the
# kernel's lanes to stay full for a tenth of a second or more.
_HARD_BITS, _KERNEL_BITS = 2**19, 2**26


def _noise_level(channel: str, value: float, facts: Facts, sent: int) -> float:
    if channel == "bsc" and not 0 <= value <= 0.5:
        raise ValueError(
            f"a crossover probability lies between 0 and 0.5, so {value:g} is none; "
            'for Eb/N0 pass channel="awgn"'
        )
    if channel == "bec" and not 0 <= value <= 1:
        raise ValueError(f"an erasure probability lies between 0 and 1, so {value:g} is none")
    if channel != "awgn":
        return value
    if facts.dimension == 0:
        raise ValueError("the code is {0}, so it has no energy per information bit")
    if abs(value) > 100:
        raise ValueError(f"Eb/N0 must lie between -100 and 100 dB, not {value:g}")
    return float((2 * facts.dimension / sent * 10 ** (value / 10)) ** -0.5)


def _chosen_decoder(B: Any, channel: str, name: str | None, options: dict[str, Any]) -> Any:
    if channel not in CHANNELS:
        raise ValueError(f'the channel must be "bsc", "awgn" or "bec", not {channel!r}')
    if name is not None and name not in DECODERS:
        raise ValueError(f"the decoder must be one of {', '.join(DECODERS)}, not {name!r}")
    if name == "Peeling" and channel != "bec":
        raise ValueError('peeling corrects no errors, so it needs the channel "bec"')
    if name is None and (unknown := options.keys() - {"iterations"}):
        raise TypeError(f'the default decoder takes no {min(unknown)}; name "BeliefPropagation"')
    decoder = B.decoder(name or ("Peeling" if channel == "bec" else None), **options)
    if name is None and channel == "awgn":
        warnings.warn(
            f"the default decoder, {name_of(decoder)}, throws the soft values away; for belief "
            'propagation pass "BeliefPropagation", or name a decoder to keep hard decisions',
            stacklevel=3,
        )
    return decoder


def _batches(decoder: Any, noise: Noise, threads: int) -> tuple[Batch, tuple[int, int]]:
    """Return what runs a batch of frames, and the smallest and the largest size of one."""
    length = int(decoder.code().length())
    if in_kernel := kernel_decoder_of(decoder):
        largest = threads * max(512, _KERNEL_BITS // length)
        return partial(run_kernel_batch, in_kernel, noise, threads=threads), (
            largest // 16,
            largest,
        )
    batch = partial(run_hard_batch, recipe_of(decoder), length, noise)
    return batch, (64, max(8, _HARD_BITS // length))


def _option_text(name: str, value: Any) -> str:
    return (
        f"{name} {float(value):g}"
        if name in ("scale", "error_rate") and value
        else f"{name} {value}"
    )


def _unsent_columns(punctured: Any, length: int) -> tuple[int, ...]:
    columns = column_set(() if punctured is None else punctured, length, "the punctured columns")
    if len(columns) == length:
        raise ValueError("all columns are punctured, so nothing is sent")
    return tuple(sorted(columns))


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
    punctured: Any = (),
    threads: Any = None,
    executor: Any = None,
    progress: bool | None = None,
    **decoder_options: Any,
) -> ErrorCurve:
    r"""
    Measure the frame and bit error rates of a code and decoder.

    A frame is in error if the decoder fails or returns a wrong codeword. The bit error rate is
    taken over all `N` bits of the decoder's last estimate. After Ctrl-C, the finished points are
    the ``curve`` of the ``KeyboardInterrupt``, so at the prompt ``sys.last_value.curve``.

    INPUT:

    - ``B`` -- a :class:`CheckMatrixCode`, or any other binary linear code
    - ``parameters`` -- probabilities of a flip or an erasure, or values of `E_b/N_0` in decibels
    - ``channel`` -- ``"bsc"`` (default), the binary symmetric channel; ``"bec"``, the erasure
      channel; or ``"awgn"``, antipodal signals in Gaussian noise, where `E_b` is for the true rate
    - ``decoder`` -- (default: that of ``B``, or for erasures ``"Peeling"``) also ``"Table"``,
      ``"MajorityLogic"``, ``"BitFlipping"`` or ``"BeliefPropagation"``; only the last uses soft
      values
    - ``frame_errors`` -- (default: 100) each point stops at this many frame errors,
    - ``max_frames`` -- (default: `10^6`) or else after this many frames
    - ``seed`` -- (default: 0) equal seeds give equal results, on any threads and any executor
    - ``confidence`` -- (default: 0.95) the level of the intervals
    - ``label`` -- the name of the curve in a plot
    - ``punctured`` -- columns that are not sent, and do not count in the rate
    - ``threads``, ``executor``, ``progress`` -- as for :func:`parameter_table`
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
    facts, seed = facts_of(B), integer(seed, "the seed")
    target = count(frame_errors, "frame_errors")
    max_frames = min(count(max_frames, "max_frames"), 2**62)
    if not 0 < (confidence := real(confidence, "the confidence")) < 1:
        raise ValueError(f"the confidence must lie strictly between 0 and 1, not {confidence:g}")
    unsent = _unsent_columns(punctured, facts.length)
    listed = (
        sequence(parameters, "the parameters") if hasattr(parameters, "__iter__") else [parameters]
    )
    values = [real(value, "a channel parameter") for value in listed]
    chosen = _chosen_decoder(B, channel, decoder, decoder_options)
    levels = [_noise_level(channel, value, facts, facts.length - len(unsent)) for value in values]
    assumed = float(decoder_options["error_rate"]) if "error_rate" in decoder_options else None
    executor = as_executor(executor)
    threads = 1 if executor and threads is None else thread_count(threads)
    points: list[ErrorPoint] = []

    def curve() -> ErrorCurve:
        options = ", ".join(_option_text(*option) for option in decoder_options.items())
        code = f"{B}{f', less {len(unsent)} punctured columns' if unsent else ''}"
        title = f"{code}; {channel}; {name_of(chosen)}{f' ({options})' if options else ''}"
        name = f"{parameters_text(facts)}, {name_of(chosen)}" if label is None else str(label)
        return ErrorCurve(points, channel, name, title)

    def show(frames: int, errors: int) -> None:
        done = bar(len(points) + max(errors / target, frames / max_frames), len(values))
        status.show(
            lambda: f"{done} at {values[len(points)]:g}: {errors} errors in {frames} frames"
        )

    def measure_all() -> None:
        for value, level in zip(values, levels):
            noise = Noise(channel, level, unsent, assumed, (seed, len(points)))
            if decoder_options.get("soft") is False:
                noise = noise.hardened()
            batch, sizes = _batches(chosen, noise, threads)
            frames, bits = measure(batch, sizes, target, max_frames, executor, show)
            points.append(measured_point(value, frames, bits, facts.length, confidence))

    with StatusLine(progress) as status, ExitStack() as stack:
        if not (executor or kernel_decoder_of(chosen)) and threads > 1:
            executor = stack.enter_context(ThreadPoolExecutor(threads))
        return run_keeping(measure_all, "curve", curve)
