"""
Hard-decision algorithms on batches of words, one word per column. Nothing here calls Sage.

Each corrects a word by its syndrome alone, never by its bits. So its chance of
failure is the same for every codeword, and a simulation may send the zero word.
"""

import numpy as np

from ..binary.incidence import Array, Incidence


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

    def decode(self, words: Array) -> Array:
        """Take and return Boolean words."""
        raise NotImplementedError


class MajorityLogic(Algorithm):
    def decode(self, words: Array) -> Array:
        return words ^ (self.gains(self.syndromes(words)) > 0)


class BitFlipping(Algorithm):
    def __init__(self, checks: Incidence, iterations: int) -> None:
        super().__init__(checks)
        self._iterations = iterations

    def decode(self, words: Array) -> Array:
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
