"""Units as headings and cells spell them. Each function gives a unit's size, or None for another kind of unit."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any

from ..core.checks import refusal
from ..core.notation import prefix_factor
from .numerals import unsigned
from .spelling import respelled

#: Gives the size of a unit, or None if it does not measure the quantity in question.
Measure = Callable[[str], float | None]

_OTHER_FREQUENCIES = {"cps": 1.0, "1/s": 1.0, "s^-1": 1.0, "s-1": 1.0} | dict.fromkeys(
    ("rpm", "cpm", "bpm", "1/min"), 1 / 60
)
_LONG_TIMES = {
    **dict.fromkeys(("min", "mins", "minute", "minutes", "minuten", "minutos"), 60.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "stunden", "heures", "horas"), 3600.0),
    **dict.fromkeys(("d", "day", "days", "tage"), 86400.0),
    **dict.fromkeys(("week", "weeks"), 604800.0),
}
_SHORT_TIMES = {"millis": 1e-3, "micros": 1e-6, "nanos": 1e-9}
_ANGLES = {
    **dict.fromkeys(("deg", "degs", "degree", "degrees", "°", "grad", "grados", "degres"), 1.0),
    **dict.fromkeys(("rad", "rads", "radian", "radians"), math.degrees(1)),
    **dict.fromkeys(("cycles", "turns"), 360.0),
    "mrad": math.degrees(1e-3),
}


def bare_prefix(unit: str) -> float | None:
    """The factor for a prefix alone, as in ``1k``."""
    return prefix_factor(unit, -9, 9)


def hertz(unit: str) -> float | None:
    """Hz in one of this unit. ``mhz`` is none: it could be either."""
    match = re.fullmatch(r"(.??)((?i:hz|hertz|rad/s))", unit)
    factor = prefix_factor(match[1], -12, 12) if match else None
    if not match or not factor or unit == "mhz":
        return _OTHER_FREQUENCIES.get(unit.casefold())
    return factor / math.tau if "/" in match[2] else factor


def _small(unit: str, names: str) -> float | None:
    # Volts and seconds never come in millions, so for them an M in any case is milli.
    match = re.fullmatch(rf"(.??)(?:{names})", unit.casefold())
    return prefix_factor(match[1], -12, 0) if match else None


def volts(unit: str) -> float | None:
    """Volts in one of this unit, whether it is peak, peak-to-peak or rms."""
    return 1e3 if unit == "kV" else _small(unit, "v|volts?|vpp|vp|vpk|vrms")


def seconds(unit: str) -> float | None:
    """Seconds in one of this unit."""
    known = _LONG_TIMES.get(unit.casefold()) or _SHORT_TIMES.get(unit.casefold())
    return known or _small(unit, "s|secs?|seconds?|sek|sekunden|secondes|segundos")


def degrees(unit: str) -> float | None:
    """Degrees in one of this unit."""
    return _ANGLES.get(unit.casefold())


def any_size(unit: str) -> float:
    """The size of a unit of frequency or time, or else 1."""
    return hertz(unit) or seconds(unit) or bare_prefix(unit) or 1.0


def named_unit(argument: str, given: Any, measure: Measure, examples: str) -> float:
    """The size of a unit that a caller names. It may have a number in front, as ``10 ms`` has."""
    pattern = rf"\s*(?:((?=\d){unsigned(exponent=2)})\s*(?!/))?(\S.*?)\s*"
    match = re.fullmatch(pattern, given) if isinstance(given, str) else None
    size = match and (measure(respelled(match[2])) or 0) * float(match[1] or 1)
    if not size or not 1e-30 < size < 1e30:
        raise refusal(argument, f"be a unit such as {examples}", given)
    return size


def name_of(size: float, measure: Measure, *names: str) -> str:
    """A unit's name from its size, as ``named_unit`` takes it. The first of the ``names`` is the unit of the size."""
    return next((name for name in names if math.isclose(measure(name) or 0, size)), f"{size:g} {names[0]}")
