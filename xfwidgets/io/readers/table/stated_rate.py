"""A sample rate or interval that a file states in words, as in ``Sample Rate = 250 Hz``."""

from __future__ import annotations

import re
from collections.abc import Iterable

from . import units
from .cells import cleaned, parse_cell
from .spelling import respelled

_RATE = r"sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|abtastrate|\bfs"
_INTERVAL = r"sampl(?:e|ing)[ _]?(?:interval|period)|\bdelta[ _]?t|\bdt"
_STATEMENT = re.compile(
    rf"(?:(?P<rate>{_RATE})|{_INTERVAL}) *(?:[(\[](?P<before>[^)\]]{{1,12}})[)\]])?[ \t\"=:,;]+"
    r"(?P<number>\d+(?:[.,]\d+)?(?:e[+-]?\d{1,2})?)(?![\d.:]|,\d)[ \t\",;]*(?P<after>[^\W\d_][\w/]*)?",
    re.IGNORECASE,
)


def is_statement(line: str) -> bool:
    """Whether a line does nothing but state the rate."""
    return bool(_STATEMENT.fullmatch(line.strip(' \t",;')))


def _samples_per_second(unit: str) -> float | None:
    return units.hertz(re.sub(r"(?i)(sa?|samples?)/s(ec(ond)?)?$|sps$", "Hz", unit))


def reciprocal(interval: float) -> float:
    """The rate for an interval, without the last-digit error of the division: 1 GHz for 1e-9 s."""
    short = float(f"{1 / interval:.12g}")
    return short if abs(short * interval - 1) < 1e-15 else 1 / interval


def stated_rate(lines: Iterable[str]) -> float | None:
    """The rate in Hz that some lines state, or None unless they state one beyond doubt."""
    rates = set()
    for match in filter(None, (_STATEMENT.search(cleaned(line)) for line in lines)):
        cell, unit = parse_cell(match["number"]), respelled(match["before"] or match["after"] or "")
        measure = _samples_per_second if match["rate"] else units.seconds
        size = measure(unit) if unit else 1.0
        # "44,100" is a rate with its thousands set off, and "0.001" or "1.000" has a decimal point.
        value = cell and (cell.comma if cell.point is None else cell.point)
        if value and size and 1e-15 <= value * size <= 1e15:
            rates.add(value * size if match["rate"] else reciprocal(value * size))
    return max(rates) if rates and max(rates) < 1.001 * min(rates) else None
