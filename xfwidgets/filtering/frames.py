"""The time axis of an array, and the time columns of a DataFrame."""

from __future__ import annotations

import warnings
from typing import Any, NamedTuple

import numpy as np

from ..core.checks import SpecError, shown
from ..parsing.cells import parse_cell
from ..reading.recording.channels import counters, only_rises, possible_clocks, require_one_row_each
from ..reading.recording.clock import Clock
from ..reading.table.memory import index_column, memory_table
from ..reading.table.rows import MAX_COLUMNS
from ..reading.table.table import Timing


def time_axis(shape: tuple[int, ...]) -> tuple[int, bool]:
    """An array's longest axis, and whether that is obviously time, because the others could only be channels."""
    second, longest = sorted((1, *shape))[-2:]
    obvious = second == 1 or (second <= 64 and longest >= max(second, 4) ** 2) or longest >= 500 * second
    return int(np.argmax(shape)), obvious


class FrameTiming(NamedTuple):
    """The positions of a DataFrame's columns that hold times or count its rows, and the rate that it shows."""

    passed: list[int]
    rate: float | None


def frame_timing(frame: Any, fs: float | None, design_rate: float | None) -> FrameTiming:
    """What a DataFrame's or a Series' headings and index say of its timing.

    A caller's ``fs`` stands in for times that are uneven or have no unit, as it does for ``read_signal``.
    """
    if frame.ndim == 2 and frame.shape[1] > MAX_COLUMNS - 1:
        return FrameTiming([], None)
    if frame.ndim == 2 and any(kind.kind == "c" for kind in frame.dtypes):
        # A table would make two columns of each.
        frame = frame.apply(lambda column: column.abs() if column.dtype.kind == "c" else column)
    table, offset = memory_table(frame, len(frame)), len(index_column(frame))
    # A frame's only column is its signal, even if that is a time, such as the interval between heartbeats.
    alone = [offset] if len(table.names) == offset + 1 else []
    clocks = possible_clocks(table, alone)
    # A column that only has a time's unit may be a signal too, unless it rises as a clock does.
    clocks = [i for i in clocks if i in table.stamped or not table.falls(i)]
    passed = sorted(i - offset for i in {*clocks, *counters(table)} - {*alone} if i >= offset)
    _require_numbers(frame, passed)
    require_one_row_each(table, ())
    if not clocks or len(frame) < 2:
        return FrameTiming(passed, None)
    column = min(clocks, key=lambda i: i not in table.stamped)
    try:
        clock = Clock(table, Timing(column), column, None)
        rate = clock.rate(clock.seconds(table.numbers({column: clock.scale}, False)[0]), None)
    except SpecError as error:
        if fs is not None:
            return FrameTiming(passed, None)
        raise SpecError(
            f"signal must have usable times. Read it with xf.read_signal first, which says: {error}"
        ) from None
    if not clock.assumed:
        return FrameTiming(passed, rate)
    if fs is None and design_rate and abs(rate / design_rate - 1) > 1e-3:
        raise SpecError(
            f"fs must be given, because {table.label(column)} has no unit, and in seconds gives {shown(rate)} Hz where "
            f"the design has {shown(design_rate)} Hz"
        )
    return FrameTiming(passed, rate if fs is None else None)


def _require_numbers(frame: Any, passed: list[int]) -> None:
    """One stray word turns a column of samples into text, which would pass through unfiltered."""
    for position, (name, column) in enumerate(frame.items() if frame.ndim == 2 else ()):
        if position in passed or column.dtype.kind != "O" or column.dtype.name == "category":
            continue
        first = column.dropna().iloc[:50]
        if 2 * sum(parse_cell(str(cell)) is not None for cell in first) > len(first):
            words = ((row, cell) for row, cell in column.dropna().items() if parse_cell(str(cell)) is None)
            row, cell = next(words, (first.index[0], first.iloc[0]))
            raise SpecError(
                f"column {shown(name)} must hold numbers, got {shown(cell)} in row {shown(row)} and dtype "
                f"{column.dtype}. Read the table with xf.read_signal, or leave the column out"
            )


def warn_of_unnamed_clock(frame: Any, passed: list[int]) -> None:
    """A column that only rises is probably the time, although its heading does not say so."""
    for position, (name, column) in enumerate(frame.items() if frame.ndim == 2 and frame.shape[1] > 1 else ()):
        if (
            position not in passed
            and column.dtype.kind in "iuf"
            and only_rises(column.to_numpy(float, na_value=np.nan))
        ):
            message = (
                f"column {shown(name)} only rises, and is filtered like the others. If it is the time, rename it "
                "'time', and it is passed through and checked"
            )
            warnings.warn(message, stacklevel=3)
            return
