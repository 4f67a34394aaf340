"""The matrix of Construction 2, and what it inherits from that of Construction 1."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix

from ..binary.incidence import Array
from ..codes.facts import Facts, PolynomialFacts
from ..distance.search import Run
from ..qary.fields import field_elements, index_table, logarithm_tables
from ..qary.sources import LinearSource, projective_point
from ..qary.symmetries import translated
from ..symbolic.terms import Degrees, Terms
from ..theory.proven import ProvenBounds


class ChenBaiWangFacts(PolynomialFacts):
    def __init__(self, source: LinearSource, extended: Facts) -> None:
        super().__init__(source.n * (source.q - 1), source.q**2 - 1)
        self.source, self.extended = source, extended

    @cached_property
    def messages(self) -> Any:
        """One message per class: first the one that vanishes at each coordinate, then the rest."""
        F = self.source.field
        # Leading with the last entry makes the polynomials of a Reed-Solomon code monic.
        vanishing = [projective_point((-a, b))[::-1] for a, b in self.source.basis.columns()]
        everything = [(-beta, F.one()) for beta in field_elements(F)] + [(F.one(), F.zero())]
        return matrix(F, list(dict.fromkeys(vanishing + everything)))

    @cached_property
    def degrees(self) -> Degrees:
        return (self.source.q - 1,)

    @cached_property
    def terms(self) -> Terms:
        _, logarithms = logarithm_tables(self.source.field)
        return Terms.from_table(
            logarithms[index_table(self.messages * self.source.basis)].T, self.degrees
        )

    @cached_property
    def extended_columns(self) -> Array:
        """For each column, the column of Construction 1 with the same q-ary word."""
        powers, logarithms = logarithm_tables(self.source.field)
        messages = index_table(self.messages)[:, :, None]
        scaled = powers[(logarithms[messages] + np.arange(len(powers))) % len(powers)] * (
            messages > 0
        )
        return (scaled[:, 0] + self.source.q * scaled[:, 1]).ravel()

    @cached_property
    def rank(self) -> int:
        return self.length - self.extended.dimension

    def rank_is_in_reach(self) -> bool:
        return True

    @cached_property
    def bounds(self) -> ProvenBounds:
        bounds = ProvenBounds(self.length + 1, "nothing")
        self._puncture_into(bounds)
        return bounds

    def narrow(self, run: Run, with_word: bool) -> None:
        def show(text: Callable[[], str]) -> None:
            if run.show:
                run.show(lambda: f"for Construction 1, {text()}")

        # Construction 1 has block rows and a far larger group.
        try:
            if not self.bounds.is_settled(with_word):
                self.extended.narrow(replace(run, show=show), with_word)
        finally:
            self._puncture_into(self.bounds)

    def _puncture_into(self, bounds: ProvenBounds) -> None:
        known, source = self.extended.bounds, self.source
        bounds.prove_at_least(
            known.lower - 1, f"one less than for Construction 1: {known.lower_reason}"
        )
        bounds.prove_at_most(
            known.upper - 1, f"one less than for Construction 1: {known.upper_reason}"
        )
        if known.word:
            through_zero = translated(source.field, 2, known.word, known.word[0])
            support = np.flatnonzero(np.isin(self.extended_columns, through_zero))
            bounds.record_word(support.tolist(), "a punctured word of Construction 1")
