"""Generated signals, for trying a filter with no file at hand."""

from __future__ import annotations

import numpy as np

from ..core import checks
from ..core.arrays import Reals
from ..core.domain import Domain
from ..options import DemoName
from .signal import Signal

DEMOS: dict[DemoName, str] = {
    "hum": "Tune with mains hum",
    "sweep": "Rising sweep",
    "noise": "White noise",
    "pulses": "Square pulses",
}
_TUNE = (0, 4, 7, 12, 9, 5, 2, 7)  # semitones above the first note


def _tune_with_hum(t: Reals, fs: float) -> Reals:
    length = (t[-1] + 1 / fs) / len(_TUNE)
    note, since = np.divmod(t, length)
    pitch = 220 * 2 ** (np.array(_TUNE)[note.astype(int)] / 12)
    envelope = np.sin(np.pi * since / length) ** 0.5 * np.exp(-2 * since / length)
    mains = 2 * np.pi * 50 * t
    return 0.6 * envelope * np.sin(2 * np.pi * pitch * since) + 0.3 * np.sin(mains) + 0.12 * np.sin(3 * mains)


def _sweep(t: Reals, first: float, last: float) -> Reals:
    """A sine wave whose frequency rises exponentially from ``first`` to ``last``, in Hz."""
    growth = np.log(last / first) / t[-1]
    return np.sin(2 * np.pi * first * np.expm1(growth * t) / growth)


def demo_signal(name: DemoName = "hum", fs: float = 8000) -> Signal:
    """Make a test signal, so that you can try a filter without a file. It is the same every time.

    Args:
        name: ``"hum"`` is a tune with mains hum at 50 and 150 Hz. ``"sweep"`` is a sine wave whose frequency rises.
            ``"noise"`` is white noise, and ``"pulses"`` is a square wave.
        fs: The sample rate in Hz. From 1 kHz to 200 kHz, the signal lasts four seconds. At other rates, you get the
            samples for 8 kHz, played faster or slower.

    Returns:
        A ``Signal``.

    Example:
        >>> import xfwidgets as xf
        >>> xf.demo_signal("hum", fs=8000)
        32000 samples at 8 kHz
    """
    name, fs = checks.choice("name", name, tuple(DEMOS)), 2 * Domain.of(None, fs).nyquist
    rate = fs if 1000 <= fs <= 200_000 else 8000.0
    t = np.arange(int(4 * rate)) / rate
    if name == "hum":
        samples = _tune_with_hum(t, rate)
    elif name == "sweep":
        samples = 0.7 * _sweep(t, rate / 1000, 0.49 * rate)
    elif name == "noise":
        samples = np.random.default_rng(0).uniform(-0.5, 0.5, len(t))
    else:
        samples = 0.6 * (np.arange(len(t)) * 9 // len(t) % 2)
    return Signal(samples, fs, "int16")
