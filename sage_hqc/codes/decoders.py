"""The decoders of a ``CheckMatrixCode``, in Sage's framework."""

from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np
from sage.coding.decoder import Decoder, DecodingError
from sage.rings.integer_ring import ZZ

from ..binary.incidence import Array
from ..binary.matrices import GF2, binary_vector
from ..decoding import algorithms
from ..support.arguments import integer, real, sequence
from .base import facts_of


class CheckDecoder(Decoder):
    """What the three decoders share. ``options`` are the arguments of the public constructor."""

    _name: ClassVar[str]
    _decoder_type: ClassVar[set[str]] = {"hard-decision", "might-fail", "might-error"}
    _kind: ClassVar[type[algorithms.Algorithm]]

    def __init__(self, code: Any, **options: Any) -> None:
        super().__init__(code, code.ambient_space(), "GeneratorMatrix")
        self._options = options

    def _recipe(self) -> "partial[algorithms.Algorithm]":
        """Return a maker of the algorithm that can be sent to another process."""
        return partial(self._kind, facts_of(self.code()).checks, **self._options)

    @cached_property
    def _algorithm(self) -> algorithms.Algorithm:
        return self._recipe()()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.code(), *self._options.values())

    def __eq__(self, other: object) -> bool:
        return (
            type(other) is type(self)
            and self._options == other._options
            and facts_of(self.code()).checks.has_same_ones(facts_of(other.code()).checks)
        )

    def __hash__(self) -> int:
        return hash((self._name, self.code()))

    def _repr_(self) -> str:
        return f"{self._name} decoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._name} decoder for }}{self.code()._latex_()}"

    def _read(self, word: Any) -> tuple[Array, Array | None]:
        """Return the hard decisions, and the reliabilities if the word is soft."""
        length = self.code().length()
        if getattr(word, "parent", lambda: None)() is self.input_space():
            bits = np.zeros(length, bool)
            bits[word.support()] = True
            return bits, None
        entries = sequence(word, "the word")
        if len(entries) != length:
            raise ValueError(
                f"the word has length {len(entries)}, but the code has length {length}"
            )
        is_binary = all(x == 0 or x == 1 for x in entries)
        characteristics = {x.parent().characteristic() for x in entries if hasattr(x, "parent")}
        if characteristics - {0, 2 if is_binary else 0}:
            raise ValueError(f"the word must be over {GF2}")
        if is_binary:
            return np.array([x == 1 for x in entries]), None
        if "soft-decision" not in self._decoder_type:
            raise ValueError(
                'the word is not binary; for soft input use the "BeliefPropagation" decoder'
            )
        ratios = np.array([real(x, "a log-likelihood ratio") for x in entries])
        return ratios < 0, np.abs(ratios)[:, None]

    def decode_to_code(self, r: Any) -> Any:
        r"""
        Return a codeword close to ``r``, or raise Sage's ``DecodingError``.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(5, 4, 2))
            sage: B.decoder().decode_to_code(vector(GF(2), [1, 1] + [0] * 23)) == 0
            True
        """
        bits, reliabilities = self._read(r)
        estimate = self._algorithm.decode(bits[:, None], reliabilities)
        if failing := np.count_nonzero(self._algorithm.syndromes(estimate)):
            raise DecodingError(f"{self._name.lower()} decoding left {failing} checks unsatisfied")
        return binary_vector(len(bits), np.flatnonzero(estimate))


class MajorityLogicDecoder(CheckDecoder):
    r"""
    The decoder ``"MajorityLogic"``: flip each bit for which more than half of the checks fail.

    It is the default when no two columns of H share two checks.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: KautzSingletonCode(reed_solomon_code(5, 4, 2)).decoder()
        Majority logic decoder for [25, 8] Kautz-Singleton code of
        [4, 2, 3] Reed-Solomon Code over GF(5)
    """

    _name = "Majority logic"
    _kind = algorithms.MajorityLogic

    def __init__(self, code: Any) -> None:
        super().__init__(code)

    def decoding_radius(self) -> Any:
        r"""
        Return a number of errors that are always corrected.

        It is `\lfloor \gamma / 2\lambda \rfloor`, if every column has `\gamma` or more ones and
        two columns share at most `\lambda`.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(7, 6, 2)).decoder().decoding_radius()
            3
        """
        code = self.code()
        weight = int(facts_of(code).checks.column_weights().min())
        if weight and not facts_of(code).overlap:
            return code.length()
        return ZZ(weight // (2 * max(1, facts_of(code).overlap)))


class BitFlippingDecoder(CheckDecoder):
    r"""
    The decoder ``"BitFlipping"``: flip the bits that clear the most checks, and repeat.

    It is the default when two columns of H share two checks.

    INPUT:

    - ``iterations`` -- (default: 100) the most rounds

    EXAMPLES::

        sage: from sage_hqc import *
        sage: B = KautzSingletonCode(reed_solomon_code(5, 5, 3))
        sage: B.decode_to_code([1] + [0] * 124, "BitFlipping", iterations=5) == 0
        True
    """

    _name = "Bit flipping"
    _kind = algorithms.BitFlipping

    def __init__(self, code: Any, iterations: Any = 100) -> None:
        super().__init__(code, iterations=integer(iterations, "iterations", 1))


class BeliefPropagationDecoder(CheckDecoder):
    r"""
    The decoder ``"BeliefPropagation"``, on the ``ldpc`` package (the extra ``[decoding]``).

    A word of zeros and ones is hard input. Any other real word holds log-likelihood ratios
    `\log(P(0) / P(1))`, so that a positive entry favours 0.

    INPUT:

    - ``iterations`` -- (default: 50) the most rounds, on a flooding schedule
    - ``method`` -- ``"sum-product"`` (default), or ``"min-sum"`` with its messages scaled by 3/4
    - ``error_rate`` -- (default: 0.05) the chance that a bit of hard input is wrong
    - ``osd_order`` -- (default: ``None``) if given, ordered statistics decoding takes over when
      the rounds fail, so that a codeword is always returned. Order 0 solves on the least
      reliable bits; a higher order also tries each other bit, and all pairs among that many.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: B = KautzSingletonCode(reed_solomon_code(5, 4, 2))
        sage: ratios = [-0.4] * 5 + [2.5] * 20
        sage: B.decode_to_code(ratios, "BeliefPropagation", osd_order=2) == 0
        True
    """

    _name = "Belief propagation"
    _kind = algorithms.BeliefPropagation
    _decoder_type: ClassVar[set[str]] = CheckDecoder._decoder_type | {"soft-decision"}

    def __init__(
        self,
        code: Any,
        iterations: Any = 50,
        method: str = "sum-product",
        error_rate: Any = 0.05,
        osd_order: Any = None,
    ) -> None:
        if method not in ("sum-product", "min-sum"):
            raise ValueError(f'method must be "sum-product" or "min-sum", not {method!r}')
        if not 0 < (error_rate := real(error_rate, "error_rate")) <= 0.5:
            raise ValueError(f"error_rate must be above 0 and at most 0.5, not {error_rate:g}")
        if osd_order is not None:
            # The backend reads past its arrays if there are fewer free bits than the order.
            osd_order = min(integer(osd_order, "osd_order"), int(code.dimension()))
        iterations = integer(iterations, "iterations", 1)
        algorithms.require_ldpc()
        super().__init__(
            code, iterations=iterations, method=method, error_rate=error_rate, osd_order=osd_order
        )


DECODERS = {
    "MajorityLogic": MajorityLogicDecoder,
    "BitFlipping": BitFlippingDecoder,
    "BeliefPropagation": BeliefPropagationDecoder,
}


def recipe_of(decoder: CheckDecoder) -> "partial[algorithms.Algorithm]":
    """Return a maker of the decoder's algorithm that can be sent to another process."""
    return decoder._recipe()


def name_of(decoder: CheckDecoder) -> str:
    return decoder._name.lower()
