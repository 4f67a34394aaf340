"""Upper bounds from the minors of a polynomial matrix. The manual has the proof."""

from collections.abc import Callable, Iterable

from ..binary.incidence import Incidence
from ..symbolic.cofactors import word_on_circuit
from ..symbolic.terms import Terms
from .proven import ProvenBounds

# Terms cancel, so a word may be lighter than its permanents; hardly ever by this factor.
_MOST_CANCELLING = 4
# The minors of a circuit with more columns and a large sum take too long to expand.
_MOST_COLUMNS, _LARGEST_SUM = 14, 2**14


def apply_circuits(
    bounds: ProvenBounds,
    terms: Terms,
    by_column: Callable[[], Incidence],
    circuits: Iterable[tuple[int, tuple[int, ...]]],
) -> None:
    for total, circuit in circuits:
        if total < _MOST_CANCELLING * bounds.upper and (
            len(circuit) <= _MOST_COLUMNS or total <= _LARGEST_SUM
        ):
            word = word_on_circuit(terms, by_column(), circuit)
            bounds.record_word(word, f"a cofactor word, within the permanent bound {total}")
        bounds.prove_at_most(total, "the permanent bound")
