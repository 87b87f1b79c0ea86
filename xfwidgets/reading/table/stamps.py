"""Clock times and dates in a table's cells, as seconds."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from ...core.arrays import Reals

_CLOCK = re.compile(r"(-?)(?:(\d{1,6}):)?(\d{1,6}):(\d\d(?:[.,]\d{1,12})?)(?: ?([AaPp])[Mm])?", re.ASCII)
_TIME_OF_DAY = r"[T ] *\d\d?:\d\d(?::\d\d(?:[.,]\d{1,12})?)?"
_ISO = re.compile(rf"\d{{4}}[-/]\d\d[-/]\d\d(?:{_TIME_OF_DAY} ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?)?)?", re.ASCII)
_LOCAL = re.compile(r"(\d\d?)[./-](\d\d?)[./-](\d{4}|\d\d),? +(\d\d?:\d\d\S*(?: [AaPp][Mm])?)", re.ASCII)
_DAY = 86400
_MONTHS = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"
_NAMED_MONTH = re.compile(rf"(?i)(\d\d?)[- ]({'|'.join(_MONTHS)})[a-z]*[- ](\d{{4}})")


def _bare(text: str) -> str:
    """A cell without its wrapping, and with the rarer ways of writing a time turned into the usual ones."""
    text = text.strip(" \t'\"[]=")
    if text[4:5] == "-":
        return text
    if named := _NAMED_MONTH.match(text):
        text = f"{named[3]}-{_MONTHS.index(named[2].lower()) + 1:02}-{int(named[1]):02}{text[named.end() :]}"
    if text.count(":") == 3:
        text = re.sub(r"(:\d\d:\d\d):(\d{3})$", r"\1.\2", text)
    return re.sub(r"^(\d+:[\d:.]+) (\d+/\d+/\d+)$", r"\2 \1", text) if "/" in text else text


def _clock_seconds(text: str, of_day: bool = False) -> float:
    """``h:mm:ss`` or ``m:ss``. In a time ``of_day``, two fields are hours and minutes."""
    match = _CLOCK.fullmatch(text)
    if not match:
        return math.nan
    sign, hours, minutes, seconds, half = match.groups()
    total = 3600 * int(hours or 0) + 60 * int(minutes) + float(seconds.replace(",", "."))
    if hours is None and (of_day or half):
        total *= 60
    if half:
        total = total % (_DAY / 2) + (_DAY / 2 if half in "Pp" else 0)
    return -total if sign else total


def _local_moment(text: str, day_first: bool) -> tuple[float, float]:
    """The day's number and the seconds into it, or NaN."""
    with suppress(ValueError):
        if match := _LOCAL.fullmatch(text):
            day, month, year = map(int, match.group(1, 2, 3) if day_first else match.group(2, 1, 3))
            return date(year + 2000 if year < 100 else year, month, day).toordinal(), _clock_seconds(match[4], True)
    return math.nan, math.nan


@dataclass(frozen=True)
class Stamps:
    """The way in which a column writes its times, and its first one, from which they are counted.

    ``kind`` is ``"clock"``, ``"iso"``, ``"day first"`` or ``"month first"``. With ``date_only``, the time
    of day is missing or never changes.
    """

    kind: str
    origin: str
    date_only: bool = False

    @classmethod
    def shown_by(cls, cells: Sequence[str]) -> Stamps | None:
        """The way that most of a column's first and last cells are written, if they are times at all."""
        texts = [_bare(cell) for cell in cells]
        for pattern, kinds in ((_CLOCK, ["clock"]), (_ISO, ["iso"]), (_LOCAL, ["day first", "month first"])):
            stamps = [text for text in texts if pattern.fullmatch(text)]
            if 2 * len(stamps) > len(texts):
                # Past midnight, the wrong order of day and month jumps by a month, or gives no date.
                readings = [cls(kind, stamps[0]) for kind in kinds]
                best = min(readings, key=lambda one: np.nan_to_num(np.abs(one.seconds(stamps)).max(), nan=np.inf))
                return replace(best, date_only=pattern is not _CLOCK and not (best.seconds(stamps) % _DAY).any())
        return None

    @property
    def two_fields(self) -> bool:
        """Whether the times look like ``12:30``, which is minutes and seconds or hours and minutes."""
        return bool(re.fullmatch(r"-?\d+:\d\d", self.origin))

    def seconds(self, cells: Iterable[str]) -> Reals:
        """The seconds from the origin to each cell, or NaN."""
        texts = [self.origin, *map(_bare, cells)]
        if self.kind == "iso":
            return _iso_seconds(texts)[1:]
        if self.kind == "clock":
            clock = np.array([_clock_seconds(text) for text in texts])
            return clock[1:] - clock[0]
        moments = np.array([_local_moment(text, self.kind == "day first") for text in texts])
        return (moments[1:] - moments[0]) @ np.array([_DAY, 1.0])


def _iso_seconds(texts: list[str]) -> Reals:
    import pandas as pd

    plain = [
        text.replace(",", ".").replace("/", "-").removesuffix("UTC") if text[:1].isdigit() else "" for text in texts
    ]
    moments = pd.to_datetime(plain, format="ISO8601", utc=True, errors="coerce")
    return np.asarray((moments - moments[0]) / pd.Timedelta(seconds=1), dtype=float)


def past_midnight(seconds: Reals) -> Reals:
    """Times of day that run on past midnight, in place of starting again."""
    steps = np.diff(seconds)
    wraps = (steps < -0.75 * _DAY) & (steps > -_DAY)
    return seconds + _DAY * np.append(0, np.cumsum(wraps)) if wraps.any() else seconds
