"""Start Sage, and hide the differences between SageMath and passagemath."""

import sys
from typing import Any

try:
    import sage.all
except ModuleNotFoundError:
    # passagemath has no sage.all. Without these two, later imports meet a cycle.
    try:
        import passagemath_modules  # noqa: F401, I001
        import passagemath_gap  # noqa: F401
    except ModuleNotFoundError as error:
        if sys.version_info < (3, 11):
            raise ImportError(
                "sage_hqc needs SageMath, and the extra [passagemath] needs Python 3.11 or later; "
                "use a newer Python, or install sage-hqc into the Python of your own Sage"
            ) from error
        raise ImportError(
            "sage_hqc needs SageMath: install it into the Python of your Sage, or get a Sage "
            'with it by running pip install ".[passagemath]" in the sage-hqc source folder'
        ) from error

import sage.coding.linear_code


def element_of_index(field: Any, index: int) -> Any:
    """Return the element whose coefficients are the base-p digits of ``index``."""
    if field.degree() == 1:
        return field(index)
    from_integer = getattr(field, "from_integer", None) or field.fetch_int
    return from_integer(index)


def index_of_element(element: Any) -> int:
    """Invert :func:`element_of_index`."""
    if element.parent().degree() == 1:
        return int(element)
    for name in ("to_integer", "integer_representation"):
        if hasattr(element, name):
            return int(getattr(element, name)())
    # PARI's fields in SageMath 9.
    p = int(element.parent().characteristic())
    return sum(int(digit) * p**place for place, digit in enumerate(element.polynomial().list()))


def plain_code(generator: Any) -> Any:
    """Return Sage's ``LinearCode`` of a matrix, or ``None`` for zero, which SageMath 9 refuses."""
    return None if generator.is_zero() else sage.coding.linear_code.LinearCode(generator)
