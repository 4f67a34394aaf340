"""Upper bounds from the minors of a polynomial matrix. The manual has the proof."""

from collections.abc import Callable

from ..binary.incidence import Incidence
from ..symbolic.cofactors import word_on_circuit
from ..symbolic.permanents import light_circuits
from ..symbolic.terms import Terms
from .proven import ProvenBounds

# Terms cancel, so a word may be lighter than its permanents; hardly ever by this factor.
_MOST_CANCELLING = 4
# The minors of a circuit with more columns and a large sum take too long to expand.
_MOST_COLUMNS, _LARGEST_SUM = 14, 2**14
# Each fills about half of the time that the search for circuits and their expansion get.
_STEPS_PER_SECOND, _WORDS_PER_SECOND = 2e6, 300


def _is_worth_expanding(total: int, circuit: tuple[int, ...], upper: int) -> bool:
    return total < _MOST_CANCELLING * upper and (
        len(circuit) <= _MOST_COLUMNS or total <= _LARGEST_SUM
    )


def _reason(total: int) -> str:
    return f"a cofactor word, within the permanent bound {total}"


def apply_circuit(
    bounds: ProvenBounds,
    terms: Terms,
    by_column: Callable[[], Incidence],
    total: int,
    circuit: tuple[int, ...],
) -> None:
    if _is_worth_expanding(total, circuit, bounds.upper):
        bounds.record_word(word_on_circuit(terms, by_column(), circuit), _reason(total))
    bounds.prove_at_most(total, "the permanent bound")


def lightest_cofactor_word(
    terms: Terms, by_column: Incidence, upper: int, seed: int, seconds: float
) -> tuple[list[int], str]:
    """Expand the circuits of a short seeded search."""
    circuits = light_circuits(terms.weights(), int(seconds * _STEPS_PER_SECOND), seed)
    words = [
        (word_on_circuit(terms, by_column, circuit), _reason(total))
        for total, circuit in circuits[: 1 + int(seconds * _WORDS_PER_SECOND)]
        if _is_worth_expanding(total, circuit, upper)
    ]
    return min(words, key=lambda pair: len(pair[0]), default=([], ""))
