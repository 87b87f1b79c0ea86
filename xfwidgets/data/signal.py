"""A recording as a value."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.arrays import Reals
from ..core.checks import SpecError, refusal
from ..core.domain import Domain
from ..core.notation import engineering
from ..files import wav
from ..files.paths import PathLike, checked_path, write_atomically
from ..files.text import as_text
from ..options import Overflow, WavEncoding
from .origin import Layout, Origin, skipped_summary


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Signal:
    """A recording, which holds samples and their sample rate.

    You usually get one from ``read_signal``. To make one yourself, give its attributes as arguments.

    Example:
        >>> import xfwidgets as xf
        >>> xf.Signal([0.0, 0.5, 1.0, 0.5], fs=8000)
        4 samples at 8 kHz

    Attributes:
        samples: The samples, as an array. With several channels, it has one row for each moment and one column for each
            channel. The full scale of a WAV file is ±1.
        fs: The sample rate in Hz, or None if it is not known.
        encoding: The number format for a WAV file. It is ``"int8"``, ``"int16"``, ``"int24"``, ``"int32"``,
            ``"float32"`` or ``"float64"``.
        skipped: The lines of the file that were not read as data. Each is a pair of the line's number and its text.
        start: The time of the first sample, in seconds. The times in a saved CSV file start there.
        notes: A sentence for each thing that the reader had to choose or assume.
        origin: An ``Origin`` that says which columns were read, or None if the data did not come from a table.
    """

    samples: Reals
    fs: float | None
    encoding: WavEncoding
    skipped: tuple[tuple[int, str], ...]
    start: float
    notes: tuple[str, ...]
    origin: Origin | None

    def __init__(
        self,
        samples: ArrayLike,
        fs: float | None = None,
        encoding: WavEncoding = "float32",
        skipped: tuple[tuple[int, str], ...] = (),
        start: float = 0.0,
        notes: tuple[str, ...] = (),
        origin: Origin | None = None,
    ) -> None:
        samples = checks.numeric("samples", samples, "iuf", "be real numbers").astype(float, copy=False)
        if samples.ndim not in (1, 2) or not samples.size or samples[0].size > 64:
            raise SpecError(
                f"samples must have one row for each instant and up to 64 columns, got shape {samples.shape}"
            )
        checks.number("start", start)
        fs = None if fs is None else Domain.of(None, fs).fs
        encoding = wav.checked_encoding(encoding)
        vars(self).update(samples=samples, fs=fs, encoding=encoding, start=start)
        vars(self).update(skipped=skipped, notes=notes, origin=origin)

    def encoded(self, suffix: str, overflow: str) -> bytes:
        """The contents of the ``".wav"`` or ``".csv"`` file that ``save`` writes."""
        overflow = checks.choice("overflow", overflow, wav.OVERFLOWS)
        if suffix == ".wav":
            return wav.encode(self.samples, self.fs, self.encoding, overflow)
        return self._table()

    def _table(self) -> bytes:
        """The CSV file, with the headings and the times of the table that it was read from."""
        channels, layout = self.samples.reshape(len(self.samples), -1).T, self.origin and self.origin.layout
        if not layout or len(layout.channels) != len(channels):
            layout = Layout(["value"] if len(channels) == 1 else [f"channel {i + 1}" for i in range(len(channels))], [])
        times = [
            (name, [cell if re.fullmatch(r"[+-][\d.:eE+-]+", cell) else as_text(cell) for cell in cells()])
            for name, cells in layout.times
        ]
        times = [(name, cells) for name, cells in times if len(cells) == len(self.samples)]
        if self.fs and not times:
            name, size = layout.unit
            moments = (self.start + np.arange(len(self.samples)) / self.fs) / size
            times = [(name, [f"{moment:.15g}" for moment in moments.tolist()])]
        headings, text = [*(name for name, _ in times), *layout.channels], io.StringIO()
        table = csv.writer(text, lineterminator="\n")
        table.writerow(map(as_text, headings))
        table.writerows(zip(*(cells for _, cells in times), *channels.tolist(), strict=True))
        # Without its mark, Excel would misread a unit such as µV.
        return text.getvalue().encode("utf-8" if "".join(headings).isascii() else "utf-8-sig", "replace")

    def save(self, path: PathLike, *, overflow: Overflow = "refuse") -> Path:
        """Write the signal to a WAV or a CSV file. A table keeps its headings and its column of times.

        Args:
            path: The file to write. Its name must end in ``.wav`` or ``.csv``.
            overflow: What to do if the peaks are too large for a WAV file of integers. ``"refuse"`` raises an error,
                ``"scale"`` makes the whole signal smaller, and ``"float"`` saves it as floats. The signal is never
                clipped.

        Returns:
            The ``Path`` of the file.

        Example:
            >>> import xfwidgets as xf
            >>> path = xf.demo_signal("hum").save("hum.wav")
            >>> xf.read_signal(path)
            32000 samples at 8 kHz
        """
        suffix = checked_path("path", path).suffix.lower()
        if suffix not in (".wav", ".csv"):
            raise refusal("path", "end in .wav or .csv", str(path))
        return write_atomically("path", path, self.encoded(suffix, overflow))

    def __repr__(self) -> str:
        channels = "" if self.samples.ndim == 1 else f" × {self.samples.shape[1]} channels"
        rate = f"at {engineering(self.fs, 'Hz', 9)}" if self.fs else "with no sample rate"
        used = self.origin.phrases() if self.origin else []
        return "; ".join(
            [f"{len(self.samples)} samples{channels} {rate}", *used, *self.notes, *skipped_summary(self.skipped)]
        )
