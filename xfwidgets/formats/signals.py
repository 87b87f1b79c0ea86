"""Recordings: reading them, filtering them and saving them."""

from __future__ import annotations

import io
import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy import signal as scipy_signal

from ..core import checks
from ..core.arrays import Reals
from ..core.checks import SpecError, refusal
from ..core.design import Design
from ..core.domain import Domain
from ..core.measurement import skipped_summary
from ..core.notation import engineering
from . import headings, wav
from .files import PathLike, checked_path, read_bytes, write_atomically
from .rows import Row, Rows
from .tables import Column, Table, in_memory, read_rows
from .timing import sample_rate, with_time_in_seconds

MAX_TEXT_BYTES, MAX_ROWS = 100_000_000, 2_000_000
_TIME = {"t", "time", "times", "timestamp", "zeit", "temps", "tiempo"}
_COUNTS = [["0"], ["1"], ["2"]], [["1"], ["2"], ["3"]]
_COUNTER = {"", "n", "i", "index", "sample", "samples", "no", "nr", "row"}


@dataclass(frozen=True, eq=False, repr=False)
class Signal:
    """Samples and their rate.

    Attributes:
        samples: One row for each instant, and one column for each channel if there are several. A WAV file's
            full scale is ±1.
        fs: The sample rate in Hz, or None if the source does not say.
        encoding: How a WAV file stores it: ``"int8"``, ``"int16"``, ``"int24"``, ``"int32"``, ``"float32"``
            or ``"float64"``.
        skipped: The number and text of each line of a table that held something and was not data.
        start: The time of the first sample in seconds, which a saved table keeps.
    """

    samples: Reals
    fs: float | None = None
    encoding: str = "float32"
    skipped: tuple[tuple[int, str], ...] = ()
    start: float = 0.0

    def __post_init__(self) -> None:
        samples = checks.numeric("samples", self.samples, "iuf", "be real numbers").astype(float, copy=False)
        if samples.ndim not in (1, 2) or not samples.size or samples[0].size > 64:
            raise SpecError(
                f"samples must have one row for each instant and up to 64 columns, got shape {samples.shape}"
            )
        checks.number("start", self.start)
        fs = None if self.fs is None else Domain.of(None, self.fs).fs
        vars(self).update(
            samples=samples, fs=fs, encoding=checks.choice("encoding", self.encoding, tuple(wav.ENCODINGS))
        )

    def _encoded(self, suffix: str, overflow: str) -> bytes:
        overflow = checks.choice("overflow", overflow, wav.OVERFLOWS)
        if suffix == ".wav":
            return wav.encode(self.samples, self.fs, self.encoding, overflow)
        columns = self.samples.reshape(len(self.samples), -1)
        names = ["value"] if columns.shape[1] == 1 else [f"channel {i + 1}" for i in range(columns.shape[1])]
        if self.fs:
            names, columns = (
                ["time (s)", *names],
                np.column_stack([self.start + np.arange(len(columns)) / self.fs, columns]),
            )
        np.savetxt(
            text := io.BytesIO(),
            columns,
            ["%.15g" if name == "time (s)" else "%s" for name in names],
            ",",
            header=",".join(names),
            comments="",
        )
        return text.getvalue()

    def save(self, path: PathLike, *, overflow: str = "refuse") -> Path:
        """Write a ``.wav`` or a ``.csv`` file.

        Args:
            path: The file to write.
            overflow: What to do if an integer WAV file cannot hold the peaks: ``"refuse"``, ``"scale"`` the whole
                signal down, or save as ``"float"``. It is never clipped.
        """
        suffix = checked_path("path", path).suffix.lower()
        if suffix not in (".wav", ".csv"):
            raise refusal("path", "end in .wav or .csv", str(path))
        return write_atomically("path", path, self._encoded(suffix, overflow))

    def __repr__(self) -> str:
        channels = "" if self.samples.ndim == 1 else f" × {self.samples.shape[1]} channels"
        rate = f"at {engineering(self.fs, 'Hz', 9)}" if self.fs else "with no sample rate"
        return "; ".join([f"{len(self.samples)} samples{channels} {rate}", *skipped_summary(self.skipped)])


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


def _from_table(
    table: Table, column: Column | list[Column] | None, time: Column | None, fs: float | None, skip: bool
) -> Signal:
    def words(index: int) -> set[str]:
        return {word.casefold() for word in (*table.tokens(index), table.first_unit(index)) if word}

    wanted = (
        []
        if column is None
        else [table.find("column", c) for c in (column if isinstance(column, list | tuple) else [column])]
    )
    others = [i for i in table.numeric if i not in wanted]
    timelike = [i for i in others if words(i) & _TIME or any(map(headings.seconds, words(i)))]
    clocks = timelike if time is None else [table.find("time", time)]
    if len(clocks) > 1 and fs is None:
        raise SpecError(f"time must say which column to use, got none: it could be {table.listing(clocks)}")
    unread = [i for i in range(len(table.names)) if i not in table.numeric and words(i) & _TIME]
    if unread and not clocks and fs is None:
        raise SpecError(f"fs must be given, because the times in {table.listing(unread)} are not numbers or ISO dates")
    if not wanted:
        wanted = [i for i in others if i not in clocks]
        wanted = [i for i in wanted if i not in timelike] or wanted
        if any(table.names):
            counts = ([row.cells[i : i + 1] for row in table.rows[:3]] for i in wanted)
            counters = [i for i, start in zip(wanted, counts, strict=True) if words(i) <= _COUNTER and start in _COUNTS]
            wanted = [i for i in wanted if i not in counters] or wanted
        channels = [table.names[i] for i in wanted] == [f"channel {n + 1}" for n in range(len(wanted))]
        if not wanted or (len(wanted) > 1 and not channels):
            raise SpecError(
                f"column must say which to filter, or list several, got none: there are {table.listing(wanted or None)}"
            )
    # A unit beside a sample only scales it against the others, so 5 mV and 0.005 V are the same.
    scales: dict[int, Any] = dict.fromkeys(wanted, lambda cell: headings.volts(cell) or headings.bare_prefix(cell))
    timed = fs is None and clocks and clocks[0] not in wanted
    if timed:
        factor = next(filter(None, map(headings.seconds, table.tokens(clocks[0]))), 1.0)
        scales[clocks[0]] = lambda cell: headings.seconds(cell) if cell else factor
    values, start = table.numbers(scales, skip), 0.0
    if timed:
        times = values.pop()
        fs, start = sample_rate(table, clocks[0], times), float(times[0])
    for index, samples in zip(scales, values, strict=False):
        table.require(np.isfinite(samples), index, "be finite", samples)
    return Signal(
        values[0] if len(values) == 1 else np.column_stack(values), fs, skipped=tuple(table.skipped), start=start
    )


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


def rates_differ(design: Design, fs: float | None) -> bool:
    """A design in normalized units suits any rate, and samples without a rate suit any design."""
    return bool(fs and design.filter.fs and abs(fs / design.filter.fs - 1) > 1e-9)


def _filtered(design: Design, x: np.ndarray, axis: int, zero_phase: bool) -> Reals:
    sos = design.filter.sos
    with np.errstate(invalid="ignore", over="ignore"):
        if zero_phase:
            short = x.shape[axis] <= 3 * (2 * len(sos) + 1)
            y = scipy_signal.sosfiltfilt(
                sos, x.astype(float, copy=False), axis, padlen=x.shape[axis] - 1 if short else None
            )
        else:
            y = scipy_signal.sosfilt(sos, x, axis)
    # Anything that is not finite stays in the filter's memory, so the last sample tells of them all.
    if not np.isfinite(np.moveaxis(y, axis, 0)[-1]).all():
        bad = np.argwhere(~np.isfinite(x))
        got = (
            f"{x[tuple(bad[0])]} at index {checks.shown(bad[0])}" if bad.size else "values so large that they overflow"
        )
        raise SpecError(f"signal must be finite, got {got}")
    return y


def apply(
    design: Design, signal: Any, *, zero_phase: bool = False, fs: float | None = None, axis: int | None = None
) -> Any:
    """Run a digital design over samples. An array gives an array, and a ``Signal`` or a file gives a ``Signal``.

    Args:
        design: A digital design.
        signal: An array, a ``Signal``, or the path of a file that ``read_signal`` can read unaided.
        zero_phase: Filter forwards and then backwards. That cancels the phase, and doubles every loss in dB.
        fs: An array's sample rate, to be checked against the design's.
        axis: An array's time axis. By default its longest.
    """
    if not checks.instance("design", design, Design).filter.digital:
        raise SpecError("design must be digital to run on samples, got an analog one: use xf.redesign(design, fs)")
    zero_phase = checks.flag("zero_phase", zero_phase)
    if isinstance(signal, str | os.PathLike):
        signal = read_signal(signal, fs=fs)
    rate = signal.fs if isinstance(signal, Signal) and signal.fs else None if fs is None else checks.number("fs", fs)
    if rates_differ(design, rate):
        raise SpecError(
            f"signal must be sampled at the design's {checks.shown(design.filter.fs)} Hz, got {checks.shown(rate)} Hz, "
            f"which would move every edge. xf.redesign(design, fs={checks.shown(rate)}) keeps them at that rate"
        )
    if isinstance(signal, Signal):
        return replace(signal, samples=_filtered(design, signal.samples, 0, zero_phase), fs=rate or design.filter.fs)
    x = checks.numeric("signal", signal, "iuf", "be real samples, a Signal or a path")
    if not x.ndim or not x.size:
        raise refusal("signal", "hold at least one sample along an axis", signal)
    axis = int(np.argmax(x.shape)) if axis is None else checks.whole("axis", axis, -x.ndim, x.ndim - 1)
    return _filtered(design, x, axis, zero_phase)
