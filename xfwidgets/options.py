"""The words that arguments take, as types, so that an editor offers them and a type checker finds a misspelt one.

Each list starts with the spellings that the package gives back. When a program runs, letter case does not matter.
"""

from collections.abc import Sequence
from typing import Literal, TypedDict

# fmt: off
Family = Literal[
    "butterworth", "chebyshev1", "chebyshev2", "elliptic", "bessel",
    "butter", "cheby1", "cheby2", "ellip", "chebyshev i", "chebyshev ii",
    "Butterworth", "Chebyshev1", "Chebyshev2", "Chebyshev I", "Chebyshev II", "Elliptic", "Bessel",
]
BandType = Literal[
    "lowpass", "highpass", "bandpass", "bandstop",
    "l", "lp", "low", "h", "hp", "high", "bp", "band", "pass", "bs", "bands", "stop",
    "Lowpass", "Highpass", "Bandpass", "Bandstop", "LP", "HP", "BP", "BS",
]
# fmt: on
Unit = Literal["Hz", "rad/s", "pi", "rad/sample", "π", "hz"]
Match = Literal["passband", "stopband", "split"]
Tighten = Literal["best", "passband", "stopband"]
Route = Literal["analog", "digital"]
Anchor = Literal["passband", "stopband"]
Norm = Literal["half-power", "delay", "phase", "half_power", "magnitude", "mag"]
Mode = Literal["spec", "family", "coefficients"]
DigitizeMethod = Literal["bilinear", "impulse"]
Layout = Literal["row", "construction", "response", "poles", "phase", "time", "mask", "schematic", "delay"]
# fmt: off
Tab = Literal[
    "Steps", "Poles and zeros", "Phase and delay", "Time", "Families", "Signal", "Build", "Measurement",
    "Save and export",
    "steps", "poles", "phase", "time", "families", "signal", "build", "measurement", "export",
]
# fmt: on


class ViewSettings(TypedDict, total=False):
    """The keywords that say how a design is shown. A range is its two ends, and None leaves a choice to the design."""

    log_frequency: bool | None
    linear_magnitude: bool
    passband_zoom: bool
    negative_frequencies: bool
    full_range: bool
    construction: bool
    frequency_range: Sequence[float] | None
    prototype_range: Sequence[float] | None
    gain_range: Sequence[float] | None
