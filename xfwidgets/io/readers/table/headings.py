"""What a column's heading says: its words, and its unit."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping

from ....core.prefixes import prefix_factor
from .cells import cleaned

_WORD_START, _WORD_END = r"(?<![^\W_])", r"(?![^\W_])"
#: How a heading is respelled before it is split into words: a pattern, and what takes its place.
_RESPELLINGS = (
    # In "gain in dB" the word "in" names no input.
    (r"(?i)(?<=\w) in (?=[^\s(\[]+$)", " "),
    # "rad per sec" and "rad_s" are "rad/s".
    (r"(?i)rad[ _]?(?:/|per|_)[ _]?s(?:ec)?(?![a-z])", "rad/s"),
    # "k Hz" and "m_V" are "kHz" and "mV".
    (rf"{_WORD_START}([kKMGm])[ _\-](?=(?i:hz|v){_WORD_END})", r"\1"),
    # "D B" is "DB".
    (rf"{_WORD_START}([dD])[ _](?=[bB]{_WORD_END})", r"\1"),
    # "freqMHz" and "gainDb" are two words each.
    (r"(?<=[a-z]{3})(?<![kmd])(?=[kMG]?Hz|dB|Db|Deg|Rad)|(?<=[a-z]{3})(?=[kMG]Hz)", " "),
)
#: A unit with a slash in it, a name between bars such as |H|, a word, or the degree sign.
_TOKEN = re.compile(r"[kKMGm]?rad/s|(?i:v/v)|\|\w+\||[^\W_]+|°")


def tokens(heading: str) -> list[str]:
    """Words and units in their own letter case, without accents: ``freq_kHz`` gives ``freq`` and ``kHz``."""
    text = "".join(c for c in unicodedata.normalize("NFD", cleaned(heading)) if not unicodedata.combining(c))
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return _TOKEN.findall(text)


def hertz(unit: str) -> float | None:
    """Hz in one of this unit, or None if it is no unit of frequency. ``mhz`` is none: it could be either."""
    match = re.fullmatch(r"(.??)((?i:hz|hertz|rad/s))", unit)
    factor = bare_prefix(match[1]) if match else None
    if not match or not factor or unit == "mhz":
        return None
    return factor / math.tau if "/" in match[2] else factor


def bare_prefix(unit: str) -> float | None:
    """The factor for a prefix alone, as in ``1k``."""
    return prefix_factor(unit, -9, 9)


def _small(unit: str, names: str) -> float | None:
    # Volts and seconds never come in millions, so for them an M in any case is milli.
    match = re.fullmatch(rf"(.??)(?:{names})", unit.casefold())
    return prefix_factor(match[1], -12, 0) if match else None


def volts(unit: str) -> float | None:
    """Volts in one of this unit, or None if it is no unit of voltage."""
    return _small(unit, "v|volts?|vpp|vp|vpk|vrms")


def seconds(unit: str) -> float | None:
    """Seconds in one of this unit, or None if it is no unit of time."""
    return _small(unit, "s|secs?|seconds?")


DEGREES: Mapping[str, float] = dict.fromkeys(("deg", "degree", "degrees", "°", "grad"), 1.0) | dict.fromkeys(
    ("rad", "radian", "radians"), math.degrees(1)
)
