"""Reading a recording."""

from __future__ import annotations

from collections.abc import Sequence

from ..core import checks
from ..core.checks import refusal
from ..core.domain import Domain
from ..data.origin import Column
from ..data.signal import Signal
from ..data.sources import DataSource
from ..files import audio
from ..files.paths import read_bytes, source_name
from ..options import DecimalMark
from .questions import asks
from .recording.assemble import Wanted, signal_from
from .request import Request
from .sources import file_table, require_few_enough, values_table
from .table.memory import in_memory
from .table.table import Table

MAX_TEXT_BYTES, MAX_ROWS = 100_000_000, 2_000_000


def _file_contents(source: DataSource, wanted: Wanted, request: Request) -> Signal | Table:
    """An audio file's recording, or any other file's table. The bytes are let go before the table is read."""
    data = read_bytes("source", source, MAX_TEXT_BYTES, audio.MAX_BYTES)
    if not audio.is_audio(data):
        return file_table(data, request)
    if wanted.column is not None:
        raise refusal("column", "be left out for an audio file, whose channels are all read", wanted.column)
    sound = audio.decode(data)
    if wanted.fs not in (None, sound.rate):
        raise refusal("fs", f"be left out or match the audio file's {sound.rate} Hz", wanted.fs)
    return Signal(sound.samples, sound.rate, sound.encoding, notes=sound.notes)


@asks
def read_signal(
    source: DataSource,
    column: Column | Sequence[Column] | None = None,
    *,
    fs: float | None = None,
    time: Column | None = None,
    time_unit: str | None = None,
    resample: bool = False,
    run: int | None = None,
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    skip_bad_rows: bool = False,
) -> Signal:
    """Read a recording from an audio file or a table.

    Try it first with only ``source``. If something is unclear, the error shows the first rows and a call that reads
    them. You can name a column by its heading, or by its position counted from 0.

    Args:
        source: A file, given as a path, an open file or bytes. It can be audio (WAV, FLAC, MP3, Ogg, AIFF and others),
            or a LabVIEW, oscilloscope, OpenBCI, SPICE, CSV, text or xlsx file. You can also give a DataFrame, a dict of
            columns, or an array. The limit is 1 GB and 250 million samples for audio, and otherwise 100 MB and 2
            million rows.
        column: The column of samples, or a list of columns for several channels.
        fs: The sample rate in Hz. By default, it is the rate that the file states or that its times show.
        time: The column of times, if its heading does not make that clear. Give False if there is none.
        time_unit: The unit of the times, such as ``"ms"`` or ``"min"``, if the heading does not say it.
        resample: If True, samples at uneven times are interpolated to even steps. The new rate is ``fs``. Without
            ``fs``, the most common step is used.
        run: Which run of a simulation or which segment of a LabVIEW file to read, counted from 1.
        sheet: The name of the worksheet, in an xlsx file.
        decimal: The decimal mark, ``"."`` or ``","``, if the file does not make it clear.
        delimiter: The character between the columns, such as ``";"``, if the file does not make it clear.
        encoding: The text encoding, such as ``"cp1252"``, if the file does not make it clear.
        skip_bad_rows: If True, rows that lack a number are left out and listed in ``skipped``. If False, such a row is
            an error.

    Returns:
        A ``Signal``. Print it to see which columns were read.

    Example:
        >>> import xfwidgets as xf
        >>> signal = xf.read_signal({"time (ms)": [0, 2, 4, 6], "volts": [0.1, 0.4, 0.3, 0.2]})
        >>> print(f"{signal.fs:g} Hz", signal.samples)
        500 Hz [0.1 0.4 0.3 0.2]
    """
    fs = None if fs is None else Domain.of(None, fs).fs
    wanted = Wanted(column, fs, time, time_unit, checks.flag("resample", resample), skip_bad_rows)
    request = Request("time", MAX_ROWS, source_name(source), run, sheet, decimal, delimiter, encoding, skip_bad_rows)
    contents = values_table(source, request) if in_memory(source) else _file_contents(source, wanted, request)
    if isinstance(contents, Signal):
        return contents
    contents.origin.name = "" if in_memory(source) else request.name
    with contents.previewed():
        found = signal_from(contents, wanted)
    require_few_enough(contents, request)
    return found
