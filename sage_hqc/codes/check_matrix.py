"""The binary code of a parity-check matrix."""

from typing import Any, ClassVar

from sage.coding.linear_code import LinearCode
from sage.matrix.special import identity_matrix

from .._sage import plain_code
from ..binary.matrices import GF2, as_incidence, sage_matrix
from .decoders import DECODERS
from .decoding_methods import DecodingMethods
from .distance_methods import DistanceMethods
from .facts import MatrixFacts
from .graph_methods import GraphMethods
from .polynomial_methods import PolynomialMethods
from .weight_methods import WeightMethods


class CheckMatrixCode(
    DecodingMethods, DistanceMethods, GraphMethods, PolynomialMethods, WeightMethods
):
    r"""
    The binary linear code with parity-check matrix ``H``, which is kept as given.

    It is a Sage ``LinearCode``, so two codes are equal if they have the same words, whatever
    their matrices.

    INPUT:

    - ``H`` -- a binary Sage, NumPy or SciPy matrix, or a list of rows. Rows may be dependent,
      repeated or zero.

    EXAMPLES::

        sage: from sage_hqc import CheckMatrixCode
        sage: B = CheckMatrixCode([[1, 1, 0], [0, 1, 1], [1, 0, 1]]); B
        [3, 1] binary code with 3 checks
        sage: B.list()
        [(0, 0, 0), (1, 1, 1)]
        sage: B == LinearCode(matrix(GF(2), [[1, 1, 1]]))
        True
        sage: loads(dumps(B)).parity_check_matrix() == B.parity_check_matrix()
        True
    """

    _registered_encoders: ClassVar[dict[str, Any]] = dict(LinearCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, Any]] = dict(DECODERS)

    def __init__(self, H: Any) -> None:
        super().__init__(MatrixFacts(as_incidence(H)))

    def __reduce__(self) -> tuple[Any, ...]:
        return CheckMatrixCode, (sage_matrix(self._facts.checks, sparse=True),)

    def dual_code(self) -> Any:
        r"""
        Return the code that the rows of H span.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(5, 3, 2)).dual_code()
            [25, 13] linear code over GF(2)
        """
        dual = plain_code(self.parity_check_matrix())
        return (
            CheckMatrixCode(identity_matrix(GF2, self.length(), sparse=True))
            if dual is None
            else dual
        )
