"""What a column's heading says: its words, and its unit."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping

from .cells import cleaned

_PREFIXES = {"": 1.0, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "g": 1e9, "m": 1e-3, "u": 1e-6, "μ": 1e-6, "n": 1e-9}
# Volts and seconds never come in millions, so for them an M in any case is milli.
_SMALL_PREFIXES = {"": 1.0, "m": 1e-3, "u": 1e-6, "μ": 1e-6, "n": 1e-9, "p": 1e-12}


def tokens(heading: str) -> list[str]:
    """Words and units in their own letter case, without accents: ``freq_kHz`` gives ``freq`` and ``kHz``."""
    text = "".join(c for c in unicodedata.normalize("NFD", cleaned(heading)) if not unicodedata.combining(c))
    # In "gain in dB" the word "in" names no input.
    text = re.sub(r"(?i)(?<=\w) in (?=[^\s(\[]+$)", " ", text)
    text = re.sub(r"(?i)rad[ _]?(?:/|per|_)[ _]?s(?:ec)?(?![a-z])", "rad/s", text)
    text = re.sub(r"(?<![^\W_])([kKMGm])[ _\-](?=(?i:hz|v)(?![^\W_]))", r"\1", text)
    text = re.sub(r"(?<![^\W_])([dD])[ _](?=[bB](?![^\W_]))", r"\1", text)
    text = re.sub(r"(?<=[a-z]{3})(?<![kmd])(?=[kMG]?Hz|dB|Db|Deg|Rad)|(?<=[a-z]{3})(?=[kMG]Hz)", " ", text)
    return re.findall(r"[kKMGm]?rad/s|(?i:v/v)|\|\w+\||[^\W_]+|°", text)


def hertz(unit: str) -> float | None:
    """Hz in one of this unit, or None if it is no unit of frequency. ``mhz`` is none: it could be either."""
    match = re.fullmatch(r"(.??)((?i:hz|hertz|rad/s))", unit)
    if not match or match[1] not in _PREFIXES or unit == "mhz":
        return None
    return _PREFIXES[match[1]] / (math.tau if "/" in match[2] else 1)


def bare_prefix(unit: str) -> float | None:
    """The factor for a prefix alone, as in ``1k``."""
    return _PREFIXES.get(unit)


def _small(unit: str, names: str) -> float | None:
    match = re.fullmatch(rf"(.??)(?:{names})", unit.casefold())
    return _SMALL_PREFIXES.get(match[1]) if match else None


def volts(unit: str) -> float | None:
    return _small(unit, "v|volts?|vpp|vp|vpk|vrms")


def seconds(unit: str) -> float | None:
    return _small(unit, "s|secs?|seconds?")


DEGREES: Mapping[str, float] = dict.fromkeys(("deg", "degree", "degrees", "°", "grad"), 1.0) | dict.fromkeys(
    ("rad", "radian", "radians"), math.degrees(1)
)
