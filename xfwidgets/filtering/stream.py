"""Filtering a block at a time."""

from __future__ import annotations

import warnings
from typing import Any, overload

import numpy as np

from ..core import checks
from ..core.checks import SpecError
from ..core.filter import Filter
from ..data.sources import Samples
from ..synthesis.design import Design
from .cascade import as_floats, checked_samples, dc_gain, require_finite, runnable
from .frames import time_axis


class Stream:
    """A filter for a signal that arrives in blocks, such as live audio.

    Call it with one block after another. It remembers its state, so the result is the same as if you had filtered the
    whole signal at once.

    Args:
        design: A digital ``Design`` or ``Filter``.
        settled: If True, the filter starts as if the first sample had always been there, so an offset causes no spike.
        axis: The axis along which time runs, for blocks with several channels. Give 0 if each row is one moment, or −1
            if each row is one channel. Without it, such a block gives a warning that says which axis was used. A
            DataFrame needs no ``axis``.
    """

    def __init__(self, design: Design | Filter, settled: bool = False, *, axis: int | None = None) -> None:
        made = runnable(design)
        self._sos, self._dc_gain = made.sos, dc_gain(made) if checks.flag("settled", settled) else None
        self._given_axis = None if axis is None else checks.whole("axis", axis, -32, 31)
        self.reset()

    def reset(self) -> None:
        """Forget all the blocks so far, so that you can start a new signal.

        Returns:
            None.
        """
        self._axis = self._given_axis
        self._state: np.ndarray | None = None
        self._first: np.ndarray | float = 0.0

    def _axis_of(self, x: np.ndarray, is_frame: bool) -> int:
        if self._axis is not None:
            return checks.whole("axis", self._axis, -x.ndim, x.ndim - 1)
        if x.ndim == 1 or is_frame:
            return 0
        longest, obvious = time_axis(x.shape)
        axis = longest if obvious and x.shape[longest] > 64 else 0
        samples = x.shape[axis]
        warnings.warn(
            f"axis is taken to be {axis} for blocks of shape {x.shape}, so the number of samples is {samples} and the "
            f"number of channels is {x.size // samples}. Say which axis is time: Stream(design, axis=0) if each row "
            "is one instant, or axis=-1 if each row is one channel",
            stacklevel=3,
        )
        return axis

    @overload
    def __call__(self, block: Samples) -> np.ndarray: ...
    @overload
    def __call__(self, block: float) -> float: ...
    @overload
    def __call__(self, block: complex | np.number[Any]) -> Any: ...
    def __call__(self, block: Any) -> Any:
        """Write ``stream(block)`` to filter the next block.

        Args:
            block: One sample, or an array of real or complex samples. If the block is refused with an error, the
                stream's state does not change.

        Returns:
            The filtered samples, in the same shape as ``block``.

        Example:
            >>> import xfwidgets as xf
            >>> stream = xf.Stream(xf.Filter.from_ba([1], [1, -0.5], fs=8000))
            >>> print(stream([1, 0]), stream([0, 0]))
            [1.  0.5] [0.25  0.125]
        """
        from scipy.signal import sosfilt

        given = as_floats(checked_samples("block", block, "be real or complex samples"))
        if not given.size:
            return given
        axis = self._axis_of(np.atleast_1d(given), hasattr(block, "columns"))
        x, state, first = np.moveaxis(np.atleast_1d(given), axis, 0), self._state, self._first
        if state is None:
            state, first = np.zeros((len(self._sos), 2, *x.shape[1:])), 0.0 if self._dc_gain is None else x[:1].copy()
        if state.shape[2:] != x.shape[1:]:
            raise SpecError(
                f"block must have the channels of the first, of shape {state.shape[2:]} beside axis {axis}, got "
                f"shape {given.shape}. If axis {axis} is not time, make a new Stream with the right axis"
            )
        with np.errstate(invalid="ignore", over="ignore"):
            y, state = sosfilt(self._sos, x - first, axis=0, zi=state)
            y = np.moveaxis(y + (self._dc_gain or 0) * first, 0, axis)
        require_finite("block", np.atleast_1d(given), y, axis)
        self._axis, self._state, self._first = axis, state, first
        return y.reshape(given.shape)[()]
