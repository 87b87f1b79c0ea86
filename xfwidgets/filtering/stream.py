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
from .retuning import carried, next_output

_FADE = (1 + np.cos(np.linspace(0, np.pi, 64, endpoint=False))) / 2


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
        self._design, self._filter = design, runnable(design)
        self._dc_gain = dc_gain(self._filter) if checks.flag("settled", settled) else None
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
        self._sos, self._last = self._filter.sos, np.zeros(())
        #: What is added to the next outputs, so that a retuned filter starts where the last one ended.
        self._bridge = np.zeros(0)

    @property
    def design(self) -> Design | Filter:
        """The ``Design`` or the ``Filter`` that is running. Assigning one is the same as calling ``retune``."""
        return self._design

    @design.setter
    def design(self, design: Design | Filter) -> None:
        self.retune(design)

    def retune(self, design: Design | Filter) -> None:
        """Change the filter while it runs, without a click.

        The new filter takes over the memory of the old one, so a constant input causes no spike. If its output would
        still jump, as when the gain changes, the jump is spread over 64 samples.

        Args:
            design: A stable digital ``Design`` or ``Filter`` with the same sample rate. Its order may differ.

        Returns:
            None. If the design is refused with an error, the stream stays as it was.

        Example:
            >>> import xfwidgets as xf
            >>> stream = xf.Stream(xf.by_order("butterworth", 4, "lowpass", 4000, fs=48000))
            >>> before = stream([1.0] * 1000)
            >>> stream.retune(xf.by_order("butterworth", 4, "lowpass", 200, fs=48000))
            >>> print(stream([1.0] * 1000).round(6).max())
            1.0
        """
        old, new = self._filter, runnable(design)
        if old.fs and new.fs and old.fs != new.fs:
            raise checks.refusal("design", f"have the stream's sample rate of {checks.shown(old.fs)} Hz", new.fs)
        if not (old.stable and new.stable):
            raise SpecError("design and the running filter must be stable to be retuned, got a pole on the unit circle")
        settled_gain = None if self._dc_gain is None else dc_gain(new)
        if self._state is None:
            self._sos = new.sos
        elif new != old:
            sos, state = carried(old, self._sos, self._state, new, self._last)
            jump = next_output(self._sos, self._state, self._last) - next_output(sos, state, self._last)
            jump = jump + ((self._dc_gain or 0) - (settled_gain or 0)) * self._first
            jump = np.reshape(jump, self._last.shape) + (self._bridge[0] if len(self._bridge) else 0)
            self._sos, self._state, self._bridge = sos, state, np.multiply.outer(_FADE, jump)
        self._design, self._filter, self._dc_gain = design, new, settled_gain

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
            if len(self._bridge):
                y[: len(self._bridge)] += self._bridge[: len(y)]
            y = np.moveaxis(y + (self._dc_gain or 0) * first, 0, axis)
        require_finite("block", np.atleast_1d(given), y, axis)
        self._axis, self._state, self._first = axis, state, first
        self._last, self._bridge = (x[-1:] - first)[0, ...], self._bridge[len(x) :]
        return y.reshape(given.shape)[()]
