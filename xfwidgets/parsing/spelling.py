"""One spelling for the many ways in which a heading writes a unit."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from .cells import cleaned

_START, _END = r"(?<![^\W_])", r"(?![^\W_])"
_PREFIX_NAMES = {
    "pico": "p",
    "nano": "n",
    "micro": "μ",
    "mikro": "μ",
    "milli": "m",
    "kilo": "k",
    "mega": "M",
    "giga": "G",
    "tera": "T",
}
#: A pattern, and what takes its place.
_RESPELLINGS = (
    # In "gain in dB" the word "in" names no input.
    (r"(?i)(?<=\w) in (?=[^\s(\[]+$)", " "),
    # "rad per sec", "radians/second" and "rad_s" are "rad/s".
    (r"(?i)rad(?:ians?)?[ _]?(?:/|per|_)[ _]?s(?:ec(?:ond)?)?(?![a-z])|rad[ ·.]?s(?:\^?-1|⁻¹)", "rad/s"),
    (r"(?i)cycles[ _]?(?:/|per)[ _]?s(?:ec(?:ond)?)?(?![a-z])|s⁻¹", "Hz"),
    (r"(?i)(?:cycles|revs?|beats)[ _]?(?:/|per)[ _]?min(?:ute)?(?![a-z])", "rpm"),
    (r"(?i)decibels?|dezibel", "dB"),
    # "k Hz" and "m_V" are "kHz" and "mV".
    (rf"{_START}([kKMGm])[ _\-](?=(?i:hz|v){_END})", r"\1"),
    # "D B" is "DB".
    (rf"{_START}([dD])[ _](?=[bB]{_END})", r"\1"),
    # "freqMHz", "gainDb", "timeMs" and "PhaseShift" are two words each.
    (r"(?<=[a-z]{3})(?<![kmd])(?=[kMG]?Hz|dB)|(?<=[a-z]{3})(?=[kMG]Hz|(?!Hz)[A-Z][a-z])", " "),
    (rf"(?<=[Tt]ime) Stamp{_END}", "stamp"),
)
_NAMED_PREFIX = re.compile(
    rf"(?i)({'|'.join(_PREFIX_NAMES)})[ _\-]?(?=hertz|hz|volt|sec|sek|segundo|rad|watt|amp)", re.ASCII
)


@lru_cache(maxsize=1024)
def respelled(heading: str) -> str:
    """The heading without accents, and with each unit in its usual symbols: ``kilohertz`` becomes ``khertz``."""
    text = "".join(c for c in unicodedata.normalize("NFD", cleaned(heading)) if not unicodedata.combining(c))
    text = re.sub(r"(?<=[a-z])(?=Milli|Micro|Nano|Kilo|Mega|Giga)", " ", text)
    text = _NAMED_PREFIX.sub(lambda match: _PREFIX_NAMES[match[1].lower()], text)
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text
