"""The largest input for which no stage of a fixed-point cascade can overflow.

A stage's output is the filtered input plus the filtered truncation errors of that stage and of all before it. Each of
these is largest when its signs follow its own impulse response, so the bound is a sum of absolute values.
"""

from __future__ import annotations

import math

import numpy as np

from ..core.arrays import Complexes, Reals
from ..core.recursion import run_sections

_LONGEST_RESPONSE = 1 << 22
# The errors of this many stages are followed one by one. Then they are merged, which is safe and costs less.
_MOST_PATHS = 24


def _reach(response: Reals) -> float:
    """The largest output for an input within ±1. The last quarter is counted twice, to cover what comes after it."""
    sizes = np.abs(response)
    return float(sizes.sum() + sizes[-len(sizes) // 4 :].sum())


def safe_amplitude(sos: Reals, poles: Complexes, largest: int) -> int:
    """The largest input sample that keeps every stage within ±``largest``, or 0 if none is sure to.

    ``sos`` are stable sections in direct form I that round each output down, and ``poles`` are all their poles.
    """
    time_constants = 1 / np.maximum(1 - np.abs(np.append(poles, np.zeros(len(sos)))), 1e-12)
    slowest, delay = time_constants.max(), 2 * time_constants.sum()
    if delay + 4 * slowest > _LONGEST_RESPONSE:
        return 0
    impulse = np.eye(1, min(math.ceil(delay + 24 * slowest), _LONGEST_RESPONSE))[0]
    most_paths = min(_MOST_PATHS, 2 * _LONGEST_RESPONSE // len(impulse))
    signal, amplitude, error = impulse, float(largest), 0.0
    paths: list[Reals] = []
    for row in sos:
        if len(paths) >= most_paths:
            # All errors so far become one, which may lie on either side of 0 and so spans twice its size.
            paths = [2 * error * impulse]
        signal, *paths = (run_sections(row[None], response) for response in (signal, *paths))
        paths.append(run_sections(np.array([[1, 0, 0, *row[3:]]]), impulse))
        # Rounding down errs by −1/2 ± 1/2.
        error = sum(_reach(path) + abs(float(path.sum())) for path in paths) / 2
        if error >= largest:
            return 0
        amplitude = min(amplitude, (largest - error) / max(_reach(signal), 1e-300))
    return math.floor(amplitude)
