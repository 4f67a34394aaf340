"""The rank of a polynomial matrix, by gcds or by dense elimination, whichever is cheaper."""

from math import inf, lcm

from ..binary.matrices import binary_rank
from ..support.arguments import DENSE_LIMIT
from .cyclic import image_dimension
from .terms import Terms

# Seconds, measured on the benchmark's machine: M4RI per m^2 n, and setting a one from Python;
# a product of polynomials from Python, and NTL's share of it per t^1.5.
_ELIMINATION, _SETTING = 1.2e-13, 3e-7
_PRODUCT, _PRODUCT_GROWTH = 2e-6, 3e-10
# Past the dense limit, gcds are used for up to about this long.
LONGEST_GCDS = 600


def dense_seconds(height: int, length: int, ones: int) -> float:
    if height * length > DENSE_LIMIT:
        return inf
    return _ELIMINATION * min(height, length) * height * length + _SETTING * ones


def gcd_seconds(terms: Terms) -> float:
    t = lcm(*terms.degrees)
    height, length = (size // t for size in terms.binary_shape())
    # A sparse matrix fills in only towards the end.
    density = min(1, 0.1 + len(terms.shifts) / max(1, terms.shape[0] * terms.shape[1]))
    products = density * height * length * (4 + min(height, length) / 2)
    return products * (_PRODUCT + _PRODUCT_GROWTH * t**1.5)


def prefers_gcds(terms: Terms) -> bool:
    dense = dense_seconds(*terms.binary_shape(), len(terms.shifts) * terms.block_size)
    return gcd_seconds(terms) < min(dense, LONGEST_GCDS)


def rank_of_terms(terms: Terms) -> int:
    return image_dimension(terms) if prefers_gcds(terms) else binary_rank(terms.expanded())
