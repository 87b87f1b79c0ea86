"""What samples and sweeps can be given as, as types."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np

from ..files.paths import Source


class DataFrame(Protocol):
    """A table with named columns, such as a DataFrame of pandas."""

    @property
    def columns(self) -> Any: ...


class _Array(Protocol):
    def __array__(self) -> np.ndarray: ...


#: An array, a Series or a list of numbers, with one channel or several. Unlike ``ArrayLike``, it admits no text.
Samples = _Array | Sequence[complex | np.number | _Array | Sequence[complex | np.number]]
#: A file, a DataFrame, a dict of columns, or arrays.
DataSource = Source | DataFrame | Mapping[Any, Any] | Sequence[Any] | _Array
