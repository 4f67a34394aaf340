"""The kernel's decoders: belief propagation with ordered statistics, and peeling."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..binary.incidence import Array
from ..distance.engine import Engine
from ..kernel import _kernel


class Settings(NamedTuple):
    min_sum: bool
    layered: bool
    scale: float
    iterations: int
    # Negative for none.
    osd_order: int


def ratio_of_bit(error_rate: float) -> float:
    """Return the log-likelihood ratio of a hard bit. Even at 1/2 it keeps the bit's sign."""
    return max(math.log1p(-error_rate) - math.log(error_rate), 1e-9)


@dataclass(frozen=True)
class KernelDecoder:
    """Belief propagation with these settings, or without any, peeling. It can be sent elsewhere."""

    engine: Engine
    settings: Settings | None

    def decode(self, ratios: Array) -> Array:
        """Return the last estimate, as a Boolean array."""
        assert self.settings
        estimate = np.zeros(len(ratios), bool)
        estimate[
            _kernel.decode(self.engine.handle, self.settings, ratios.astype(float).tobytes())
        ] = True
        return estimate
