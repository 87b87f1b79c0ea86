"""Running second-order sections over a test signal, with or without scipy."""

from __future__ import annotations

import numpy as np

from .arrays import Reals
from .checks import scipy_signal


def _in_plain_python(sos: Reals, samples: Reals) -> Reals:
    """Transposed direct form II. numpy's scalars round every step to the arrays' own precision."""
    values = list(samples)
    with np.errstate(over="ignore", invalid="ignore"):
        for b0, b1, b2, _, a1, a2 in sos:
            first = second = samples.dtype.type(0)
            for n, x in enumerate(values):
                y = values[n] = b0 * x + first
                first, second = b1 * x - a1 * y + second, b2 * x - a2 * y
    return np.array(values, dtype=samples.dtype)


def run_sections(sos: Reals, samples: Reals) -> Reals:
    """The output of digital sections that start at rest. Both arrays are float32, or both are float64.

    scipy does the same sums about a hundred times faster, so it is used where it is installed.
    """
    signal = scipy_signal()
    return signal.sosfilt(sos, samples) if signal else _in_plain_python(sos, samples)
