"""Reading a recording: which column is the signal, and which the clock."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.checks import SpecError, refusal
from ...data.signal import Signal
from ...files import wav
from ...files.paths import read_bytes
from .sample_rate import sample_rate, with_time_in_seconds
from .table import headings
from .table.rows import Row, Rows
from .table.sources import in_memory, read_rows
from .table.table import Column, Table

MAX_TEXT_BYTES, MAX_ROWS = 100_000_000, 2_000_000
_TIME = {"t", "time", "times", "timestamp", "zeit", "temps", "tiempo"}
_COUNTS = [["0"], ["1"], ["2"]], [["1"], ["2"], ["3"]]
_COUNTER = {"", "n", "i", "index", "sample", "samples", "no", "nr", "row"}


def _undo_split_decimals(found: Rows, decimal: str | None, delimiter: str | None) -> Rows:
    """One column of numbers with decimal commas looks like two columns of whole numbers."""
    rows = [row for row in found.rows if any(row.cells) and not row.comment]
    texts = [",".join(row.cells).strip() for row in rows[:2000]]
    numbers = [text for text in texts if re.match(r"[+\-−]?\d", text)]
    if found.delimiter != "," or delimiter or decimal == "." or not numbers:
        return found
    if not all(re.fullmatch(r"[+\-−]?\d+(,\d+([eE][+-]?\d+)?)?", text) for text in numbers):
        return found
    heading = rows[texts.index(numbers[0]) - 1].cells if texts[0] != numbers[0] else None
    if heading is None and decimal is None:
        raise SpecError(f"decimal must be given as '.' or ',', because {numbers[0]!r} could be one number or two")
    if heading and len(heading) > 1:
        return found
    return Rows([Row(row.line, [",".join(row.cells)], row.comment) for row in found.rows], ";")


def _words(table: Table, index: int) -> set[str]:
    """The words of a column's heading, and the unit beside its first number, in lower case."""
    return {word.casefold() for word in (*table.tokens(index), table.first_unit(index)) if word}


def _is_timelike(table: Table, index: int) -> bool:
    words = _words(table, index)
    return bool(words & _TIME) or any(map(headings.seconds, words))


def _is_counter(table: Table, index: int) -> bool:
    """Whether a column only numbers the rows."""
    first_cells = [row.cells[index : index + 1] for row in table.rows[:3]]
    return _words(table, index) <= _COUNTER and first_cells in _COUNTS


def _named_channels(table: Table, column: Column | list[Column] | None) -> list[int]:
    if column is None:
        return []
    return [table.find("column", one) for one in (column if isinstance(column, list | tuple) else [column])]


def _clocks(table: Table, named: list[int], time: Column | None, needed: bool) -> list[int]:
    """The columns that may hold the time. If the rate is ``needed`` from them, there is one at most."""
    if time is not None:
        return [table.find("time", time)]
    clocks = [i for i in table.numeric if i not in named and _is_timelike(table, i)]
    if needed and len(clocks) > 1:
        raise SpecError(f"time must say which column to use, got none: it could be {table.listing(clocks)}")
    unread = [i for i in range(len(table.names)) if i not in table.numeric and _words(table, i) & _TIME]
    if needed and unread and not clocks:
        raise SpecError(f"fs must be given, because the times in {table.listing(unread)} are not numbers or ISO dates")
    return clocks


def _obvious_channels(table: Table, clocks: list[int]) -> list[int]:
    """The one column that is left besides clocks and counters, or the channels of a table that we saved."""
    left = [i for i in table.numeric if i not in clocks]
    left = [i for i in left if not _is_timelike(table, i)] or left
    if any(table.names):
        left = [i for i in left if not _is_counter(table, i)] or left
    saved_by_us = [table.names[i] for i in left] == [f"channel {n + 1}" for n in range(len(left))]
    if not left or (len(left) > 1 and not saved_by_us):
        raise SpecError(
            f"column must say which to filter, or list several, got none: there are {table.listing(left or None)}"
        )
    return left


def _sample_scale(unit: str) -> float | None:
    """A unit beside a sample only scales it against the others, so 5 mV and 0.005 V are the same."""
    return headings.volts(unit) or headings.bare_prefix(unit)


def _time_scale(table: Table, index: int) -> Callable[[str], float | None]:
    in_heading = next(filter(None, map(headings.seconds, table.tokens(index))), 1.0)
    return lambda unit: headings.seconds(unit) if unit else in_heading


def _from_table(
    table: Table, column: Column | list[Column] | None, time: Column | None, fs: float | None, skip: bool
) -> Signal:
    channels = _named_channels(table, column)
    clocks = _clocks(table, channels, time, needed=fs is None)
    channels = channels or _obvious_channels(table, clocks)
    scales: dict[int, Callable[[str], float | None]] = dict.fromkeys(channels, _sample_scale)
    start = 0.0
    if fs is None and clocks and clocks[0] not in channels:
        *values, times = table.numbers(scales | {clocks[0]: _time_scale(table, clocks[0])}, skip)
        fs, start = sample_rate(table, clocks[0], times), float(times[0])
    else:
        values = table.numbers(scales, skip)
    for index, samples in zip(scales, values, strict=True):
        table.require(np.isfinite(samples), index, "be finite", samples)
    samples = values[0] if len(values) == 1 else np.column_stack(values)
    return Signal(samples, fs, skipped=tuple(table.skipped), start=start)


def read_signal(
    source: Any,
    column: Column | list[Column] | None = None,
    *,
    fs: float | None = None,
    time: Column | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    skip_bad_rows: bool = False,
) -> Signal:
    """Read a WAV file, or a column of a CSV, text or xlsx file or of a DataFrame.

    Args:
        source: A path, an open file or bytes, or a DataFrame. WAV up to 1 GB; tables up to 100 MB and 2,000,000 rows.
        column: The heading or position (from 0) of the column to read, or a list of them for several channels.
        fs: The sample rate in Hz. By default a WAV file's own, or what a table's time column shows.
        time: The time column, if its heading does not say so.
        sheet, decimal, delimiter, encoding, skip_bad_rows: As for ``read_measurement``.
    """
    if not in_memory(source):
        source = read_bytes("source", source, wav.MAX_BYTES if wav.may_be_wav(source) else MAX_TEXT_BYTES)
        if wav.may_be_wav(source):
            if column is not None:
                raise refusal("column", "be left out for a WAV file, whose channels are all read", column)
            samples, rate, kind = wav.decode(source)
            if fs not in (None, rate):
                raise refusal("fs", f"be left out or match the WAV file's {rate} Hz", fs)
            return Signal(samples, rate, kind)
    found = _undo_split_decimals(
        read_rows(source, MAX_TEXT_BYTES, MAX_ROWS, encoding, delimiter, sheet), decimal, delimiter
    )
    return _from_table(Table(with_time_in_seconds(found), decimal), column, time, fs, skip_bad_rows)
