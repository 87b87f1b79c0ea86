"""Carrying the memory of a running filter over to another filter."""

from __future__ import annotations

import numpy as np

from ..core import sections
from ..core.arrays import Reals
from ..core.filter import Filter
from ..core.state_variable import Loop, is_first_order


def _in_order_of(old: Reals, new: Reals) -> Reals:
    """The new sections, each in the place of the old one that is most like it. Any others come last."""
    from scipy.optimize import linear_sum_assignment

    def traits(sos: Reals) -> Reals:
        loops = np.array([Loop.of(row) for row in sos])
        pitch, mix = np.log(loops[:, 0]), loops[:, 2:] / np.abs(loops[:, 2:]).max(axis=1, keepdims=True)
        return np.column_stack(
            [pitch - pitch.mean(), np.log(loops[:, 1]), np.abs(mix), [9 * is_first_order(r) for r in sos]]
        )

    _, chosen = linear_sum_assignment(((traits(old)[: len(new), None] - traits(new)) ** 2).sum(axis=2))
    return new[[*chosen, *(i for i in range(len(new)) if i not in chosen)]]


def _levels(made: Filter, sos: Reals, at_dc: bool) -> Reals:
    """The gain up to the input of each section, at DC or where the filter passes most."""
    f = made.landmarks
    w = np.minimum(made.domain.warp([0.0 if at_dc else f[made.magnitude_db(f).argmax()]]), 1e40)
    return np.exp(np.append(0, sections.log_gains(sos, w, True)[:-1, 0].cumsum()))


def _passes_dc(made: Filter) -> bool:
    gain = made.magnitude_db(made.landmarks)
    return bool(gain[0] > gain.max() - 100)


def next_output(sos: Reals, memory: np.ndarray, x: np.ndarray) -> np.ndarray:
    """What some sections would give for one more sample."""
    for row, (held, _) in zip(sos, memory, strict=True):
        x = row[0] * x + held
    return x


def carried(old: Filter, old_sos: Reals, memory: np.ndarray, new: Filter, last: np.ndarray) -> tuple[Reals, np.ndarray]:
    """The new filter's sections, and a memory for them that goes on where the old one stopped.

    ``memory`` is the ``zi`` of scipy's ``sosfilt``, and ``last`` is the last input. Each section's memory is turned
    into its state-variable form, scaled to the new section's level, and turned back.
    """
    sos, at_dc = _in_order_of(old_sos, new.sos), _passes_dc(old) and _passes_dc(new)
    old_levels, levels = _levels(old, old_sos, at_dc), _levels(new, sos, at_dc)
    result = np.zeros((len(sos), *memory.shape[1:]), memory.dtype)
    for i, row in enumerate(sos):
        if i < len(old_sos):
            (first, second), before = memory[i], old_sos[i]
            response = Loop.of(before).free_response() * [not is_first_order(before), 1]
            states = np.tensordot(np.linalg.pinv(response), [first, second - before[4] * first], 1)
            states *= levels[i] / old_levels[i]
        else:
            # A section that is new starts as if its input had always been what it is now.
            states = np.array([0 * last, next_output(sos[:i], result[:i], last)])
        first, second = np.tensordot(Loop.of(row).free_response(), states, 1)
        result[i] = first, 0 * first if is_first_order(row) else second + row[4] * first
    return sos, result
