"""The decoders of a ``CheckMatrixCode``, in Sage's framework."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.linear_code import LinearCodeSyndromeDecoder
from sage.rings.infinity import InfinityRing
from sage.rings.integer_ring import ZZ
from sage.structure.element import Vector

from ..binary.incidence import Array
from ..binary.matrices import as_incidence, binary_vector, immutable, word_bits
from ..decoding import algorithms
from ..decoding.table import COMPLETE_RANK, ErrorTable, TableLookup
from ..support.arguments import count, sequence
from .base import CodeBase, facts_of
from .facts import Facts, MatrixFacts


def round_count(iterations: Any) -> int:
    # Compiled code counts in 32 bits, and no run gets that far.
    return min(count(iterations, "iterations"), 2**31 - 1)


def majority_radius(facts: Facts) -> int:
    weight = int(facts.checks.column_weights().min())
    return facts.length if weight and not facts.overlap else weight // (2 * max(1, facts.overlap))


def is_real(entries: list[Any]) -> bool:
    """Tell numbers from the elements of a finite field."""
    parents = {x.parent() for x in entries if hasattr(x, "parent")} - {InfinityRing}
    return all(parent.characteristic() == 0 for parent in parents)


class CheckDecoder(Decoder):
    """What our decoders share. ``options`` are the arguments of the public constructor."""

    _name: ClassVar[str]
    _decoder_type: ClassVar[set[str]] = {"hard-decision", "might-fail", "might-error"}
    _kind: ClassVar[type[algorithms.Algorithm]]

    def __init__(self, code: Any, **options: Any) -> None:
        super().__init__(code, self._space(code), "GeneratorMatrix")
        self._options = options

    def _space(self, code: Any) -> Any:
        return code.ambient_space()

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

    def _bits(self, word: Any) -> Array:
        length = int(self.code().length())
        if not isinstance(word, Vector) or word.base_ring().characteristic() == 0:
            word = sequence(word, "the word")
            if len(word) == length and is_real(word) and not all(x == 0 or x == 1 for x in word):
                raise ValueError(
                    'the word is not binary; for soft input use the "BeliefPropagation" decoder'
                )
        return word_bits(word, length)

    def _estimate(self, word: Any) -> Array:
        return self._algorithm.decode(self._bits(word)[:, None])[:, 0]

    def decode_to_code(self, r: Any) -> Any:
        r"""
        Return a codeword close to ``r``, or raise Sage's ``DecodingError``.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(5, 4, 2))
            sage: B.decoder().decode_to_code(vector(GF(2), [1, 1] + [0] * 23)) == 0
            True
        """
        estimate = self._estimate(r)
        if failing := np.count_nonzero(facts_of(self.code()).checks.syndrome(estimate)):
            raise DecodingError(f"{self._name.lower()} decoding left {failing} checks unsatisfied")
        return binary_vector(len(estimate), np.flatnonzero(estimate))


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
        super().__init__(code, iterations=round_count(iterations))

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


def recipe_of(decoder: CheckDecoder) -> Callable[[], algorithms.Algorithm]:
    """Return a maker of the decoder's algorithm that can be sent to another process."""
    return decoder._recipe()


def name_of(decoder: CheckDecoder) -> str:
    return decoder._name.lower()
