"""What a column's heading says: its words, and its unit."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import pairwise

from ...core.checks import SpecError
from ...parsing import units
from ...parsing.spelling import respelled

FREQUENCY_WORDS = {"f", "freq", "frequency", "frequencies", "frequenz", "frequence", "frecuencia", "frequenza", "mhz"}
OMEGA_WORDS = {"w", "omega", "ω"}
PHASE_WORDS = {"phase", "phaseshift", "phi", "φ", "angle", "ang", "arg", "fase", "phasenwinkel", "phasenverschiebung"}
GAIN_WORDS = {"gain", "mag", "magnitude", "amplitude", "h", "av", "s21", "response", "level", "betrag", "verstarkung"}
TIME_WORDS = {"t", "time", "times", "timestamp", "timestamps", "datetime", "elapsed", "zeit", "temps", "tiempo"}

#: A unit with a slash in it, a name between bars such as |H|, a word, or the degree sign.
_TOKEN = re.compile(r"[kKMGm]?rad/s\b|(?i:[mμu]?v/v)|\|\w+\||[^\W_]+|°")
#: The last brackets, unless they name a node, as in V(out). Or else what follows a slash, as in "f / kHz".
_BRACKETS = re.compile(r"(?<!\b[VvIi])[(\[]([^()\[\]]*)[)\]][^()\[\]]*$")
_AFTER_SLASH = re.compile(r"[^/]+?\s*/\s*(\S.*)")
#: What changes a unit's size: "x1000", "10^3", "1e3", "log10", "π", or a number in front, as in "(10 ms)".
_MULTIPLIER = re.compile(
    r"(?i)(?<![a-z])[x×*]\s*\d|\d\s*[x×*](?![a-z])|10\s*(\^|[⁻⁰¹²³⁴-⁹])|\b1e[+-]?\d"
    r"|\b(log|log10|lg|ln)\s*\(|^log(10)?[ _]|π|\bpi\b|[(\[]\s*(?!1/[a-z])[\d./]+\s*[a-zμ]"
)
#: Units that no column of frequency, time or phase can be read in, and short remarks that are no units.
_FOREIGN = {"sample", "samples", "normalized", "normalised", "nyquist", "octaves", "decades", "bark", "mel", "cents"}
_FOREIGN |= {"frames", "ticks", "counts", "cycles", "months", "years", "ohm", "ohms", "watts"}
_REMARK = re.compile(r"(?i)set|sim|raw|avg|utc|gmt|iso|rel|abs|in|out|lin|log|ref|dut|(ch|c|s|tr|trc)? ?\d+|[^\w%]*")


class UnknownUnitError(SpecError):
    """A heading gives a unit that cannot be honoured. The message is that unit."""


def tokens(heading: str) -> list[str]:
    """Words and units in their own letter case, without accents: ``freq_kHz`` gives ``freq`` and ``kHz``."""
    return _TOKEN.findall(respelled(heading))


def written_unit(heading: str) -> str:
    """The part of a heading where a unit would stand. It may hold a remark instead, or nothing."""
    text = respelled(heading)
    match = _BRACKETS.search(text) or _AFTER_SLASH.fullmatch(text)
    return match[1].strip() if match else ""


def is_unit_like(written: str) -> bool:
    """Whether what stands where a unit would is one, known or not, and no remark such as "measured"."""
    if _REMARK.fullmatch(written):
        return False
    return len(written) <= 3 or bool(re.search(r"[/^²³]", written) or _FOREIGN & {*written.casefold().split()})


def has_multiplier(heading: str) -> bool:
    """Whether a heading scales its unit in a way that is not a prefix."""
    return bool(_MULTIPLIER.search(respelled(heading)))


def unit_size(heading: str, measure: units.Measure) -> float | None:
    """The size of a heading's unit, or None if it gives none. Raises ``UnknownUnitError`` for any other unit."""
    written = written_unit(heading)
    if has_multiplier(heading):
        raise UnknownUnitError(written or heading)
    if size := measure(written):
        return size
    if is_unit_like(written) and not any(map(measure, written.replace(",", " ").split())):
        raise UnknownUnitError(written)
    if size := next(filter(None, map(measure, tokens(heading)[::-1])), None):
        return size
    if foreign := _FOREIGN & {token.casefold() for token in tokens(heading)[1:]}:
        raise UnknownUnitError(foreign.pop())
    return None


def is_unit(cell: str) -> bool:
    """Whether a cell holds a unit and nothing else."""
    text = respelled(cell).strip("()[] ")
    others = r"(?i)[mμu]?a|db\w?|v/v|-|%|°[cf]|g|m/s(\^?2|²)?|[kh]?pa|h+:m+(:s+)?(\.\w+)?|m+:s+(\.\w+)?"
    measures = units.hertz, units.volts, units.seconds, units.degrees
    return bool(re.fullmatch(others, text)) or (text.casefold() not in ("h", "d") and any(m(text) for m in measures))


def has_unit(heading: str) -> bool:
    """Whether a heading gives a known unit."""
    # A lone letter is a unit only where a unit stands: "Filter A" is not in amperes.
    return any(map(is_unit, [written_unit(heading), *(token for token in tokens(heading)[1:] if len(token) > 1)]))


def is_telling(heading: str) -> bool:
    """Whether text reads as a column's heading: it names a quantity or gives a unit."""
    words = {token.casefold() for token in tokens(heading)}
    quantities = FREQUENCY_WORDS | OMEGA_WORDS | PHASE_WORDS | GAIN_WORDS | TIME_WORDS | {"vin", "vout", "uin", "uout"}
    return bool(words & quantities) or has_unit(heading) or is_unit(heading)


def mentioned_unit(lines: Iterable[str], words: set[str], measure: units.Measure) -> str | None:
    """A unit that text above a table gives for a quantity, as in "Frequency in kHz", and not for one value."""
    for line in lines:
        found = tokens(line[:300])
        if not words & {word.casefold() for word in found}:
            continue
        for before, token in pairwise(found):
            if (measure(token) or 1) != 1 and len(token) > 1 and not before[-1].isdigit():
                return token
    return None
