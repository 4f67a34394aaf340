"""The binary code of a parity-check matrix."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.matrix.special import identity_matrix
from sage.misc.cachefunc import cached_method
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from .._sage import plain_code
from ..binary.incidence import Array, Incidence
from ..binary.matrices import GF2, as_incidence, binary_rank, binary_vector, immutable, sage_matrix
from ..distance.block_rows import find_block_rows
from ..distance.engine import Engine
from ..graphs.overlap import largest_overlap
from ..graphs.tanner import bipartite_graph
from ..support.arguments import (
    DENSE_LIMIT,
    LENGTH_LIMIT,
    check_entries,
    check_limit,
    integer,
    thread_count,
)
from ..support.progress import StatusLine
from ..symbolic.conversions import NO_CIRCULANTS
from ..symbolic.polynomials import matrix_of_terms
from ..symbolic.terms import Degrees, Terms, find_degrees, shift_symmetries
from ..theory.bounds import apply_disjunct_bound, singleton_bound
from ..theory.proven import ProvenBounds
from ..theory.weights import listed_distribution, macwilliams
from . import distances
from .decoders import DECODERS


class CheckMatrixCode(LinearCode):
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
        self._given = as_incidence(H)
        self._init_lazily(*self._given.shape)

    def _init_lazily(self, height: int, length: int) -> None:
        """Become a Sage code without the generator matrix that ``LinearCode`` asks for."""
        if length == 0:
            raise ValueError("the matrix has no columns, and a code needs at least one")
        check_limit("the length", length, LENGTH_LIMIT)
        self._height = height
        AbstractLinearCode.__init__(self, GF2, ZZ(length), "GeneratorMatrix", "BitFlipping")

    # What follows is worked out from H on first use. Subclasses know shortcuts.

    @cached_property
    def _checks(self) -> Incidence:
        return self._given

    @cached_property
    def _rank(self) -> int:
        return binary_rank(self._checks)

    def _rank_is_in_reach(self) -> bool:
        return self._height * self.length() <= DENSE_LIMIT

    @cached_property
    def _generator_matrix(self) -> Any:
        """Sage's ``generator_matrix`` reads this."""
        check_entries("generator matrix", self.dimension(), self.length(), DENSE_LIMIT)
        return immutable(self.parity_check_matrix().right_kernel_matrix(basis="echelon"))

    @cached_property
    def _degrees(self) -> Degrees:
        return find_degrees(self._checks)

    @cached_property
    def _terms(self) -> Terms:
        if not self._degrees:
            raise ValueError(NO_CIRCULANTS)
        return Terms.from_binary(self._checks, self._degrees)

    @cached_property
    def _block_size(self) -> int:
        return int(np.prod(self._degrees))

    @cached_property
    def _overlap(self) -> int:
        """No two columns share more checks than this."""
        return largest_overlap(self._checks, self._block_size)

    @cached_property
    def _engine(self) -> Engine:
        symmetries = shift_symmetries(self._checks.length, self._degrees)
        return Engine(self._checks, self._block_rows(), symmetries, seeks_symmetry=True)

    def _block_rows(self) -> list[list[int]]:
        return find_block_rows(self._checks)

    @cached_property
    def _bounds(self) -> ProvenBounds:
        """What is proven about the distance, if the code is not zero. Searches add to it."""
        checks, weights = self._checks, self._checks.column_weights()
        all_ones = Incidence.from_ones(
            (1, checks.length), np.zeros(checks.length), np.arange(checks.length)
        )
        even = bool(np.all(weights % 2)) or binary_rank(checks.stacked(all_ones)) == self._rank
        bounds = singleton_bound(checks.length, checks.length - self._rank, even)
        bounds.record_word(np.flatnonzero(weights == 0)[:1].tolist(), "a column of H is zero")
        apply_disjunct_bound(bounds, int(weights.min()), self._overlap)
        return bounds

    def _narrow(self, threads: int, status: StatusLine, deadline: float, with_word: bool) -> None:
        distances.narrow(self, threads, status, deadline, with_word)

    def _weights_up_to(self, weight: int) -> list[int]:
        if self.dimension() <= self._rank:
            return listed_distribution(self.generator_matrix())[: weight + 1]
        return macwilliams(listed_distribution(self.parity_check_matrix()), weight)

    def _terms_at(self, levels: Any) -> Terms:
        terms = self._terms
        if levels is None:
            return terms
        if (levels := integer(levels, "levels", 1)) > len(terms.degrees):
            raise ValueError(
                f"levels must be at most {len(terms.degrees)} for this code, not {levels}"
            )
        return terms.lowered(levels)

    def _parameters(self) -> str:
        return f"[{self.length()}, {self.dimension() if self._rank_is_in_reach() else '?'}]"

    def _kind(self) -> str:
        return f"binary code with {self._height} check{'s' * (self._height != 1)}"

    def _repr_(self) -> str:
        return f"{self._parameters()} {self._kind()}"

    def _latex_(self) -> str:
        return rf"{self._parameters()}\textnormal{{ {self._kind()}}}"

    def __reduce__(self) -> tuple[Any, ...]:
        return CheckMatrixCode, (sage_matrix(self._checks, sparse=True),)

    def __hash__(self) -> int:
        # Equal codes may have different matrices, and anything finer would cost an elimination.
        return hash(self.length())

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, CheckMatrixCode) or self.length() != other.length():
            return bool(LinearCode.__eq__(self, other))
        return self._checks.has_same_ones(other._checks) or (
            self._rank == other._rank == binary_rank(self._checks.stacked(other._checks))
        )

    def __contains__(self, word: Any) -> bool:
        space = self.ambient_space()
        return word in space and self._checks.annihilates(space(word).support())

    def __iter__(self) -> Iterator[Any]:
        # Sage's iterator needs a generator.
        return LinearCode.__iter__(self) if self.dimension() else iter([self.zero()])

    def _an_element_(self) -> Any:
        return self.gens()[0] if self.dimension() else self.zero()

    def dimension(self) -> Any:
        r"""
        Return the length less the rank of H.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(64, 64, 2)).dimension()
            3367
        """
        return self.length() - self._rank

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

    def parity_check_matrix(self, sparse: bool = False) -> Any:
        r"""
        Return H as it was given or constructed, with its redundant rows.

        INPUT:

        - ``sparse`` -- (default: ``False``) whether to return a sparse matrix

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(2, 2, 2)).parity_check_matrix()
            [1 0 1 0]
            [0 1 0 1]
            [1 0 0 1]
            [0 1 1 0]
        """
        return self._sage_matrix(bool(sparse))

    @cached_method
    def _sage_matrix(self, sparse: bool) -> Any:
        if not sparse:
            check_entries("dense matrix", self._height, self.length(), DENSE_LIMIT)
        return immutable(sage_matrix(self._checks, sparse))

    @cached_method
    def polynomial_parity_check_matrix(self, levels: Any = None) -> Any:
        r"""
        Return H as a matrix over `GF(2)[x_1, \dots, x_K]`, where `x_1` is the innermost level.

        INPUT:

        - ``levels`` -- (default: all) how many levels to write with variables

        If H has no such form, a ``ValueError`` says why.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(4, 2, 2))
            sage: B.polynomial_parity_check_matrix()
            [      1       1       1       1]
            [      1     x_1     x_2 x_1*x_2]
            sage: B.polynomial_parity_check_matrix(levels=1)
            [  1   0   1   0   1   0   1   0]
            [  0   1   0   1   0   1   0   1]
            [  1   0 x_1   0   0   1   0 x_1]
            [  0   1   0 x_1   1   0 x_1   0]

        In LaTeX the variables have the paper's order, which is that of the Kronecker factors::

            sage: latex(B.polynomial_parity_check_matrix())
            \left(\begin{array}{cccc}
            1 & 1 & 1 & 1 \\
            1 & x_{1} & x_{2} & x_{2} x_{1}
            \end{array}\right)
        """
        return immutable(matrix_of_terms(self._terms_at(levels)))

    def lifting_degrees(self) -> tuple[Any, ...]:
        r"""
        Return `(t_1, \dots, t_K)` for :meth:`polynomial_parity_check_matrix`, or ``()``.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(27, 4, 2)).lifting_degrees()
            (3, 3, 3)
        """
        return tuple(map(ZZ, self._degrees))

    def level_sizes(self) -> list[tuple[Any, Any]]:
        r"""
        Return the paper's `(J_i, L_i)`: the size of the polynomial matrix at each level.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(4, 3, 2)).level_sizes()
            [(6, 8), (3, 4)]
        """
        blocks = np.cumprod(self._degrees).tolist()
        return [(ZZ(self._height // size), self.length() // size) for size in blocks]

    def circulant_type(self, levels: Any = None) -> Any:
        r"""
        Return the type of the code: the most terms in an entry of its polynomial matrix.

        INPUT:

        - ``levels`` -- (default: all) as for :meth:`polynomial_parity_check_matrix`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: R.<x> = GF(2)[]
            sage: HierarchicalQuasiCyclicCode(matrix([[1 + x^2, x]]), 4).circulant_type()
            2
        """
        return ZZ(int(self._terms_at(levels).entry_weights().max(initial=0)))

    def minimum_distance(
        self, algorithm: str | None = None, threads: Any = None, progress: bool | None = None
    ) -> Any:
        r"""
        Return the exact minimum distance; ``+Infinity`` for the zero code.

        After Ctrl-C the bounds proven so far are kept, and the next call goes on from there.

        INPUT:

        - ``algorithm`` -- ``None`` (default) uses theorems, earlier results and the cheapest
          searches. ``"shortening"``, ``"clusters"`` and ``"brouwer-zimmermann"`` run that search
          alone; ``"gap"`` and ``"guava"`` run Sage's own. A named algorithm always runs, and
          raises ``RuntimeError`` if it contradicts what is known.
        - ``threads`` -- (default: all cores) the result does not depend on it
        - ``progress`` -- whether to show the bounds during a long run; by default, in a terminal
          and in Jupyter

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(13, 8, 2)).minimum_distance()
            24
            sage: B = KautzSingletonCode(reed_solomon_code(5, 4, 2))
            sage: [B.minimum_distance(name) for name in ["shortening", "clusters", "gap"]]
            [8, 8, 8]
        """
        return distances.minimum_distance(self, algorithm, threads, progress)

    def minimum_weight_word(self, threads: Any = None, progress: bool | None = None) -> Any:
        r"""
        Return a nonzero codeword of least weight, verified against H.

        INPUT:

        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(11, 6, 2))
            sage: word = B.minimum_weight_word()
            sage: word.hamming_weight(), word in B
            (16, True)
        """
        return binary_vector(self.length(), distances.lightest_support(self, threads, progress))

    def minimum_distance_bounds(
        self, seconds: Any = 0, threads: Any = None, progress: bool | None = None
    ) -> distances.DistanceBounds:
        r"""
        Return ``(lower, upper)``, both proven, for the minimum distance.

        The attributes ``lower_reason`` and ``upper_reason`` of the pair name the theorem or
        search behind each end. Results of earlier searches on this code are included.

        INPUT:

        - ``seconds`` -- (default: 0, for no search) how long to search
        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(16, 6, 2))
            sage: bounds = B.minimum_distance_bounds(); bounds
            (8, 16)
            sage: bounds.lower_reason
            'Proposition 2.11, as H is 5-disjunct, and all weights are even'
            sage: bounds.upper_reason
            'Theorem 3.14, the word of weight q in characteristic 2'
            sage: KautzSingletonCode(reed_solomon_code(11, 7, 2)).minimum_distance_bounds(60)
            (20, 20)
        """
        return distances.distance_bounds(self, seconds, threads, progress)

    def low_weight_distribution(
        self, w: Any, threads: Any = None, progress: bool | None = None
    ) -> list[Any]:
        r"""
        Return `[A_0, \dots, A_w]`, the exact numbers of words of each weight up to ``w``.

        INPUT:

        - ``w`` -- the largest weight
        - ``threads``, ``progress`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(13, 2, 2))
            sage: B.low_weight_distribution(5), binomial(13, 2)^2
            ([1, 0, 0, 0, 6084, 0], 6084)
        """
        w = integer(w, "the weight")
        check_limit("the weight", w, LENGTH_LIMIT)
        counts = distances.light_word_counts(self, min(w, int(self.length())), threads, progress)
        return [ZZ(count) for count in counts] + [ZZ(0)] * (w + 1 - len(counts))

    @cached_method
    def weight_distribution(self, algorithm: str | None = None) -> list[Any]:
        r"""
        Return the number of words of each weight, by listing the code or its smaller dual.

        INPUT:

        - ``algorithm`` -- (default: ``None``) one of Sage's algorithms, to list the code itself

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(4, 3, 2)).weight_distribution()
            [1, 0, 0, 0, 12, 0, 64, 0, 102, 0, 64, 0, 12, 0, 0, 0, 1]
        """
        if algorithm is None:
            return [ZZ(count) for count in self._weights_up_to(int(self.length()))]
        return [ZZ(count) for count in listed_distribution(self.generator_matrix(), algorithm)]

    spectrum = weight_distribution

    def tanner_graph(self) -> Any:
        r"""
        Return the bipartite graph of H. Column `i` is vertex `i`, and check `j` is `N + j`.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: KautzSingletonCode(reed_solomon_code(4, 3, 2)).tanner_graph()
            Bipartite graph on 28 vertices
        """
        return bipartite_graph(*self._edges("tanner"))

    def protograph(self) -> Any:
        r"""
        Return the base graph, with an edge for each term of the polynomial matrix.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: R.<x> = GF(2)[]
            sage: G = HierarchicalQuasiCyclicCode(matrix([[1 + x^2, x]]), 4).protograph()
            sage: G.edges(sort=True, labels=False)
            [(0, 2), (0, 2), (1, 2)]
        """
        return bipartite_graph(*self._edges("protograph"))

    def _edges(self, kind: str) -> tuple[tuple[int, int], Array, Array, int]:
        if kind == "protograph":
            return self._terms.shape, self._terms.rows, self._terms.columns, 1
        return self._checks.shape, self._checks.rows(), self._checks.columns, self._block_size

    def _girth(self) -> int:
        return self._engine.girth()

    @cached_method
    def girth(self) -> Any:
        r"""
        Return the length of a shortest cycle in the Tanner graph; ``+Infinity`` if it has none.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: [KautzSingletonCode(reed_solomon_code(5, n, k)).girth()
            ....:  for n, k in [(2, 2), (3, 2), (4, 3), (3, 1)]]
            [8, 6, 4, +Infinity]
        """
        return ZZ(self._girth()) or Infinity

    def _cycle_count(self, length: int) -> int:
        return self._engine.cycle_count(length, thread_count(None))

    def cycle_count(self, length: Any) -> Any:
        r"""
        Return the number of cycles of a given length in the Tanner graph.

        The count follows all paths from one column of each orbit. Each step of 2 in the length
        multiplies the time by the column weight times the row weight.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(4, 3, 2))
            sage: [B.cycle_count(length) for length in (4, 6, 8)]
            [0, 48, 252]
        """
        length = integer(length, "the length of a cycle", 1)
        if length % 2 or length < self.girth() or length > 2 * min(self._height, self.length()):
            return ZZ(0)
        check_limit("the length of a cycle", length, 2**12)
        return ZZ(self._cycle_count(length))

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return a decoder: by default ``"MajorityLogic"``, or ``"BitFlipping"`` if the girth is 4.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(3, 3, 3))
            sage: B.decoder()
            Bit flipping decoder for [27, 20] Kautz-Singleton code of ...
            sage: B.decoders_available()
            ['BeliefPropagation', 'BitFlipping', 'InformationSet', 'MajorityLogic',
             'NearestNeighbor', 'Syndrome']
        """
        if decoder_name is None:
            decoder_name = "BitFlipping" if self.girth() == 4 else "MajorityLogic"
        return self._named_decoder(decoder_name, *args, **kwargs)

    @cached_method
    def _named_decoder(self, name: str, *args: Any, **kwargs: Any) -> Any:
        if name not in self._registered_decoders:
            raise ValueError(
                f"there is no decoder {name!r}; choose from {self.decoders_available()}"
            )
        return self._registered_decoders[name](self, *args, **kwargs)

    def decode_to_message(
        self, word: Any, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Any:
        r"""
        Correct the errors in ``word`` and return its message. Further arguments go to the decoder.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(5, 5, 2))
            sage: channel = channels.StaticErrorRateChannel(B.ambient_space(), 2)
            sage: B.decode_to_message(channel(B.encode(vector(GF(2), [1, 0, 1, 1]))))
            (1, 0, 1, 1)
        """
        # Sage's version also hands the decoder's arguments to the encoder, which refuses them.
        return self.unencode(self.decode_to_code(word, decoder_name, *args, **kwargs))

    def plot(self, kind: str = "matrix", **options: Any) -> Any:
        r"""
        Return a picture, as a Sage ``Graphics``.

        INPUT:

        - ``kind`` -- ``"matrix"`` (default) draws H with the block lines of each level that has
          room for them; ``"protograph"`` and ``"tanner"`` draw the base graph and its lift, with
          checks as squares above and variables as circles below
        - ``options`` -- options of ``show``, such as ``figsize`` and ``title``

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(4, 3, 2))
            sage: B.plot()
            Graphics object consisting of ... graphics primitives
            sage: B.plot("tanner", figsize=5)
            Graphics object consisting of 50 graphics primitives
        """
        if kind not in ("matrix", "protograph", "tanner"):
            raise ValueError(f'kind must be "matrix", "protograph" or "tanner", not {kind!r}')
        from ..plotting.graph import graph_picture
        from ..plotting.matrix import matrix_picture

        if kind == "matrix":
            return matrix_picture(self._checks, self._degrees, **options)
        return graph_picture(*self._edges(kind), **options)
