"""Reading a recording."""

from __future__ import annotations

from collections.abc import Sequence

from ...core import checks
from ...core.checks import refusal
from ...core.domain import Domain
from ...data.origin import Column
from ...data.signal import Signal
from ...data.sources import DataSource
from ...files import audio
from ...files.paths import read_bytes, source_name
from ...options import DecimalMark
from ..questions import asks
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
    """Read a recording. If the source is unclear, the error shows its first rows and a call that reads it.

    Args:
        source: An audio file (WAV, FLAC, MP3, Ogg, AIFF and others), or a LabVIEW, oscilloscope, OpenBCI, SPICE, CSV,
            text or xlsx file, as a path, an open file or bytes. Or a DataFrame, a dict of columns, or an array. Audio
            may have up to 1 GB and 250,000,000 samples, and the rest up to 100 MB and 2,000,000 rows.
        column: The heading or position (from 0) of the column to read, or a list of them for several channels.
        fs: The sample rate in Hz. By default what the file states, or what its time column shows.
        time: The time column, if its heading does not say so. ``False`` says that there is none.
        time_unit: That column's unit, such as ``"ms"`` or ``"min"``, if its heading does not say.
        resample: Interpolate samples at uneven times onto even steps: at ``fs``, or else at the commonest step.
        run: Which run of a stepped simulation, or which segment of a LabVIEW file, from 1.
        sheet, decimal, delimiter, encoding, skip_bad_rows: As for ``read_measurement``.
    """
    fs = None if fs is None else Domain.of(None, fs).fs
    wanted = Wanted(column, fs, time, time_unit, checks.flag("resample", resample), skip_bad_rows)
    request = Request("time", MAX_ROWS, source_name(source), run, sheet, decimal, delimiter, encoding, skip_bad_rows)
    contents = values_table(source, request) if in_memory(source) else _file_contents(source, wanted, request)
    if isinstance(contents, Signal):
        return contents
    with contents.previewed():
        found = signal_from(contents, wanted, request.name)
    require_few_enough(contents, request)
    return found
