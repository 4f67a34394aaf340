"""The rank of a Kautz-Singleton matrix, without the matrix. The manual has the proof."""

from functools import cache
from typing import Any

from sage.matrix.constructor import matrix
from sage.matrix.special import diagonal_matrix


def kautz_singleton_rank(forms: Any) -> int:
    """Return the rank of H, given one column of G for each distinct projective point."""
    F, (k, m) = forms.base_ring(), forms.dimensions()
    q, r = int(F.order()), int(F.degree())
    if q % 2 or m <= 1:
        return 1 + m * (q - 1)

    @cache
    def frobenius_rows(bit: int) -> list[Any]:
        return [
            diagonal_matrix(F, [x ** (2**bit) for x in row], sparse=False) for row in forms.rows()
        ]

    @cache
    def span_of_powers(e: int) -> Any:
        """Return a basis of the row space of the matrix whose columns are the tensors l^e."""
        if e == 0:
            return matrix(F, [[1] * m])
        bit = e.bit_length() - 1
        lower = span_of_powers(e - 2**bit)
        if lower.nrows() == m:
            return lower
        first, *others = (lower * factor for factor in frobenius_rows(bit))
        for other in others:
            first = first.stack(other)
        first.echelonize()
        return first[: first.rank()]

    def dimension(e: int) -> int:
        # Squaring rotates the bits of e and keeps the dimension.
        e = min((e << turn | e >> (r - turn)) % q for turn in range(r))
        # A nonzero binary form of degree e has at most e zeros.
        if k == 2 and e < m:
            return 2 ** e.bit_count()
        return int(span_of_powers(e).nrows())

    return sum(dimension(e) for e in range(q))
