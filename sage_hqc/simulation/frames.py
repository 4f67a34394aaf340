"""Send batches of the zero word through a channel and a decoder. Nothing here calls Sage."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..binary.incidence import Array
from ..decoding.algorithms import Algorithm


@dataclass(frozen=True)
class Channel:
    """Flips bits with chance ``flip``. With a ``sigma``, adds Gaussian noise instead."""

    flip: float
    sigma: float | None = None

    @classmethod
    def gaussian(cls, decibels: float, rate: float, soft: bool) -> "Channel":
        """Send 0 as +1 and 1 as -1, with Eb/N0 in decibels."""
        sigma = (2 * rate * 10 ** (decibels / 10)) ** -0.5
        return cls(math.erfc(1 / (sigma * math.sqrt(2))) / 2, sigma if soft else None)

    def receive(
        self, shape: tuple[int, int], chance: np.random.Generator
    ) -> tuple[Array, Array | None]:
        if self.sigma is not None:
            ratios = 2 / self.sigma**2 + 2 / self.sigma * chance.standard_normal(shape, np.float32)
            return ratios < 0, np.abs(ratios)
        # Drawing the gaps between errors costs time per error, not per bit.
        errors = np.zeros(shape[0] * shape[1], bool)
        last = -1.0
        while self.flip and last < errors.size:
            gaps = chance.standard_exponential(int(1.05 * self.flip * (errors.size - last)) + 32)
            places = last + np.cumsum(np.floor(gaps / -math.log1p(-self.flip)) + 1)
            errors[places[: np.searchsorted(places, errors.size)].astype(np.intp)] = True
            last = places[-1]
        return errors.reshape(shape), None


def run_batch(
    recipe: Callable[[], Algorithm], channel: Channel, shape: tuple[int, int], seed: tuple[int, ...]
) -> tuple[Array, Array]:
    """Return the frames that were decoded wrongly, and the number of wrong bits in each."""
    received, reliabilities = channel.receive(shape, np.random.default_rng(seed))
    estimates = recipe().decode(received, reliabilities)
    failed = np.flatnonzero(estimates.any(axis=0))
    return failed, np.count_nonzero(estimates[:, failed], axis=0)
