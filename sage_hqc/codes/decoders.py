"""The decoders of a ``CheckMatrixCode``, in Sage's framework."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.linear_code import LinearCodeSyndromeDecoder
from sage.rings.integer_ring import ZZ

from ..binary.incidence import Array
from ..binary.matrices import GF2, as_incidence, binary_vector, immutable
from ..decoding import algorithms
from ..decoding.table import COMPLETE_RANK, ErrorTable, TableLookup
from ..support.arguments import count, integer, real, sequence
from .base import CodeBase, facts_of
from .facts import Facts, MatrixFacts


def _rounds(iterations: Any) -> int:
    # Compiled code counts in 32 bits, and no run gets that far.
    return min(count(iterations, "iterations"), 2**31 - 1)


def majority_radius(facts: Facts) -> int:
    weight = int(facts.checks.column_weights().min())
    return facts.length if weight and not facts.overlap else weight // (2 * max(1, facts.overlap))


class CheckDecoder(Decoder):
    """What our decoders share. ``options`` are the arguments of the public constructor."""

    _name: ClassVar[str]
    _decoder_type: ClassVar[set[str]] = {"hard-decision", "might-fail", "might-error"}
    _kind: ClassVar[type[algorithms.Algorithm]]

    def __init__(self, code: Any, **options: Any) -> None:
        super().__init__(code, code.ambient_space(), "GeneratorMatrix")
        self._options = options

    def _recipe(self) -> Callable[[], algorithms.Algorithm]:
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

    def decoding_radius(self) -> Any:
        r"""
        Raise ``NotImplementedError``: no number of errors is proven for this decoder.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: CheckMatrixCode([[1, 1]]).decoder("BeliefPropagation").decoding_radius()
            Traceback (most recent call last):
            ...
            NotImplementedError: belief propagation has no proven radius; ...
        """
        raise NotImplementedError(
            f"{self._name.lower()} has no proven radius; measure it with simulate, or use the "
            "default decoder"
        )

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

    EXAMPLES::

        sage: from sage_hqc import *
        sage: KautzSingletonCode(reed_solomon_code(5, 4, 2)).decoder("MajorityLogic")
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
            sage: B = KautzSingletonCode(reed_solomon_code(7, 6, 2))
            sage: B.decoder("MajorityLogic").decoding_radius()
            3
        """
        return ZZ(majority_radius(facts_of(self.code())))


class BitFlippingDecoder(CheckDecoder):
    r"""
    The decoder ``"BitFlipping"``: flip the bits that clear the most checks, and repeat.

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
        super().__init__(code, iterations=_rounds(iterations))

    def decoding_radius(self) -> Any:
        r"""
        Return a number of errors that are always corrected.

        Within the radius of majority logic only wrong bits gain, so each round mends one or more.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(7, 6, 2))
            sage: B.decoder("BitFlipping").decoding_radius()
            3
        """
        return ZZ(min(majority_radius(facts_of(self.code())), self._options["iterations"]))


class TableDecoder(CheckDecoder):
    r"""
    The decoder ``"Table"``: look the syndrome up among those of the lightest errors.

    The table holds all errors up to weight `(d - 1)/2`, or as many weights as fit in a million
    entries. For a rank of at most 16 it holds a lightest error for every syndrome. Words that are
    not in it go to majority logic, or to bit flipping if the girth is 4.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: CheckMatrixCode(codes.GolayCode(GF(2), False)).decoder()
        Table decoder for [23, 12] binary code with 11 checks
    """

    _name = "Table"

    def __init__(self, code: Any) -> None:
        super().__init__(code)

    @cached_property
    def _table(self) -> ErrorTable:
        facts = facts_of(self.code())
        return ErrorTable(facts.checks, facts.rank_is_in_reach() and facts.rank <= COMPLETE_RANK)

    def _recipe(self) -> Callable[[], algorithms.Algorithm]:
        facts = facts_of(self.code())
        otherwise = BitFlippingDecoder if facts.girth() == 4 else MajorityLogicDecoder
        return partial(TableLookup, facts.checks, self._table, otherwise(self.code())._algorithm)

    def decoding_radius(self) -> Any:
        r"""
        Return the weight up to which the table holds every error.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: CheckMatrixCode(codes.GolayCode(GF(2), False)).decoder().decoding_radius()
            3
        """
        return ZZ(self._table.radius)


class SyndromeDecoder(LinearCodeSyndromeDecoder):
    """Sage's decoder, on independent checks: its table is wrong if H has redundant rows."""

    def __init__(self, code: Any, maximum_error_weight: Any = None) -> None:
        H = code.parity_check_matrix()
        self._independent = H.matrix_from_rows(H.pivot_rows())
        plain = CodeBase(MatrixFacts(as_incidence(self._independent)))
        super().__init__(plain, maximum_error_weight)
        self._code, self._given_weight = code, maximum_error_weight

    def __reduce__(self) -> tuple[Any, ...]:
        return SyndromeDecoder, (self._code, self._given_weight)

    def decode_to_code(self, r: Any) -> Any:
        return r - self.syndrome_table()[immutable(self._independent * r)]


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
        iterations = _rounds(iterations)
        algorithms.require_ldpc()
        super().__init__(
            code, iterations=iterations, method=method, error_rate=error_rate, osd_order=osd_order
        )


DECODERS = {
    "Table": TableDecoder,
    "MajorityLogic": MajorityLogicDecoder,
    "BitFlipping": BitFlippingDecoder,
    "BeliefPropagation": BeliefPropagationDecoder,
}


def recipe_of(decoder: CheckDecoder) -> Callable[[], algorithms.Algorithm]:
    """Return a maker of the decoder's algorithm that can be sent to another process."""
    return decoder._recipe()


def name_of(decoder: CheckDecoder) -> str:
    return decoder._name.lower()
