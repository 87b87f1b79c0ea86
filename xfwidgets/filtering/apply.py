"""Filtering arrays, recordings and files."""

from __future__ import annotations

import os
import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import signal as scipy_signal

from ..core import checks
from ..core.arrays import Reals
from ..core.checks import SpecError, refusal
from ..data.signal import Signal
from ..io.readers.signals import read_signal
from ..io.readers.table.memory import is_pandas
from ..synthesis.design import Design
from .frames import frame_timing, time_axis, warn_of_unnamed_clock

# A rate that a clock shows is only as good as the clock.
_CLOCK_DOUBT = 1e-3


def rates_differ(design: Design, fs: float | None, doubt: float = 1e-9) -> bool:
    """Whether samples at ``fs`` would move the design's edges.

    A design in normalized units suits any rate, and samples without a rate suit any design.
    """
    return bool(fs and design.filter.fs and abs(fs / design.filter.fs - 1) > doubt)


def _filtered(design: Design, x: np.ndarray, axis: int, zero_phase: bool) -> Reals:
    sos = design.filter.sos
    with np.errstate(invalid="ignore", over="ignore"):
        if zero_phase:
            short = x.shape[axis] <= 3 * (2 * len(sos) + 1)
            y = scipy_signal.sosfiltfilt(
                sos, x.astype(float, copy=False), axis, padlen=x.shape[axis] - 1 if short else None
            )
        else:
            y = scipy_signal.sosfilt(sos, x, axis)
    # Anything that is not finite stays in the filter's memory, so the last sample tells of them all.
    if not np.isfinite(np.moveaxis(y, axis, 0)[-1]).all():
        bad = np.argwhere(~np.isfinite(x))
        got = (
            f"{x[tuple(bad[0])]} at index {checks.shown(bad[0])}" if bad.size else "values so large that they overflow"
        )
        raise SpecError(f"signal must be finite, got {got}")
    return y


def _agreed_rate(design: Design, own: float | None, fs: float | None, doubt: float = 1e-9) -> float | None:
    """The samples' own rate or the given one. Both must be the design's, to within a share ``doubt``."""
    given = None if fs is None else checks.number("fs", fs)
    if own and given is not None and abs(given / own - 1) > doubt:
        raise refusal("fs", f"be left out or match the signal's own {checks.shown(own)} Hz", given)
    rate = own or given
    if rates_differ(design, rate, doubt if own else 1e-9):
        raise SpecError(
            f"signal must be sampled at the design's {checks.shown(design.filter.fs)} Hz, got {checks.shown(rate)} Hz, "
            f"which would move every edge. xf.redesign(design, fs={checks.shown(rate)}) keeps them at that rate"
        )
    return rate


def _samples(signal: Any) -> np.ndarray:
    x = checks.numeric("signal", signal, "iuf", "be real samples, a Signal or a path")
    if not x.ndim or not x.size:
        raise refusal("signal", "hold at least one sample along an axis", signal)
    return x


def _axis(x: np.ndarray, axis: int | None) -> int:
    if axis is not None:
        return checks.whole("axis", axis, -x.ndim, x.ndim - 1)
    longest, obvious = time_axis(x.shape)
    if not obvious:
        message = f"axis is taken to be {longest}, the longest of shape {x.shape}. Pass axis to say which one is time"
        warnings.warn(message, stacklevel=3)
    return longest


def _filtered_frame(design: Design, frame: Any, passed: list[int], zero_phase: bool) -> Any:
    """Filter the columns of numbers, except those that are ``passed`` through."""
    numbers = [i for i, kind in enumerate(frame.dtypes) if kind.kind in "iuf"]
    chosen = [i for i in numbers if i not in passed]
    if not chosen:
        raise refusal("signal", "have a column of samples besides its times", list(frame.columns))
    samples = frame.iloc[:, chosen].to_numpy(dtype=float, na_value=np.nan)
    result = frame.copy()
    for i, column in zip(chosen, _filtered(design, samples, 0, zero_phase).T, strict=True):
        result.isetitem(i, column)
    return result.to_numpy(dtype=float) if len(numbers) == frame.shape[1] else result


def apply(
    design: Design, signal: Any, *, zero_phase: bool = False, fs: float | None = None, axis: int | None = None
) -> Any:
    """Run a digital design over samples. An array gives an array, and a ``Signal`` or a file gives a ``Signal``.

    A DataFrame's times are checked against the design's rate and passed through. It gives an array with the same
    columns, or a DataFrame if it has dates or text, which an array cannot hold.

    Args:
        design: A digital design.
        signal: An array, a DataFrame, a ``Signal``, or the path of a file that ``read_signal`` can read unaided.
        zero_phase: Filter forwards and then backwards. That cancels the phase, and doubles every loss in dB.
        fs: The sample rate, to be checked against the design's and the signal's own.
        axis: An array's time axis. By default its longest, with a warning if another could be time too.
    """
    if not checks.instance("design", design, Design).filter.digital:
        raise SpecError("design must be digital to run on samples, got an analog one: use xf.redesign(design, fs)")
    zero_phase = checks.flag("zero_phase", zero_phase)
    if isinstance(signal, str | os.PathLike):
        signal = read_signal(signal, fs=fs)
    if isinstance(signal, Signal):
        rate = _agreed_rate(design, signal.fs, fs)
        if axis not in (None, 0, -signal.samples.ndim):
            raise refusal("axis", "be left out for a Signal, whose rows are its instants", axis)
        return replace(signal, samples=_filtered(design, signal.samples, 0, zero_phase), fs=rate or design.filter.fs)
    if is_pandas(signal) and signal.size and axis in (None, 0, -signal.ndim):
        timing = frame_timing(signal, fs, design.filter.fs)
        _agreed_rate(design, timing.rate, fs, _CLOCK_DOUBT)
        if timing.rate is None:
            warn_of_unnamed_clock(signal, timing.passed)
        has_text = signal.ndim == 2 and any(kind.kind not in "iufc" for kind in signal.dtypes)
        if signal.ndim == 2 and (timing.passed or timing.rate or has_text):
            return _filtered_frame(design, signal, timing.passed, zero_phase)
    _agreed_rate(design, None, fs)
    x = _samples(signal)
    return _filtered(design, x, _axis(x, axis), zero_phase)
