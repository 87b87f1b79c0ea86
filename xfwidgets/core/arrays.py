"""Array types shared by the package."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]

EPS = float(np.finfo(float).eps)

_Array = TypeVar("_Array", bound=np.ndarray)


def frozen(array: _Array) -> _Array:
    """Make the array read-only, so that a value that holds it stays a value."""
    array.flags.writeable = False
    return array
