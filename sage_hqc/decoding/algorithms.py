"""
Decoding algorithms on batches of words, one word per column. Nothing here calls Sage.

Each corrects a word by its syndrome and reliabilities alone, never by its bits. So its chance of
failure is the same for every codeword, and a simulation may send the zero word.
"""

from typing import Any

import numpy as np

from ..binary.incidence import Array, Incidence

# Beyond about 37, tanh(x / 2) rounds to 1 and the sum-product rule meets infinities.
_LARGEST_RATIO = 30.0


class Algorithm:
    """Turns received words into estimates, which need not be codewords."""

    def __init__(self, checks: Incidence) -> None:
        self._weights = checks.column_weights()
        # Sums that wrap around keep their parity; sums over a column must fit.
        small = np.int8 if self._weights.max() < 64 else np.int32
        self._H = checks.to_scipy(small)
        self._transpose = self._H.T.tocsr()
        self._weights = self._weights.astype(small)[:, None]

    def syndromes(self, words: Array) -> Array:
        return self._H @ words.view(np.int8) & 1

    def gains(self, syndromes: Array) -> Array:
        """Return, for each bit, its failing checks less its passing ones."""
        return 2 * (self._transpose @ syndromes) - self._weights

    def decode(self, words: Array, reliabilities: Array | None = None) -> Array:
        """Take Boolean words, and the magnitudes of their log-likelihood ratios if known."""
        raise NotImplementedError


class MajorityLogic(Algorithm):
    def decode(self, words: Array, reliabilities: Array | None = None) -> Array:
        return words ^ (self.gains(self.syndromes(words)) > 0)


class BitFlipping(Algorithm):
    def __init__(self, checks: Incidence, iterations: int) -> None:
        super().__init__(checks)
        self._iterations = iterations

    def decode(self, words: Array, reliabilities: Array | None = None) -> Array:
        words, active = words.copy(), np.arange(words.shape[1])
        for _ in range(self._iterations):
            gains = self.gains(self.syndromes(words[:, active]))
            best = gains.max(axis=0)
            improvable = best > 0
            active = active[improvable]
            if not len(active):
                break
            words[:, active] ^= gains[:, improvable] == best[improvable]
        return words


def require_ldpc() -> Any:
    """Import the optional package."""
    try:
        import ldpc
    except ImportError as error:
        raise ImportError(
            "belief propagation needs the ldpc package, from the extra [decoding]: run "
            'pip install ".[decoding]" in the sage-hqc source folder'
        ) from error
    return ldpc


class BeliefPropagation(Algorithm):
    """
    The ``ldpc`` package, in its syndrome mode.

    It takes the chance that each bit is wrong and returns an error pattern. Its defaults differ
    between its classes, and it guesses the mode from the length of the input, so all is spelt out.
    """

    def __init__(
        self,
        checks: Incidence,
        iterations: int,
        method: str,
        error_rate: float,
        osd_order: int | None,
    ) -> None:
        super().__init__(checks)
        self._error_rate = error_rate
        ldpc = require_ldpc()
        options: dict[str, Any] = {
            "error_rate": error_rate,
            "max_iter": iterations,
            "bp_method": {"sum-product": "product_sum", "min-sum": "minimum_sum"}[method],
            "ms_scaling_factor": 0.75,
            "schedule": "parallel",
            "input_vector_type": "syndrome",
        }
        if osd_order is not None:
            options |= {"osd_method": "osd_cs" if osd_order else "osd_0", "osd_order": osd_order}
        kind = ldpc.BpDecoder if osd_order is None else ldpc.BpOsdDecoder
        # Without a one in H, every word is a codeword and the backend is never called.
        self._backend: Any = (
            kind(checks.to_scipy(np.uint8), **options) if len(checks.columns) else None
        )

    def decode(self, words: Array, reliabilities: Array | None = None) -> Array:
        syndromes = self.syndromes(words).astype(np.uint8)
        words = words.copy()
        for frame in np.flatnonzero(syndromes.any(axis=0)):
            if reliabilities is None:
                self._backend.error_rate = self._error_rate
            else:
                chances = 1 / (1 + np.exp(np.minimum(reliabilities[:, frame], _LARGEST_RATIO)))
                self._backend.update_channel_probs(chances.tolist())
            words[:, frame] ^= self._backend.decode(syndromes[:, frame]).astype(bool)
        return words
