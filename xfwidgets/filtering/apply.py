"""Filtering arrays, recordings and files."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import signal as scipy_signal

from ..core import checks
from ..core.arrays import Reals
from ..core.checks import SpecError, refusal
from ..data.signal import Signal
from ..io.readers.signals import read_signal
from ..synthesis.design import Design


def rates_differ(design: Design, fs: float | None) -> bool:
    """Whether samples at ``fs`` would move the design's edges.

    A design in normalized units suits any rate, and samples without a rate suit any design.
    """
    return bool(fs and design.filter.fs and abs(fs / design.filter.fs - 1) > 1e-9)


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


def apply(
    design: Design, signal: Any, *, zero_phase: bool = False, fs: float | None = None, axis: int | None = None
) -> Any:
    """Run a digital design over samples. An array gives an array, and a ``Signal`` or a file gives a ``Signal``.

    Args:
        design: A digital design.
        signal: An array, a ``Signal``, or the path of a file that ``read_signal`` can read unaided.
        zero_phase: Filter forwards and then backwards. That cancels the phase, and doubles every loss in dB.
        fs: An array's sample rate, to be checked against the design's.
        axis: An array's time axis. By default its longest.
    """
    if not checks.instance("design", design, Design).filter.digital:
        raise SpecError("design must be digital to run on samples, got an analog one: use xf.redesign(design, fs)")
    zero_phase = checks.flag("zero_phase", zero_phase)
    if isinstance(signal, str | os.PathLike):
        signal = read_signal(signal, fs=fs)
    if isinstance(signal, Signal) and signal.fs:
        rate: float | None = signal.fs
    else:
        rate = None if fs is None else checks.number("fs", fs)
    if rates_differ(design, rate):
        raise SpecError(
            f"signal must be sampled at the design's {checks.shown(design.filter.fs)} Hz, got {checks.shown(rate)} Hz, "
            f"which would move every edge. xf.redesign(design, fs={checks.shown(rate)}) keeps them at that rate"
        )
    if isinstance(signal, Signal):
        return replace(signal, samples=_filtered(design, signal.samples, 0, zero_phase), fs=rate or design.filter.fs)
    x = checks.numeric("signal", signal, "iuf", "be real samples, a Signal or a path")
    if not x.ndim or not x.size:
        raise refusal("signal", "hold at least one sample along an axis", signal)
    axis = int(np.argmax(x.shape)) if axis is None else checks.whole("axis", axis, -x.ndim, x.ndim - 1)
    return _filtered(design, x, axis, zero_phase)
