"""Send batches of the zero word through a channel and a decoder. Nothing here calls Sage."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..binary.incidence import Array
from ..decoding.algorithms import Algorithm
from ..decoding.beliefs import KernelDecoder, ratio_of_bit
from ..distance.engine import KeepGoing
from ..kernel import _kernel

# In the kernel's order.
CHANNELS = ("bsc", "awgn", "bec")


@dataclass(frozen=True)
class Noise:
    """``parameter`` is the chance of a flip or erasure, or the deviation beside a signal of 1."""

    channel: str
    parameter: float
    punctured: tuple[int, ...] = ()
    # The chance of a flip that belief propagation assumes, if not the true one.
    assumed: float | None = None
    seed: tuple[int, ...] = (0,)

    def for_kernel(self) -> tuple[int, float, float, bytes, int]:
        ratio = (
            ratio_of_bit(self.assumed or max(self.parameter, 1e-12)) if self.channel == "bsc" else 0
        )
        seed = int(np.random.SeedSequence(self.seed).generate_state(1, np.uint64)[0])
        return (
            CHANNELS.index(self.channel),
            self.parameter,
            ratio,
            np.array(self.punctured, np.int32).tobytes(),
            seed,
        )

    def hardened(self) -> "Noise":
        """Return the channel that is left if only the signs of Gaussian samples are kept."""
        if self.channel != "awgn":
            return self
        flip = math.erfc(1 / (self.parameter * math.sqrt(2))) / 2
        return replace(self, channel="bsc", parameter=flip)

    def hard_errors(self, length: int, first: int, count: int) -> Array:
        """Return a column of errors for each frame. What is not received is guessed."""
        chance = np.random.default_rng((*self.seed, first))
        flip = self.parameter / 2 if self.channel == "bec" else self.hardened().parameter
        # Drawing the gaps between errors costs time per error, not per bit.
        errors = np.zeros(length * count, bool)
        last = -1.0
        while flip and last < errors.size:
            gaps = chance.standard_exponential(int(1.05 * flip * (errors.size - last)) + 32)
            places = last + np.cumsum(np.floor(gaps / -math.log1p(-flip)) + 1)
            errors[places[: np.searchsorted(places, errors.size)].astype(np.intp)] = True
            last = places[-1]
        table = errors.reshape(length, count)
        table[list(self.punctured)] = chance.random((len(self.punctured), count)) < 0.5
        return table


def run_hard_batch(
    recipe: Callable[[], Algorithm], length: int, noise: Noise, first: int, count: int, needed: int
) -> tuple[Array, Array]:
    """Return the first ``needed`` frames that were decoded wrongly, and their wrong bits."""
    estimates = recipe().decode(noise.hard_errors(length, first, count))
    failed = np.flatnonzero(estimates.any(axis=0))[:needed]
    return first + failed, np.count_nonzero(estimates[:, failed], axis=0)


def run_kernel_batch(
    decoder: KernelDecoder,
    noise: Noise,
    first: int,
    count: int,
    needed: int,
    threads: int = 1,
    keep_going: KeepGoing = None,
) -> tuple[Array, Array]:
    """Do the same in the kernel."""
    arguments = (noise.for_kernel(), first, count, min(needed, count), threads, keep_going)
    failed, bits = _kernel.simulate(decoder.engine.handle, decoder.settings, *arguments)
    return np.frombuffer(failed, np.int64), np.frombuffer(bits, np.int64)
