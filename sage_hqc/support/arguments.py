"""Checks of numeric arguments, and the package's size limits."""

import math
import operator
import os
from typing import Any

LENGTH_LIMIT = 2**24
DENSE_LIMIT = 2**33
# Ones of a sparse matrix, symbols and polynomial entries take 4 to 8 bytes each, not one bit.
STORED_LIMIT = 2**28


def is_integer(value: Any) -> bool:
    """Tell Python, NumPy and Sage integers from field elements, which also have ``__index__``."""
    if hasattr(value, "parent"):
        return type(value).__name__ == "Integer"
    return (
        hasattr(value, "__index__")
        and not isinstance(value, bool)
        and not hasattr(value, "__len__")
    )


def integer(value: Any, name: str, minimum: int = 0) -> int:
    """Return ``value`` as a Python integer that is at least ``minimum``."""
    if not is_integer(value):
        raise TypeError(f"{name} must be an integer, not {describe(value)}")
    number = operator.index(value)
    if number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {number}")
    return number


def real(value: Any, name: str, minimum: float = -math.inf) -> float:
    """Return ``value`` as a float that is at least ``minimum``."""
    if isinstance(value, str | bytes | bool) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a real number, not {describe(value)}")
    number = float(value)
    if math.isnan(number):
        raise ValueError(f"{name} must be a real number, not NaN")
    if number < minimum:
        raise ValueError(f"{name} must be at least {minimum:g}, not {number:g}")
    return number


def sequence(values: Any, name: str) -> list[Any]:
    """Return the items of an iterable that is not text."""
    if not isinstance(values, str | bytes):
        try:
            return list(iter(values))
        except TypeError:
            pass
    raise TypeError(f"{name} must be a list, not {describe(values)}")


def thread_count(threads: Any) -> int:
    """Return the number of threads to use; ``None`` means every core that we may run on."""
    if threads is not None:
        return min(integer(threads, "threads", 1), 4096)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def describe(value: Any) -> str:
    """Name a wrong argument in a few words."""
    if value is None or isinstance(value, str | float | int):
        return repr(value)[:40]
    return f"an object of type {type(value).__name__.removesuffix('_with_category')}"


def check_limit(what: str, size: int, limit: int) -> None:
    """Refuse a size past a limit, which is a power of two."""
    if size > limit:
        shown = str(size) if size < 10**30 else f"about 2^{int(size).bit_length() - 1}"
        raise ValueError(
            f"{what} is {shown}, past the limit of 2^{limit.bit_length() - 1} = {limit}"
        )


def check_shape(rows: int, columns: int, ones: int = 0) -> None:
    """Refuse a sparse binary matrix past the limits."""
    check_limit("the length", columns, LENGTH_LIMIT)
    check_limit("the number of checks", rows, LENGTH_LIMIT)
    check_limit("the number of ones", ones, STORED_LIMIT)


def check_entries(kind: str, rows: int, columns: int, limit: int) -> None:
    """Refuse a matrix with more than ``limit`` entries."""
    check_limit(f"the number of entries of a {rows} x {columns} {kind}", rows * columns, limit)


def count(value: Any, name: str, minimum: int = 1) -> int:
    """Return a number of trials or rounds, which may be written as ``1e6``."""
    if is_integer(value):
        return integer(value, name, minimum)
    if not real(value, name, minimum).is_integer():
        raise ValueError(f"{name} must be a whole number, not {value}")
    return int(float(value))


def column_set(values: Any, length: int, name: str) -> set[int]:
    """Return some columns of a code."""
    listed = [values] if is_integer(values) else sequence(values, name)
    columns = {integer(value, "a column") for value in listed}
    if max(columns, default=0) >= length:
        raise ValueError(f"there is no column {max(columns)} in a code of length {length}")
    return columns
