"""The decoders for soft values and for erasures, in Sage's framework, and the list of all."""

from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np
from sage.categories.cartesian_product import cartesian_product
from sage.coding.decoder import DecodingError
from sage.structure.element import Vector

from ..binary.incidence import Array
from ..binary.matrices import GF2, word_bits
from ..decoding.beliefs import KernelDecoder, Settings, ratio_of_bit
from ..decoding.peeling import peel
from ..distance.engine import Engine
from ..support.arguments import check_entries, describe, integer, real, sequence
from .base import facts_of
from .decoders import (
    BitFlippingDecoder,
    CheckDecoder,
    MajorityLogicDecoder,
    TableDecoder,
    is_real,
    round_count,
)

# Ordered statistics holds H twice as packed bits, in 256 MB.
_OSD_LIMIT = 2**30


class BeliefPropagationDecoder(CheckDecoder):
    r"""
    The decoder ``"BeliefPropagation"``.

    Soft input holds log-likelihood ratios `\log(P(0) / P(1))` of any size, so a positive entry
    favours 0. An infinite one is a bit that is known, and 0 is an erasure.

    INPUT:

    - ``iterations`` -- (default: 50) the most rounds
    - ``method`` -- ``"sum-product"`` (default) or ``"min-sum"``
    - ``error_rate`` -- (default: 0.05) the chance that a bit of hard input is wrong
    - ``osd_order`` -- (default: ``None``) if given, ordered statistics decoding takes over when
      the rounds fail, so that a codeword is always returned. Order 0 solves on the least
      reliable bits; a higher order also tries each other bit, and all pairs among that many.
    - ``schedule`` -- ``"flooding"`` (default); or ``"layered"``, where each check already sees
      the messages of the checks before it, which takes about half as many rounds
    - ``scale`` -- (default: 3/4) the factor on the messages of min-sum, at most 1
    - ``soft`` -- whether the input is soft. By default it is, unless it has only zeros and ones.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: B = KautzSingletonCode(reed_solomon_code(5, 4, 2))
        sage: ratios = [-0.4] * 5 + [2.5] * 19 + [oo]
        sage: B.decode_to_code(ratios, "BeliefPropagation", osd_order=2) == 0
        True
    """

    _name = "Belief propagation"
    _decoder_type: ClassVar[set[str]] = {
        "hard-decision",
        "soft-decision",
        "might-fail",
        "might-error",
    }

    def __init__(
        self,
        code: Any,
        iterations: Any = 50,
        method: str = "sum-product",
        error_rate: Any = 0.05,
        osd_order: Any = None,
        *,
        schedule: str = "flooding",
        scale: Any = None,
        soft: bool | None = None,
    ) -> None:
        if method not in ("sum-product", "min-sum"):
            raise ValueError(f'method must be "sum-product" or "min-sum", not {method!r}')
        if schedule not in ("flooding", "layered"):
            raise ValueError(f'schedule must be "flooding" or "layered", not {schedule!r}')
        if not 0 < (error_rate := real(error_rate, "error_rate")) <= 0.5:
            raise ValueError(f"error_rate must be above 0 and at most 0.5, not {error_rate:g}")
        if not 0 < (scale := 0.75 if scale is None else real(scale, "scale")) <= 1:
            raise ValueError(f"scale must be above 0 and at most 1, not {scale:g}")
        if soft not in (None, True, False):
            raise TypeError(f"soft must be True, False or None, not {describe(soft)}")
        if osd_order is not None:
            facts = facts_of(code)
            osd_order = min(integer(osd_order, "osd_order"), facts.length)
            check_entries("matrix for ordered statistics", facts.height, facts.length, _OSD_LIMIT)
        super().__init__(
            code,
            iterations=round_count(iterations),
            method=method,
            error_rate=error_rate,
            osd_order=osd_order,
            schedule=schedule,
            scale=scale,
            soft=soft,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(BeliefPropagationDecoder, **self._options), (self.code(),)

    @cached_property
    def _kernel_decoder(self) -> KernelDecoder:
        options = self._options
        order = -1 if options["osd_order"] is None else options["osd_order"]
        kinds = (options["method"] == "min-sum", options["schedule"] == "layered")
        settings = Settings(*kinds, options["scale"], options["iterations"], order)
        return KernelDecoder(Engine(facts_of(self.code()).checks), settings)

    def _ratios(self, word: Any) -> Array:
        length, soft = int(self.code().length()), self._options["soft"]
        is_bits = isinstance(word, Vector) and word.base_ring() is GF2
        entries = word if is_bits else sequence(word, "the word")
        is_numbers = not is_bits and is_real(entries)
        if soft and not is_numbers:
            raise ValueError("with soft=True the word must hold real numbers, not field elements")
        if len(entries) == length and is_numbers and soft is not False:
            ratios = np.array([real(x, "a log-likelihood ratio") for x in entries])
            if soft or not np.isin(ratios, (0, 1)).all():
                return ratios
        return np.where(word_bits(entries, length), -1, 1) * ratio_of_bit(
            self._options["error_rate"]
        )

    def _estimate(self, word: Any) -> Array:
        ratios = self._ratios(word)
        estimate = self._kernel_decoder.decode(ratios)
        if np.any(np.isinf(ratios) & (estimate != (ratios < 0))):
            raise DecodingError("no codeword was found that has the bits that are known")
        return estimate


class PeelingDecoder(CheckDecoder):
    r"""
    The decoder ``"Peeling"``: fill in the erased bit of any check that has only one, and repeat.

    It takes a word and its erasure vector, as Sage's ``ErrorErasureChannel`` gives them. It fails
    exactly if the erasures hold a stopping set, and corrects no errors.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: B = KautzSingletonCode(reed_solomon_code(7, 5, 2))
        sage: channel = channels.ErrorErasureChannel(B.ambient_space(), 0, 8)
        sage: word = B.random_element()
        sage: B.decode_to_code(channel(word), "Peeling") == word
        True
    """

    _name = "Peeling"
    _decoder_type: ClassVar[set[str]] = {"error-erasure", "might-fail"}

    def __init__(self, code: Any) -> None:
        super().__init__(code)

    def _space(self, code: Any) -> Any:
        return cartesian_product([code.ambient_space()] * 2)

    @cached_property
    def _kernel_decoder(self) -> KernelDecoder:
        return KernelDecoder(Engine(facts_of(self.code()).checks), None)

    def _estimate(self, word: Any) -> Array:
        facts, pair = facts_of(self.code()), sequence(word, "the input")
        if len(pair) != 2 or not all(hasattr(part, "__len__") for part in pair):
            raise ValueError("peeling takes a pair: the word, and a vector with 1 at each erasure")
        erased = word_bits(pair[1], facts.length, "the erasure vector")
        bits, left = peel(facts.checks, facts.by_column, word_bits(pair[0], facts.length), erased)
        if left.any():
            raise DecodingError(f"the erasures hold a stopping set, of {left.sum()} columns")
        return bits

    def decoding_radius(self) -> Any:
        r"""
        Return how many erasures are always filled in: one less than the stopping distance.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(7, 5, 2))
            sage: B.decoder("Peeling").decoding_radius()
            8
        """
        return min(self.code().stopping_distance() - 1, self.code().length())


def kernel_decoder_of(decoder: CheckDecoder) -> KernelDecoder | None:
    is_ours = isinstance(decoder, BeliefPropagationDecoder | PeelingDecoder)
    return decoder._kernel_decoder if is_ours else None


DECODERS = {
    "Table": TableDecoder,
    "MajorityLogic": MajorityLogicDecoder,
    "BitFlipping": BitFlippingDecoder,
    "BeliefPropagation": BeliefPropagationDecoder,
    "Peeling": PeelingDecoder,
}
