"""The affine maps of the messages of a linear code, as permutations of the columns of H."""

from typing import Any

import numpy as np

from ..binary.incidence import Array, rotate
from .fields import add_indices, multiplication_map, primitive_element


def affine_symmetries(F: Any, k: int) -> list[Array]:
    """Return generators of the maps m -> cm + b on the messages of a linear code."""
    p, q = int(F.characteristic()), int(F.order())
    columns = np.arange(q**k, dtype=np.int32)
    # Scaling conjugates these k translations into all the others.
    symmetries = [rotate(columns, q**j, p).astype(np.int32) for j in range(k)]
    times = multiplication_map(F, primitive_element(F))
    scaled = sum((times[columns // q**j % q] * q**j for j in range(k)), np.zeros_like(columns))
    return [*symmetries, scaled.astype(np.int32)]


def translated(F: Any, k: int, columns: Any, origin: int) -> list[int]:
    """Move a set of columns by the translation that takes ``origin`` to 0."""
    return add_indices(int(F.characteristic()), k * int(F.degree()), columns, origin, -1).tolist()
